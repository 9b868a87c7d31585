import { isMedium } from "@pcd-sdk/core";
import { checkAddresses, sizeOf } from "@pcd-sdk/core/internal";
import type { Expression } from "@pcd-sdk/symbols/syntax";
import { Finding } from "../reporter.ts";
import type { Place, SourceLine } from "../source/line.ts";
import { applyPrefix } from "./operations.ts";
import type { SymbolEntry } from "./table.ts";
import { floatValue, namedValue, type Value } from "./value.ts";

/** The part of the evaluator that a definition needs. */
interface Expressions {
  evaluate(expression: Expression, line: SourceLine): Value;
  integer(expression: Expression, line: SourceLine): number;
  complete(value: Value, place: Place): Value;
}

const LARGEST_ARRAY = 16_384;

/** The value that a declaration gives its symbol. */
export function defineValue(entry: SymbolEntry, expressions: Expressions): Value {
  const { syntax } = entry;
  // A chain of symbols has this call on the stack once for each link, so the rest of the work comes after it.
  const written = syntax.value && expressions.evaluate(syntax.value, entry.line);
  const base = written && syntax.value ? typedValue(entry, syntax.value, written, expressions) : placeholder(entry);
  return declaredValue(entry, base, syntax.count ? expressions.integer(syntax.count, entry.line) : base.count);
}

/** The value with the size, format and place that its declaration adds. */
function declaredValue(entry: SymbolEntry, base: Value, count: number | undefined): Value {
  const { syntax, line, index } = entry;
  if (syntax.count && count !== undefined && (count < 1 || count > LARGEST_ARRAY)) {
    throw new Finding("il/invalid-value", `An array has 1 to ${LARGEST_ARRAY} elements, not ${count}`, {
      line,
      column: syntax.count.column,
    });
  }
  const marked = base.type === "R" ? (syntax.format ?? entry.attributes?.format) : undefined;
  const value = {
    link: base.link,
    type: base.type,
    format: marked ?? base.format,
    float: base.float,
    text: base.text,
    ram: syntax.ram ?? base.ram,
    count,
    routine: base.routine,
    symbol: index < 0 ? base.symbol : index,
    size: base.size,
  };
  if (syntax.type && syntax.value) checkAddress(value, { line, column: syntax.value.column });
  return value;
}

/** The value of a dynamic or external symbol, which the linker fills in. */
function placeholder({ index, syntax }: SymbolEntry): Value {
  return namedValue({ kind: "symbol", symbol: index, offset: 0 }, syntax.type, -1);
}

function typedValue(
  { syntax, line }: SymbolEntry,
  expression: Expression,
  value: Value,
  expressions: Expressions,
): Value {
  const place = { line, column: expression.column };
  if (syntax.isString && value.text === undefined)
    throw new Finding("il/invalid-value", "STR needs a string in double quotes", place);
  if (syntax.type) return applyPrefix(syntax.type, value, place);
  if (syntax.format !== "ffp" && syntax.format !== "ieee") return value;
  const { type, float } = expressions.complete(value, place);
  if (type !== "number") return value;
  return floatValue(float ?? expressions.integer(expression, line), syntax.format, place);
}

function checkAddress({ type, link, count, format }: Value, place: Place): void {
  if (!isMedium(type) || typeof link !== "number") return;
  const problem = checkAddresses(type, link, sizeOf({ type, count, format }));
  if (problem) throw new Finding("isa/operand-range", problem, place);
}
