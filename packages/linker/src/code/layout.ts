import type { BlockType, Position } from "@pcd-sdk/core";
import {
  encodeInstruction,
  findInstruction,
  type InstructionInfo,
  type ObjectSection,
  type Operand,
} from "@pcd-sdk/isa";
import type { Findings } from "../findings.ts";
import type { Resolver } from "../symbols/resolver.ts";
import type { Unit } from "../unit.ts";

/** A stretch of a module's code, or words that the linker makes. */
export type Piece =
  | { readonly unit: Unit; readonly start: number; readonly length: number; readonly section?: number }
  | { readonly unit?: undefined; readonly words: readonly number[]; readonly length: number };

/** A block of the program, with the loose code that goes into it. */
export interface Block {
  readonly type: BlockType;
  readonly number: number;
  /** Absent for a block that the linker makes. */
  readonly source?: { readonly unit: Unit; readonly section: number; readonly start: number; readonly length: number };
  readonly position?: Position;
  readonly before: Piece[];
  readonly after: Piece[];
}

export const START_UP_XOB = 16;

export function generated(mnemonic: string, operands: readonly Operand[] = [], condition?: "H"): Piece {
  const words = encodeInstruction({ info: instruction(mnemonic), condition, operands });
  return { words, length: words.length };
}

function instruction(mnemonic: string): InstructionInfo {
  return findInstruction(mnemonic) as InstructionInfo;
}

/** The blocks of a program in link order, by type and number. */
export class Layout {
  readonly #blocks = new Map<string, Block>();
  readonly #steps = new Map<string, Position>();
  /** The code for a COB of the linker's choosing. */
  readonly cyclic: Piece[] = [];

  constructor(units: readonly Unit[], resolver: Resolver, findings: Findings) {
    const sections = units.flatMap((unit) =>
      unit.module.sections.map((section, index) => {
        const number = "number" in section && section.number !== undefined ? section.number : undefined;
        return {
          unit,
          section,
          index,
          number: number === undefined ? undefined : resolver.value(unit, number, section.position)?.value,
        };
      }),
    );
    for (const { unit, section, index, number } of sections) {
      if (section.kind !== "block" || number === undefined) continue;
      const { type, start, length, position } = section;
      const first = this.find(type, number)?.position;
      if (first) findings.addClash("link/duplicate-block", `${type} ${number} is defined twice`, position, first);
      else
        this.#blocks.set(`${type} ${number}`, {
          type,
          number,
          source: { unit, section: index, start, length },
          position,
          before: [],
          after: [],
        });
      for (const step of section.steps) {
        this.#addStep(
          `${step.type} ${resolver.value(unit, step.number, step.position)?.value}`,
          step.position,
          findings,
        );
      }
    }
    for (const { unit, section, index, number } of sections) this.#addSegment(unit, section, index, number);
  }

  get blocks(): Block[] {
    return [...this.#blocks.values()];
  }

  has(type: BlockType, number: number): boolean {
    return this.#blocks.has(`${type} ${number}`) || this.#steps.has(`${type} ${number}`);
  }

  find(type: BlockType, number: number): Block | undefined {
    return this.#blocks.get(`${type} ${number}`);
  }

  findOrCreate(type: "COB" | "XOB", number: number, position?: Position): Block {
    const block = this.find(type, number) ?? { type, number, position, before: [], after: [] };
    this.#blocks.set(`${type} ${number}`, block);
    return block;
  }

  /** All code in its final order. It also tells each section where it has ended up, for the labels in it. */
  arrange(): Piece[] {
    return this.blocks.flatMap((block) => {
      const pieces = piecesOf(block);
      let line = 0;
      for (const piece of pieces) {
        if (piece.unit && piece.section !== undefined) {
          const lineBefore = piece.start - (piece.unit.module.sections[piece.section]?.start ?? 0);
          piece.unit.sectionShifts[piece.section] = line - lineBefore;
        }
        line += piece.length;
      }
      return pieces;
    });
  }

  #addStep(key: string, position: Position, findings: Findings): void {
    const first = this.#steps.get(key);
    if (first) findings.addClash("link/duplicate-block", `${key} is defined twice`, position, first);
    else this.#steps.set(key, position);
  }

  /** Every piece finds the ACCU high, as at the start of a block, whatever the one before has left. */
  #addSegment(
    unit: Unit,
    { kind, start, length, position }: ObjectSection,
    section: number,
    number: number | undefined,
  ): void {
    if (kind === "block") return;
    const piece = { unit, start, length, section };
    const accuHigh = generated("ACC", [], "H");
    if (kind === "init") this.findOrCreate("XOB", START_UP_XOB).before.push(piece, accuHigh);
    else if (number === undefined) this.cyclic.push(accuHigh, piece);
    else this.findOrCreate(kind === "cob-segment" ? "COB" : "XOB", number, position).after.push(accuHigh, piece);
  }
}

function piecesOf({ type, number, source, before, after }: Block): Piece[] {
  if (!source) {
    const operands: Operand[] = [
      { type, value: number },
      ...(type === "COB" ? [{ type: "number", value: 0 } as const] : []),
    ];
    return [generated(type, operands), ...before, ...after, generated(`E${type}`)];
  }
  const { unit, section, start, length } = source;
  const head = instruction(type).length;
  const body = { unit, start: start + head, length: length - head - 1, section };
  return [{ unit, start, length: head }, ...before, body, ...after, { unit, start: start + length - 1, length: 1 }];
}
