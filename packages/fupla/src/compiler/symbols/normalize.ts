import { symbolKey } from "@pcd-sdk/core";
import { replaceNames } from "@pcd-sdk/symbols/syntax";
import type { FuplaSymbol } from "../../model/document.ts";
import { candidateNames, isTypedExpression } from "../../model/expressions.ts";
import type { CompileFuplaOptions } from "../result.ts";
import { spellName } from "./operand.ts";

/** The rows of a file with PG5's shorthands written out, so that each stands by itself in IL. */
export function normalizeSymbols(
  rows: readonly FuplaSymbol[],
  findPublic: CompileFuplaOptions["findPublic"],
): FuplaSymbol[] {
  const listed = new Set(rows.filter(({ hidden }) => !hidden).map(({ name }) => symbolKey(name)));
  const exists = (name: string): boolean => listed.has(symbolKey(name)) || findPublic?.(name) !== undefined;

  const withFullNames = (row: FuplaSymbol): FuplaSymbol => {
    // A name at the root is complete already, so no other file need be asked for it.
    const fullName = (name: string): string | undefined =>
      candidateNames(name, row.name).find((candidate) => candidate !== name && exists(candidate)) ??
      (listed.has(symbolKey(name)) ? spellName(name) : undefined);
    const complete = (text: string): string => replaceNames(text, fullName);
    return {
      ...row,
      expression: complete(row.expression),
      initialValue: row.initialValue && complete(row.initialValue),
      contents: row.contents?.map(complete),
    };
  };

  /** A row that only repeats the name of a symbol which is defined elsewhere. */
  const isMention = ({ name, type, expression, hidden }: FuplaSymbol): boolean =>
    name !== "" &&
    expression.trim() === "" &&
    (hidden ? type === "" || listed.has(symbolKey(name)) : type === "" && findPublic?.(name) !== undefined);

  return rows.map((row) => {
    if (isTypedExpression(row)) return withFullNames({ ...row, name: "", expression: row.name, scope: "local" });
    if (row.scope === "external" || isMention(row)) return { ...row, scope: "external" };
    const isSizedArray = row.count === undefined && (row.size ?? 0) > 1 && /^[IOFRTC]\b/.test(row.type);
    return withFullNames(isSizedArray ? { ...row, count: row.size } : row);
  });
}
