import { type Address, checkOptions, type Medium } from "@pcd-sdk/core";
import { checkAddresses } from "@pcd-sdk/core/internal";
import { listFieldAddresses, type TextAddress } from "./fields.ts";

/** The rates of a serial port, in the order in which PG5 numbers them. @internal */
export const BAUD_RATES: readonly number[] = [
  110, 150, 300, 600, 1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200,
];
/** How many flags the address after `DIAG:` stands for. @internal */
export const DIAGNOSTIC_FLAGS = 8;

const SASI_PARTS = ["UART", "MODE", "DIAG", "RBUF", "TBUF", "TOUT", "CONF"];

/** How a {@link SasiText} is read. @internal */
export interface SasiTextOptions {
  /** Makes what is thrown for a wrong text. */
  readonly refusal: (message: string) => object;
  /** Default: those that the SASI instruction takes. */
  readonly parts?: readonly string[];
  /** The text still has its `$` and `@` fields. Where one stands, anything passes. */
  readonly isOpen?: boolean;
}

/**
 * The parts of a text such as `UART:9600;MODE:SM2,R20;DIAG:F0,R0`. Each method refuses a field that is wrong. @internal
 */
export class SasiText {
  readonly #parts = new Map<string, readonly string[]>();
  readonly #options: SasiTextOptions;

  constructor(text: string, options: SasiTextOptions) {
    checkOptions(options, ["refusal", "parts", "isOpen"]);
    this.#options = options;
    const { refusal, parts: known = SASI_PARTS } = options;
    for (const { part, name, fields } of splitParts(text)) {
      if (!known.includes(name)) throw refusal(`${part} does not begin with one of ${known.join(", ")}`);
      if (this.#parts.has(name)) throw refusal(`${name} is given twice`);
      this.#parts.set(name, fields);
    }
  }

  field(part: string, position: number): string {
    return this.#parts.get(part)?.[position] ?? "";
  }

  oneOf(part: string, position: number, what: string, choices: readonly (string | number)[]): string {
    const fits = (field: string): boolean => choices.some((choice) => String(choice) === field);
    return this.#take(part, position, `${what} (${choices.join(", ")})`, fits);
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

  /** The first diagnostic flag, and the diagnostic register. */
  diagnostics(): { flags: Address; register: Address } {
    return { flags: this.address("DIAG", 0, ["F", "O"]), register: this.address("DIAG", 1, ["R"]) };
  }

  /** With a `fallback`, the field may be absent. */
  number(part: string, position: number, max: number, fallback?: number): number {
    const fits = (field: string): boolean =>
      field === "" ? fallback !== undefined : /^\d+$/.test(field) && +field <= max;
    return Number(this.#take(part, position, `a number up to ${max}`, fits) || fallback);
  }

  address(part: string, position: number, media: readonly Medium[]): Address {
    const what = media.includes("R") ? "a register" : `the first of ${DIAGNOSTIC_FLAGS} flags`;
    const fits = (field: string): boolean =>
      readAddress(field).some(
        ({ type, address, count }) => media.includes(type) && !checkAddresses(type, address, count),
      );
    return readAddress(this.#take(part, position, what, fits))[0] ?? { type: "R", address: 0 };
  }

  #take(part: string, position: number, what: string, fits: (field: string) => boolean): string {
    const field = this.field(part, position);
    if (fits(field) || (this.#options.isOpen && /[$@]/.test(field))) return field;
    throw this.#options.refusal(`field ${position + 1} of ${part} must be ${what}, not ${field || "empty"}`);
  }
}

/**
 * What the firmware may read or write because of a text: through its fields, or when it assigns a channel. @internal
 */
export function listTextAddresses(text: string): TextAddress[] {
  const parts = text.includes(":") ? splitParts(text).filter(({ name }) => name === "MODE" || name === "DIAG") : [];
  return [...parts.flatMap(({ fields }) => fields.flatMap(readAddress)), ...listFieldAddresses(text)];
}

function splitParts(text: string): { part: string; name: string; fields: string[] }[] {
  const parts = text
    .replace(/\s|\0.*/gs, "")
    .toUpperCase()
    .split(";");
  return parts.filter(Boolean).map((part) => {
    const [, name = "", list = ""] = /^(\w+):(.*)$/.exec(part) ?? [];
    return { part, name, fields: list.split(",") };
  });
}

function readAddress(field: string): (Address & TextAddress)[] {
  const [, type, digits] = /^([FOR])(\d+)$/.exec(field) ?? [];
  return type ? [{ type: type as Medium, address: Number(digits), count: type === "R" ? 1 : DIAGNOSTIC_FLAGS }] : [];
}
