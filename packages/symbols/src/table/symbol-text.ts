import type { ValueFormat } from "@pcd-sdk/core";
import { oneLine } from "@pcd-sdk/core/internal";
import { replaceNames } from "../syntax/names.ts";
import type { SymbolDefinition } from "./symbol-definition.ts";

/** A number as IL reads it back in that format. */
export function formatNumber(value: number, format: ValueFormat | undefined): string {
  const isFloat = format === "ffp" || format === "ieee" || format === "double" || !Number.isInteger(value);
  if (!isFloat) return value < 2 ** 31 ? String(value) : `0${value.toString(16).toUpperCase()}H`;
  const [digits = "", exponent] = String(value).split("e");
  return `${digits}${digits.includes(".") ? "" : ".0"}${exponent ? `E${exponent}` : ""}${format === "ieee" ? "I" : ""}`;
}

/** What PG5's Address/Value column shows: `100 [4] := 1, 2`. It is empty for a plain dynamic symbol. @internal */
export function formatSymbolValue(symbol: SymbolDefinition): string {
  const { expression, address, value, count, format, initialValues, initialExpression } = symbol;
  const literal = typeof value === "number" ? formatNumber(value, format) : value === undefined ? "" : quote(value);
  const initial = initialExpression ?? initialValues?.map((each) => formatNumber(each, format)).join(", ");
  const parts = [
    expression ?? address ?? literal,
    count === undefined ? "" : `[${count}]`,
    initial ? `:= ${initial}` : "",
  ];
  return oneLine(parts.filter((part) => part !== "").join(" "));
}

function quote(text: string): string {
  return `STR "${text.replace(/<">|"/g, '<">')}"`;
}

/** The symbol with the names rewritten in all the IL that it holds. */
export function replaceReferences<S extends SymbolDefinition>(
  symbol: S,
  replace: (name: string) => string | undefined,
): S {
  let result = symbol;
  for (const field of ["expression", "initialExpression", "content"] as const) {
    const il = symbol[field];
    if (il !== undefined) result = { ...result, [field]: replaceNames(il, replace) };
  }
  return result;
}
