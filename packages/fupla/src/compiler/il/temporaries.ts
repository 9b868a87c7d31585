import type { GeneratedLine } from "@pcd-sdk/core";
import type { IlWriter } from "./writer.ts";

export type TemporaryMedium = "F" | "R" | "R FLOAT";

/**
 * The flags and registers that carry the wires of one block, and its scratch space. Blocks share none, because one
 * can call or interrupt another in the middle of a page.
 */
export class Temporaries {
  readonly #prefix: string;
  readonly #declared = new Map<string, TemporaryMedium>();
  readonly #free: Record<TemporaryMedium, string[]> = { F: [], R: [], "R FLOAT": [] };
  readonly #scratchInUse = { F: 0, R: 0 };
  readonly #scratchSize = { F: 0, R: 0 };
  readonly reuses: boolean;

  constructor(prefix: string, reuses: boolean) {
    this.#prefix = prefix;
    this.reuses = reuses;
  }

  take(medium: TemporaryMedium): string {
    const name = this.#free[medium].pop() ?? `${this.#prefix}_wire${this.#declared.size}`;
    this.#declared.set(name, medium);
    return name;
  }

  release(name: string): void {
    const medium = this.#declared.get(name);
    if (medium !== undefined && this.reuses) this.#free[medium].push(name);
  }

  /** The first of `count` consecutive cells that stay valid until {@link clearScratch}. */
  scratch(medium: "F" | "R", count = 1): string {
    const offset = this.#scratchInUse[medium];
    this.#scratchInUse[medium] += count;
    this.#scratchSize[medium] = Math.max(this.#scratchSize[medium], offset + count);
    return `${this.#prefix}_scratch${medium}${offset === 0 ? "" : `+${offset}`}`;
  }

  clearScratch(): void {
    this.#scratchInUse.F = 0;
    this.#scratchInUse.R = 0;
  }

  declare(out: IlWriter, from: GeneratedLine): void {
    for (const [name, medium] of this.#declared) out.line(`${name} EQU ${medium}`, from);
    for (const [medium, size] of Object.entries(this.#scratchSize)) {
      if (size > 0) out.line(`${this.#prefix}_scratch${medium} EQU ${medium} [${size}]`, from);
    }
  }
}
