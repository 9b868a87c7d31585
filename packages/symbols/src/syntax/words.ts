import type { SymbolType, ValueFormat } from "@pcd-sdk/core";
import type { DefinitionKeyword } from "./tree.ts";

const TYPES: readonly SymbolType[] = [
  ...(["I", "O", "F", "R", "T", "C", "K", "TEXT", "DB", "DBX", "SEMA"] as const),
  ...(["COB", "XOB", "PB", "FB", "SB", "ST", "TR"] as const),
];

/** The type that each type word stands for. */
export const TYPE_WORDS: ReadonlyMap<string, SymbolType> = new Map([
  ...TYPES.map((type) => [type, type] as const),
  ["X", "TEXT"],
  ["IST", "ST"],
  ["SEMAPHORE", "SEMA"],
]);

export const FORMAT_WORDS: ReadonlyMap<string, ValueFormat> = new Map([
  ["FLOAT", "ffp"],
  ["IEEE", "ieee"],
  ["DOUBLE", "double"],
]);

/** The fields of MOV, and the M of DEFTMP. They are prefixes only before a value, and ordinary names elsewhere. */
export const FIELD_LETTERS: ReadonlySet<string> = new Set("QNBWLDM");

export const DEFINITION_KEYWORDS: readonly DefinitionKeyword[] = [
  "EQU",
  "PEQU",
  "LEQU",
  "GEQU",
  "TEQU",
  "DEF",
  "LDEF",
  "GDEF",
];

const RESERVED_WORDS: ReadonlySet<string> = new Set([
  ...TYPE_WORDS.keys(),
  ...DEFINITION_KEYWORDS,
  ..."HLPNZE",
  ...["EXTN", "PUBL", "DOC", "MACRO", "ENDM", "EXITM", "EDBX", "FLOAT", "IEEE", "RAM", "STR"],
]);

/** The source of a regular expression for a name with its groups. A leading dot starts from the root group. */
export const NAME_PATTERN: string = String.raw`\.?[A-Za-z_\u00aa-\uffff][\w.\u00aa-\uffff]*`;

const WHOLE_NAME = new RegExp(`^${NAME_PATTERN}$`);

/** Whether a name is a type, a condition code or a declaration word. Mnemonics are not counted. */
export function isReservedWord(name: string): boolean {
  return RESERVED_WORDS.has(name.toUpperCase());
}

/** Whether a text has the shape of a symbol name, with or without groups. */
export function isSymbolName(text: string): boolean {
  return WHOLE_NAME.test(text) && !text.endsWith(".") && !text.includes("..");
}

/** Whether a word can stand before a value, as in `R 5` and `B 3`. */
export function isPrefixWord(text: string): boolean {
  const word = text.toUpperCase();
  return TYPE_WORDS.has(word) || FIELD_LETTERS.has(word);
}
