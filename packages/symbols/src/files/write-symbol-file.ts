import {
  checkOptions,
  type Diagnostic,
  decodeText,
  type Encoding,
  encodeString,
  PcdError,
  symbolKey,
} from "@pcd-sdk/core";
import { namesIn } from "../syntax/names.ts";

import { requireName } from "../table/names.ts";
import { hasUnknownFormat, reportAll, type SymbolDefinition } from "../table/symbol-definition.ts";
import { extensionOf, requireFileName } from "./file-arguments.ts";
import { writeWorkbook } from "./workbooks.ts";
import { writeSy5 } from "./write-il.ts";
import { joinRows, RXP_STYLE, SHEET_STYLE, TEXT_STYLE, tableRows } from "./write-table.ts";

/** Options of {@link writeSymbolFile}. */
export interface WriteSymbolFileOptions {
  /**
   * Default Windows-1252 for `.sy5`, `.rxp` and `.txt`, which PG5 reads, and UTF-8 for `.csv`. A Unicode file gets a
   * byte-order mark.
   */
  readonly encoding?: Encoding;
  /** For a `.csv`. Default `,`. */
  readonly separator?: "," | ";";
}

/** Writes symbols as `.sy5`, `.rxp`, `.txt`, `.csv` or `.xlsx`, by the extension of `fileName`. Throws for a malformed name. */
export function writeSymbolFile(
  symbols: readonly SymbolDefinition[],
  fileName: string,
  options: WriteSymbolFileOptions = {},
): Uint8Array {
  checkOptions(options, ["encoding", "separator"]);
  requireFileName(fileName);
  const { encoding, separator = "," } = options;
  if (!Array.isArray(symbols)) throw new PcdError("core/invalid-argument", "The symbols must be an array");
  if (separator !== "," && separator !== ";")
    throw new PcdError("core/invalid-argument", 'The separator must be "," or ";"');
  for (const symbol of symbols) requireName(symbol?.name);
  const complete = withoutLooseReferences(symbols);
  switch (extensionOf(fileName)) {
    case ".sy5":
      return encode(writeSy5(complete), encoding ?? 1252);
    case ".rxp":
      return encode(joinRows(tableRows(complete, RXP_STYLE), ";"), encoding ?? 1252);
    case ".txt":
      return encode(joinRows(tableRows(complete, TEXT_STYLE), "\t"), encoding ?? 1252);
    case ".csv":
      return encode(joinRows(tableRows(complete, TEXT_STYLE), separator), encoding ?? "utf-8");
    case ".xlsx":
      return writeWorkbook(tableRows(complete, SHEET_STYLE));
    default:
      throw new PcdError(
        "symbols/unknown-format",
        `${fileName} cannot be written: use .sy5, .rxp, .txt, .csv or .xlsx`,
      );
  }
}

/**
 * What would be wrong with a file of these symbols: names that it would hold twice, and register formats that a symbol
 * file cannot express.
 */
export function checkConversion(symbols: readonly SymbolDefinition[]): Diagnostic[] {
  const names = new Set<string>();
  const isRepeated = ({ name }: SymbolDefinition): boolean => names.size === names.add(symbolKey(name)).size;
  const defined = symbols.filter(({ scope }) => scope !== "external");
  return [
    ...reportAll(
      "symbols/duplicate-name",
      defined.filter(isRepeated),
      "would be defined twice",
      "Keep one scope only.",
    ),
    ...reportAll(
      "symbols/format-unknown",
      defined.filter(hasUnknownFormat),
      "may be floats, but are written as plain R",
      "Merge a symbol file in.",
    ),
    ...reportAll(
      "symbols/format-unknown",
      defined.filter(({ format }) => format === "uint32"),
      "are unsigned, but are written as plain R",
    ),
  ];
}

/** A symbol that refers to one that is not written gets its number instead, where that is known. */
function withoutLooseReferences(symbols: readonly SymbolDefinition[]): SymbolDefinition[] {
  const written = new Set(symbols.map((symbol) => symbolKey(symbol.name)));
  return symbols.map((symbol) => {
    const { expression = "", ...plain } = symbol;
    const isLoose = namesIn(expression).some((name) => !written.has(symbolKey(name)));
    return isLoose && (symbol.address ?? symbol.value) !== undefined ? plain : symbol;
  });
}

function encode(text: string, encoding: Encoding): Uint8Array {
  const isUnicode = decodeText("", "", { encoding }).encoding.startsWith("utf");
  return encodeString(isUnicode ? `\uFEFF${text}` : text, encoding);
}
