import { symbolKey } from "@pcd-sdk/core";
import { type DirectiveSyntax, isSymbolName, parseExpression, parseSymbolValue } from "@pcd-sdk/symbols/syntax";
import type { Assembly } from "../assembly.ts";
import { Finding, unwrap } from "../reporter.ts";
import type { Place, SourceLine } from "../source/line.ts";
import { findDoubt } from "./doubtful-condition.ts";

type Test = (argument: string, place: Place, assembly: Assembly) => boolean;

/** The tests by what follows IF. Each has a twin with an N before it, which asks the opposite. */
const TESTS: ReadonlyMap<string, Test> = new Map<string, Test>([
  ["", isNotZero],
  ["DEF", isDefined],
  ["B", (argument, place) => inAngles(/^<(.*)>$/, argument, place, "<argument>")[0] === ""],
  ["E", areEqual],
  ["TYPE", hasType],
  ["EXIST", (argument, place, { includes }) => includes.exists(argument, place)],
  ["USED", (argument, _, { usedNames }) => usedNames.has(symbolKey(argument))],
  ["INC", (_, { line }) => isIncluded(line)],
]);

/** The names of all directives that start a condition. */
export const CONDITION_NAMES: readonly string[] = [...TESTS.keys()].flatMap((test) => [`IF${test}`, `IFN${test}`]);

/** Decides the condition of `$IF` or `$ELSEIF` with `test` after it. */
export function testCondition(test: string, directive: DirectiveSyntax, line: SourceLine, assembly: Assembly): boolean {
  const isNegated = test.startsWith("N");
  const decide = TESTS.get(isNegated ? test.slice(1) : test);
  if (!decide) throw unknownDirective(directive, line, CONDITION_NAMES, assembly);
  return decide(directive.argument, { line, column: directive.argumentColumn }, assembly) !== isNegated;
}

export function unknownDirective(
  { name, column }: DirectiveSyntax,
  line: SourceLine,
  known: readonly string[],
  { reporter }: Assembly,
): Finding {
  const advice = () =>
    reporter.didYouMean(
      `$${name}`,
      known.map((candidate) => `$${candidate}`),
    );
  return new Finding(
    "il/unknown-directive",
    `There is no directive $${name}`,
    { line, column },
    { length: name.length + 1, advice },
  );
}

function isNotZero(argument: string, place: Place, { evaluator, reporter }: Assembly): boolean {
  const condition = unwrap(parseExpression(argument, place.column), place.line);
  const doubt = findDoubt(condition);
  if (doubt) reporter.report(new Finding("il/doubtful-value", doubt, place, { length: argument.length }));
  return evaluator.integer(condition, place.line) !== 0;
}

function isDefined(name: string, place: Place, { table, macros, outside }: Assembly): boolean {
  if (/\s/.test(name) && !/^[A-Z]+\s+\d+$/i.test(name)) throw new Finding("il/syntax", "Expected one name", place);
  // A macro may ask about an argument that is empty, a number or an address.
  if (!isSymbolName(name)) return false;
  return (
    table.find(name, place.line) !== undefined ||
    macros.find(name) !== undefined ||
    outside.has(name.replace(/^\./, ""))
  );
}

function areEqual(argument: string, place: Place): boolean {
  const [left = "", right = ""] = inAngles(/^<(.*?)>[\s,]*<(.*)>$/, argument, place, "<first> <second>");
  return symbolKey(left) === symbolKey(right);
}

/** `$IFTYPE value = K`, where a plain number counts as K. */
function hasType(argument: string, place: Place, { evaluator }: Assembly): boolean {
  const { line, column } = place;
  const split = argument.lastIndexOf("=");
  const parsed = parseSymbolValue(argument.slice(split + 1).trim());
  const wanted = parsed.ok && !parsed.value.value ? parsed.value : undefined;
  if (split < 0 || !wanted || !(wanted.type ?? wanted.format ?? wanted.isString)) {
    throw new Finding("il/syntax", "Expected a value and a type, as in Level = R", place);
  }
  const written = argument.slice(0, split).trim();
  if (written === "") return false;
  const value = evaluator.complete(evaluator.evaluate(unwrap(parseExpression(written, column), line), line), place);
  if (wanted.isString || value.text !== undefined) return wanted.isString === true && value.text !== undefined;
  const { type } = value;
  if (!type) throw new Finding("il/not-constant", `The type of ${written} is not known: declare it after EXTN`, place);
  const isType = !wanted.type || wanted.type === (type === "number" ? "K" : type);
  return isType && (!wanted.format || wanted.format === value.format);
}

function isIncluded({ source }: SourceLine): boolean {
  return source.macro !== undefined && source.parent ? isIncluded(source.parent) : source.parent !== undefined;
}

function inAngles(pattern: RegExp, argument: string, place: Place, form: string): string[] {
  const match = argument.endsWith(">") ? pattern.exec(argument) : null;
  if (!match) throw new Finding("il/syntax", `Expected ${form}, with the angle brackets`, place);
  return match.slice(1).map((text) => text.trim());
}
