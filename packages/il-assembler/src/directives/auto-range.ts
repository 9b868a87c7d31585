import { isMedium, MEDIUM_SIZES } from "@pcd-sdk/core";
import { ADDRESS_COUNTS } from "@pcd-sdk/core/internal";
import type { AutoRange } from "@pcd-sdk/isa";
import { parseExpression, parseSymbolValue } from "@pcd-sdk/symbols/syntax";
import { Finding, unwrap } from "../reporter.ts";
import { type Place, positionOf } from "../source/line.ts";
import type { Evaluator } from "../symbols/evaluator.ts";

/** Reads `R 2000[1000]` or `R 2000..2999`. */
export function readAutoRange(argument: string, place: Place, evaluator: Evaluator): AutoRange {
  const { line, column } = place;
  const dots = argument.indexOf("..");
  const {
    type,
    ram = false,
    value,
    count,
  } = unwrap(parseSymbolValue(dots < 0 ? argument : argument.slice(0, dots), column), line);
  if (!type || !value || dots < 0 === (count === undefined) || type === "I" || type === "O" || type === "K") {
    throw new Finding(
      "il/syntax",
      "Expected a type with dynamic addresses and a range: R 2000[1000] or R 2000..2999",
      place,
    );
  }
  const first = evaluator.integer(value, line);
  const last = count
    ? first + evaluator.integer(count, line) - 1
    : evaluator.integer(unwrap(parseExpression(argument.slice(dots + 2), column + dots + 2), line), line);
  const size = isMedium(type) ? MEDIUM_SIZES[type] : ADDRESS_COUNTS.TEXT;
  if (first < 0 || last < first - 1 || last >= size) {
    throw new Finding(
      "isa/operand-range",
      `${type} ${first}..${last} is not a range within ${type} 0..${size - 1}`,
      place,
    );
  }
  return { type, ram, first, last, position: positionOf(line, column) };
}
