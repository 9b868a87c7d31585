import { encodeFfp, encodeIeee, FFP_MAX, type SymbolType, type ValueFormat } from "@pcd-sdk/core";
import type { LinkOperator, LinkValue, OperandType } from "@pcd-sdk/isa";
import { applyOperator } from "@pcd-sdk/symbols/syntax";
import { Finding } from "../reporter.ts";
import type { Place } from "../source/line.ts";
import type { Routine } from "./scope.ts";

/** What an expression stands for. */
export interface Value {
  /** The number, or how the linker gets it. For a float, its bits. */
  readonly link: LinkValue;
  /** Undefined where an external symbol that was declared without a type decides it. */
  readonly type: OperandType | undefined;
  /** Of a float constant, or of what a register holds. */
  readonly format: ValueFormat | undefined;
  /** A float constant as it was written. */
  readonly float: number | undefined;
  /** The content of a string. */
  readonly text: string | undefined;
  /** A text or DB in RAM. */
  readonly ram: boolean;
  /** The number of elements, where it is a whole array. */
  readonly count: number | undefined;
  /** For a label: the code that it points into. */
  readonly routine: Routine | undefined;
  /** The index of the symbol that it names, or -1. */
  readonly symbol: number;
  /** The number of operations in `link`. */
  readonly size: number;
}

/** Fields are set rather than spread into a copy, which keeps all values of one shape and so quick to read. */
type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

const NOT_SYMBOL_TYPES: ReadonlySet<string | undefined> = new Set(["number", "parameter", undefined, ..."QNBWLDM"]);
const LARGEST_IEEE = 3.4028234663852886e38;

/** A value with nothing but its number and its type. */
export function plainValue(link: LinkValue, type: OperandType | undefined = "number"): Writable<Value> {
  return namedValue(link, type, -1);
}

/** The same for a value that comes from a symbol. */
export function namedValue(link: LinkValue, type: OperandType | undefined, symbol: number): Writable<Value> {
  return {
    link,
    type,
    format: undefined,
    float: undefined,
    text: undefined,
    ram: false,
    count: undefined,
    routine: undefined,
    symbol,
    size: 0,
  };
}

export function stringValue(text: string): Value {
  const value = plainValue(0);
  value.text = text;
  return value;
}

export function floatValue(float: number, format: "ffp" | "ieee", place: Place): Value {
  if (!(Math.abs(Math.fround(float)) <= (format === "ffp" ? FFP_MAX : LARGEST_IEEE))) {
    throw new Finding("il/invalid-value", `${float} is outside the range of an ${format.toUpperCase()} float`, place);
  }
  const value = plainValue(format === "ffp" ? encodeFfp(float) : encodeIeee(float));
  value.float = float;
  value.format = format;
  return value;
}

/** The value of the line at `offset` of a routine's section. */
export function lineValue(routine: Routine, offset: number): Value {
  // The linker puts code of its own at the start of a COB or XOB, and places the segments.
  const mayMove = routine.type === undefined || routine.type === "COB" || routine.type === "XOB";
  const link: LinkValue = mayMove ? { kind: "label", section: routine.section, offset } : offset - routine.start;
  const value = plainValue(link);
  value.routine = routine;
  return value;
}

/** The type, if a symbol can have it. */
export function symbolTypeOf({ type }: Value): SymbolType | undefined {
  return NOT_SYMBOL_TYPES.has(type) ? undefined : (type as SymbolType);
}

/** Works out as much of an operation as is known. Undefined for a division by zero. */
export function combineLinks(operator: LinkOperator, left: LinkValue, right: LinkValue): LinkValue | undefined {
  if (typeof right === "number") {
    if (typeof left === "number") return applyOperator(operator, left, right);
    if (right === 0 && (operator === "/" || operator === "%")) return undefined;
    if ("offset" in left && (operator === "+" || operator === "-")) {
      return { ...left, offset: (operator === "+" ? left.offset + right : left.offset - right) | 0 };
    }
  } else if (typeof left === "number") {
    if (operator === "+" && "offset" in right) return combineLinks("+", right, left);
  } else if (operator === "-" && "offset" in left && "offset" in right && baseOf(left) === baseOf(right)) {
    return (left.offset - right.offset) | 0;
  }
  return { kind: "operation", operator, left, right };
}

function baseOf(link: Extract<LinkValue, { offset: number }>): string {
  return link.kind === "symbol" ? `symbol ${link.symbol}` : `section ${link.section}`;
}
