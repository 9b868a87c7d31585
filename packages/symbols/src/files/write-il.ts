import type { GeneratedIl, GeneratedLine } from "@pcd-sdk/core";
import { oneLine } from "@pcd-sdk/core/internal";
import { checkSymbols } from "../table/edit.ts";
import type { SymbolDefinition } from "../table/symbol-definition.ts";
import { formatSymbolValue } from "../table/symbol-text.ts";
import { formatSymbolType } from "../table/symbol-types.ts";

/**
 * Turns symbols into IL declarations, so that they take part in a build. A symbol without a scope is public. Each line
 * of IL is mapped to the `line` of its symbol in `fileName`.
 */
export function compileSymbols(symbols: readonly SymbolDefinition[], fileName: string): GeneratedIl {
  const placed = symbols.map((symbol, index) => ({ ...symbol, file: fileName, line: symbol.line ?? index + 1 }));
  const rows = placed.flatMap((symbol) => {
    const position: GeneratedLine = { file: fileName, line: symbol.line, column: 1 };
    return definitionLines(symbol).map((text) => ({ text, position }));
  });
  const il = rows.map(({ text }) => `${text}\n`).join("");
  return { il, lines: rows.map(({ position }) => position), diagnostics: checkSymbols(placed) };
}

/** A `.sy5` as PG5 writes it: one half for the files that include it, and one for its own assembly. */
export function writeSy5(symbols: readonly SymbolDefinition[]): string {
  const publics = symbols.filter(({ scope = "public" }) => scope === "public");
  const lines = [
    "$IFINC",
    ...publics.flatMap(includedLines),
    "$ENDIF",
    "$IFNINC",
    ...symbols.flatMap(definitionLines),
    "$ENDIF",
  ];
  return lines.map((line) => `${line}\r\n`).join("");
}

function includedLines(symbol: SymbolDefinition): string[] {
  const { name, count } = symbol;
  return [externalLine(symbol), ...(count === undefined ? [] : [`_ArraySize_.${name}\tEQU\t${count}`])];
}

function externalLine(symbol: SymbolDefinition): string {
  return `EXTN\t${oneLine(symbol.name)}\t${formatSymbolType(symbol)}`.trimEnd();
}

function definitionLines(symbol: SymbolDefinition): string[] {
  const { name, type, format, scope, comment, tags = [] } = symbol;
  const remark = comment ? `\t;${oneLine(comment)}` : "";
  if (scope === "external") return [externalLine(symbol) + remark];
  // PG5's own files mark a float by an attribute.
  const isFloat = type === "R" && format === "ffp";
  const fields = [oneLine(name), scope === "local" ? "EQU" : "PEQU", isFloat ? type : formatSymbolType(symbol)];
  return [
    ...(tags.length > 0 ? [`$ATTR TAGS=${oneLine(tags.join(",")).replaceAll(";", ",")}`] : []),
    ...(isFloat ? ["$ATTR INFO=FLOAT"] : []),
    `${fields.join("\t")}\t${formatSymbolValue(symbol)}`.trimEnd() + remark,
    ...contentLines(symbol),
  ];
}

function contentLines({ name, type, content, charset }: SymbolDefinition): string[] {
  if (content === undefined) return [];
  const line = `${type === "DB" ? "DB" : "TEXT"}\t${oneLine(name)}\t${oneLine(content)}`;
  return charset ? [`$CHARSET ${oneLine(charset)}`, line, "$CHARSET ANSI"] : [line];
}
