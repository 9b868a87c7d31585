import { MEDIUM_SIZES } from "@pcd-sdk/core";
import { MEDIUM_BASES } from "../../machine/memory.ts";
import { Unusable } from "./unusable.ts";

const PARTS = ["UART", "MODE", "DIAG", "RBUF", "TBUF", "TOUT"] as const;
const BAUD_RATES = [110, 150, 300, 600, 1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200];

type Part = (typeof PARTS)[number];

/** The parts of a SASI text, such as `UART:9600;MODE:SM2,R20;DIAG:F0,R0`. Each method refuses a field that is wrong. */
export class SasiText {
  readonly #parts = new Map<string, readonly string[]>();

  constructor(text: string) {
    for (const part of text.replace(/\s/g, "").toUpperCase().split(";")) {
      if (part === "") continue;
      const [, name = "", fields = ""] = /^(\w+):(.*)$/.exec(part) ?? [];
      if (!PARTS.includes(name as Part)) throw new Unusable(`${part} does not begin with one of ${PARTS.join(", ")}`);
      if (this.#parts.has(name)) throw new Unusable(`${name} is given twice`);
      this.#parts.set(name, fields.split(","));
    }
  }

  field(part: Part, position: number): string {
    return this.#parts.get(part)?.[position] ?? "";
  }

  oneOf(part: Part, position: number, what: string, choices: readonly (string | number)[]): string {
    const field = this.field(part, position);
    if (choices.some((choice) => String(choice) === field)) return field;
    throw this.#needs(part, position, `${what} (${choices.join(", ")})`);
  }

  baud(): number {
    return Number(this.oneOf("UART", 0, "a baud rate", BAUD_RATES));
  }

  /** Undefined for an absent field and for 0, which both ask for the default. */
  optionalNumber(part: Part, position: number, max: number): number | undefined {
    const field = this.field(part, position);
    if (/^\d*$/.test(field) && Number(field) <= max) return Number(field) || undefined;
    throw this.#needs(part, position, `a number up to ${max}`);
  }

  /** The cell of the first of `count` elements. */
  cell(part: Part, position: number, media: readonly ("F" | "O" | "R")[], count = 1): number {
    const [, letter, address] = /^([A-Z])(\d+)$/.exec(this.field(part, position)) ?? [];
    const medium = media.find((candidate) => candidate === letter);
    if (medium && Number(address) + count <= MEDIUM_SIZES[medium]) return MEDIUM_BASES[medium] + Number(address);
    throw this.#needs(part, position, count > 1 ? `the first of ${count} flags` : "a register");
  }

  #needs(part: Part, position: number, what: string): Unusable {
    return new Unusable(
      `field ${position + 1} of ${part} must be ${what}, not ${this.field(part, position) || "empty"}`,
    );
  }
}
