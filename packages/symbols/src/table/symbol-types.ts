import type { PcdSymbol } from "@pcd-sdk/core";

/** What the type column says about a symbol. A constant has no `type`. */
export type SymbolKind = Pick<PcdSymbol, "type" | "format" | "ram">;

const PLAIN_TYPES = ["I", "O", "F", "T", "C", "K", "COB", "XOB", "PB", "FB", "SB", "ST", "TR", "DBX", "SEMA"] as const;

const SPELLINGS: readonly (readonly [SymbolKind, string])[] = [
  ...PLAIN_TYPES.map((type) => [{ type }, type] as const),
  [{}, "|CONST|CONSTANT|KONSTANTE|CONSTANTE|STR"],
  [{ format: "ffp" }, "FLOAT|CONST FLOAT"],
  [{ type: "I" }, "INPUT|EINGANG|ENTRÉE|ENTREE"],
  [{ type: "O" }, "OUTPUT|AUSGANG|SORTIE"],
  [{ type: "F" }, "FLAG|MERKER|INDICATEUR"],
  [{ type: "T" }, "TIMER|TEMPORISATEUR"],
  [{ type: "C" }, "COUNTER|ZÄHLER|ZAEHLER|COMPTEUR"],
  [{ type: "K" }, "K CONSTANT"],
  [{ type: "ST" }, "IST"],
  [{ type: "R" }, "R|REGISTER|REGISTRE"],
  [{ type: "R", format: "ffp" }, "R FLOAT|REGISTER FLOAT"],
  [{ type: "R", format: "ieee" }, "R IEEE"],
  [{ type: "R", format: "double" }, "R DOUBLE"],
  [{ type: "TEXT" }, "TEXT|X|TEXTE"],
  [{ type: "TEXT", ram: true }, "TEXT RAM|RAM TEXT|RTEXT"],
  [{ type: "DB" }, "DB|DATA BLOCK"],
  [{ type: "DB", ram: true }, "DB RAM|RAM DB|RDB"],
];

const KINDS = new Map(SPELLINGS.flatMap(([kind, names]) => names.split("|").map((name) => [name, kind] as const)));
const FORMAT_WORDS: Readonly<Record<string, string>> = { ffp: "FLOAT", ieee: "IEEE", double: "DOUBLE" };

/** Reads a type as tables and maps spell it. Empty text is a constant. */
export function readTypeName(text: string): SymbolKind | undefined {
  return KINDS.get(text.trim().toUpperCase().replace(/\s+/g, " "));
}

/** The type as PG5's symbol editor shows it: `R FLOAT`, `TEXT RAM`. Empty for a constant. @internal */
export function formatSymbolType({ type, format = "int32", ram }: Pick<PcdSymbol, "type" | "format" | "ram">): string {
  const suffix = type === "R" ? FORMAT_WORDS[format] : ram ? "RAM" : undefined;
  return type === undefined ? "" : suffix ? `${type} ${suffix}` : type;
}
