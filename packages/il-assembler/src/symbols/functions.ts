import { decodeFfp, decodeIeee, encodeDouble } from "@pcd-sdk/core";
import { Finding } from "../reporter.ts";
import type { Place } from "../source/line.ts";
import { floatValue, plainValue, stringValue, symbolTypeOf, type Value } from "./value.ts";

/** The arguments of an `@` function. */
export interface FunctionCall {
  readonly place: Place;
  value(index: number): Value;
  /** The number of elements, if the first argument is an array. */
  count(): number | undefined;
  /** The characters or elements of the text or DB that the first argument names. */
  itemLength(): number;
  /** Warns that the result may differ in PG5. */
  doubt(message: string): void;
  /** A whole number that is known now. */
  integer(index: number): number;
}

interface AssemblerFunction {
  readonly arity: number;
  /** It converts a float, which so need not lie in the range of FFP. */
  readonly takesAnyFloat?: true;
  apply(call: FunctionCall): Value;
}

const NUMBERED_TYPES = "I O F R T C K TEXT DB DBX SEMA COB XOB PB FB SB ST TR".split(" ");

const unary = (apply: AssemblerFunction["apply"]): AssemblerFunction => ({ arity: 1, apply });
const binary = (apply: AssemblerFunction["apply"]): AssemblerFunction => ({ arity: 2, apply });
const real = (call: FunctionCall): number => call.value(0).float ?? call.integer(0);
const ofReal = (convert: (value: number, place: Place) => Value): AssemblerFunction => ({
  ...unary((call) => convert(real(call), call.place)),
  takesAnyFloat: true,
});
const hasFormat = (format: string): AssemblerFunction =>
  unary((call) => {
    if (call.value(0).type === undefined) call.doubt("The format of an external symbol is known only with its file");
    return plainValue(Number(call.value(0).format === format));
  });

const toFloat = (format: "ffp" | "ieee"): AssemblerFunction =>
  binary((call) => floatValue(scaled(call.integer(0), call.integer(1)), format, call.place));

const toInteger = (decode: (bits: number) => number): AssemblerFunction =>
  binary((call) => whole(scaled(call.value(0).float ?? decode(call.integer(0)), call.integer(1)), call.place));

/** The `@` functions by name. `@(x)` is the value itself. */
export const FUNCTIONS: ReadonlyMap<string, AssemblerFunction> = new Map([
  ["", unary((call) => call.value(0))],
  ["ARRAYSIZE", unary((call) => plainValue(call.count() ?? 0))],
  ["ATYPE", unary((call) => plainValue(typeLetter(call.value(0)).charCodeAt(0)))],
  ["CHR", unary((call) => character(call.integer(0), call.place))],
  ["STR", unary((call) => stringValue(call.value(0).text ?? String(real(call))))],
  ["LEN", unary((call) => plainValue(call.value(0).text?.length ?? call.itemLength()))],
  ["NTYPE", unary(typeNumber)],
  ["MPTR", unary(refuseMediaPointer)],
  ["IFP", toFloat("ffp")],
  ["IFPE", toFloat("ieee")],
  ["EIFP", toFloat("ieee")],
  ["FPI", toInteger(decodeFfp)],
  ["EFPI", toInteger(decodeIeee)],
  ["IEEE", ofReal((value, place) => floatValue(value, "ieee", place))],
  ["DFPHI", ofReal((value) => plainValue(encodeDouble(value)[0]))],
  ["DFPLO", ofReal((value) => plainValue(encodeDouble(value)[1]))],
  ["ISFLOAT", hasFormat("ffp")],
  ["ISIEEE", hasFormat("ieee")],
  ["POW", binary((call) => whole(call.integer(0) ** call.integer(1), call.place))],
]);

/** Shifts the decimal point in the digits, since `1.15 * 100` in binary floats is just below 115. */
function scaled(value: number, power: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + power}`);
}

function whole(value: number, place: Place): Value {
  if (value >= -(2 ** 31) && value < 2 ** 32) return plainValue(Math.trunc(value) | 0);
  throw new Finding("il/invalid-value", `${value} does not fit in 32 bits`, place);
}

function character(code: number, place: Place): Value {
  if (code >= 0 && code <= 0xff) return stringValue(`<${code}>`);
  throw new Finding("il/invalid-value", `A character code is 0..255, not ${code}`, place);
}

function typeNumber(call: FunctionCall): Value {
  call.doubt("The numbers of @NTYPE are not PG5's: compare them only with each other, or use $IFTYPE");
  return plainValue(NUMBERED_TYPES.indexOf(symbolTypeOf(call.value(0)) ?? "") + 1);
}

function refuseMediaPointer({ place }: FunctionCall): never {
  throw new Finding(
    "il/invalid-value",
    "@MPTR cannot be worked out: the layout of a media pointer is not public",
    place,
  );
}

function typeLetter(value: Value): string {
  return value.type === "TEXT" ? "X" : (symbolTypeOf(value) ?? " ");
}
