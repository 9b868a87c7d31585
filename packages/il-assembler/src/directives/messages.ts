import { parseExpression } from "@pcd-sdk/symbols/syntax";
import type { Assembly } from "../assembly.ts";
import { Finding } from "../reporter.ts";
import type { SourceLine } from "../source/line.ts";
import { symbolTypeOf } from "../symbols/value.ts";

const INSERTION = /@@|@(STR\([^()]*\))|@(&?)\(([^()@]*)\)|@(&?)([^@]+)@/gi;

/** The text of `$ERROR` and its kin, with `@value@`, `@&symbol@` and `@STR(symbol)` worked out where they can be. */
export function expandMessage(argument: string, line: SourceLine, assembly: Assembly): string {
  const text = /^"[^"]*"$/.test(argument) ? argument.slice(1, -1) : argument;
  return text.replace(
    INSERTION,
    (whole, call?: string, typedA?: string, inParentheses?: string, typedB?: string, between?: string) => {
      if (whole === "@@") return "@";
      const written = call === undefined ? (inParentheses ?? between ?? "") : `@${call}`;
      return show(written.trim(), Boolean(typedA || typedB), line, assembly) ?? whole;
    },
  );
}

function show(
  written: string,
  withType: boolean,
  line: SourceLine,
  { evaluator, outside }: Assembly,
): string | undefined {
  const parsed = parseExpression(written);
  if (!parsed.ok) return undefined;
  try {
    const value = evaluator.evaluate(parsed.value, line);
    const shown = value.text ?? value.float ?? outside.numberOf(value.link);
    const type = withType ? symbolTypeOf(value) : undefined;
    return shown === undefined ? written : `${type ? `${type} ` : ""}${shown}`;
  } catch (thrown) {
    // The message matters more than a name in it that has no value.
    if (thrown instanceof Finding) return withType ? written : undefined;
    throw thrown;
  }
}
