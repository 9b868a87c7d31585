import { MEDIUM_SIZES } from "@pcd-sdk/core";
import { MEDIUM_BASES } from "../../machine/memory.ts";
import { FLAG_COUNT } from "./diagnostics.ts";
import { Unusable } from "./unusable.ts";

const SASI_PARTS = ["UART", "MODE", "DIAG", "RBUF", "TBUF", "TOUT"] as const;
const BAUD_RATES = [110, 150, 300, 600, 1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200];

type Part = (typeof SASI_PARTS)[number] | "PORT" | "LINE" | "TIMING";

/** The parts of a SASI text, such as `UART:9600;MODE:SM2,R20;DIAG:F0,R0`. Each method refuses a field that is wrong. */
export class SasiText {
  readonly #parts = new Map<string, readonly string[]>();

  constructor(text: string, known: readonly Part[] = SASI_PARTS) {
    for (const part of text.replace(/\s/g, "").toUpperCase().split(";")) {
      if (part === "") continue;
      const [, name = "", fields = ""] = /^(\w+):(.*)$/.exec(part) ?? [];
      if (!known.includes(name as Part)) throw new Unusable(`${part} does not begin with one of ${known.join(", ")}`);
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

  /** The three fields after the baud rate. */
  characterFormat(): { dataBits: number; parity: string; stopBits: number } {
    return {
      dataBits: Number(this.oneOf("UART", 1, "the number of data bits", [7, 8])),
      parity: this.oneOf("UART", 2, "the parity", [..."EOLHN"]),
      stopBits: Number(this.oneOf("UART", 3, "the number of stop bits", [1, 2])),
    };
  }

  /** The cells of the first diagnostic flag and of the diagnostic register. */
  diagnostics(): { flags: number; register: number } {
    return { flags: this.cell("DIAG", 0, ["F", "O"], FLAG_COUNT), register: this.cell("DIAG", 1, ["R"]) };
  }

  number(part: Part, position: number, max: number): number {
    if (this.field(part, position) === "") throw this.#needs(part, position, `a number up to ${max}`);
    return this.optionalNumber(part, position, max) ?? 0;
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
