import type { Medium } from "./address.ts";
import type { ValueFormat } from "./tag.ts";

/** The kinds of code block. An initial step is an ST. */
export type BlockType = "COB" | "XOB" | "PB" | "FB" | "SB" | "ST" | "TR";

/** What a symbol can stand for. A plain constant has no type. */
export type SymbolType = Medium | BlockType | "K" | "TEXT" | "DB" | "DBX" | "SEMA";

/** Who sees a symbol: its own file, every file, or this file while another defines it. */
export type SymbolScope = "local" | "public" | "external";

/** A named address, block or constant, as symbol files, maps and programs hold it. */
export interface PcdSymbol {
  /** With its groups: `Hall.Pump1.Runs`. */
  readonly name: string;
  readonly type?: SymbolType;
  /** The number after the type. Absent until the linker has placed a dynamic symbol. */
  readonly address?: number;
  /** The number of elements of an array. */
  readonly count?: number;
  /** The value of a constant or a string symbol. */
  readonly value?: number | string;
  /** The address or value as written, where it depends on another symbol: `Table+3`. */
  readonly expression?: string;
  /** What a register or constant holds. Absent where the source does not say. */
  readonly format?: ValueFormat;
  /** A text or DB in RAM. */
  readonly ram?: boolean;
  /** The linker chooses, or chose, the address. */
  readonly dynamic?: boolean;
  /** First-time values, in the symbol's format. */
  readonly initialValues?: readonly number[];
  readonly scope?: SymbolScope;
  readonly comment?: string;
  readonly tags?: readonly string[];
  /** Where it is defined. */
  readonly file?: string;
  readonly line?: number;
}

/** What a name is looked for under inside a group such as `Hall.Pump1`: `Hall.Pump1.`, then `Hall.`, then nothing. */
export function groupPrefixes(group: string): string[] {
  const prefixes = [""];
  for (const part of group.split(".")) if (part !== "") prefixes.unshift(`${prefixes[0]}${part}.`);
  return prefixes;
}

/** The full names that `name` may stand for inside a group, the innermost first. A leading dot starts from the root. */
export function namesInGroup(name: string, group = ""): string[] {
  return name.startsWith(".") ? [name.slice(1)] : groupPrefixes(group).map((prefix) => prefix + name);
}

/** The form in which names are compared. PG5 ignores the case of A to Z, but not of accented letters. */
export function symbolKey(name: string): string {
  if (!/[^ -~]/.test(name)) return name.toLowerCase();
  return name.normalize("NFC").replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
