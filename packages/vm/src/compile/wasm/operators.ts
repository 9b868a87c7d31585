import { viewOf } from "@pcd-sdk/core/internal";
import { type Label, signed, unsigned, type Wasm } from "./binary.ts";

// WebAssembly's instructions, written as expressions.

type Unary = (value: Wasm) => Wasm;
type Binary = (left: Wasm, right: Wasm) => Wasm;

function unary(opcode: number): Unary {
  return (value) => [value, opcode];
}

function binary(opcode: number): Binary {
  return (left, right) => [left, right, opcode];
}

export const int = (value: number): Wasm => [0x41, signed(value | 0)];
export const isZero: Unary = unary(0x45);
export const equal: Binary = binary(0x46);
export const unequal: Binary = binary(0x47);
export const less: Binary = binary(0x48);
export const lessUnsigned: Binary = binary(0x49);
export const greater: Binary = binary(0x4a);
export const greaterUnsigned: Binary = binary(0x4b);
export const atMost: Binary = binary(0x4c);
export const atLeast: Binary = binary(0x4e);
export const atLeastUnsigned: Binary = binary(0x4f);
export const add: Binary = binary(0x6a);
export const subtract: Binary = binary(0x6b);
export const multiply: Binary = binary(0x6c);
export const divide: Binary = binary(0x6d);
export const and: Binary = binary(0x71);
export const or: Binary = binary(0x72);
export const xor: Binary = binary(0x73);
export const shiftLeft = (value: Wasm, bits: number): Wasm => [value, int(bits), 0x74];
export const shiftRight = (value: Wasm, bits: number): Wasm => [value, int(bits), 0x76];

/** The operations on 64-bit integers. */
export const i64: Record<"from" | "low" | "wrap", Unary> & Record<"unequal" | "add" | "subtract" | "multiply", Binary> =
  {
    from: unary(0xac),
    low: unary(0xa7),
    /** The low 32 bits, extended with their sign. */
    wrap: unary(0xc4),
    unequal: binary(0x52),
    add: binary(0x7c),
    subtract: binary(0x7d),
    multiply: binary(0x7e),
  };

type FloatUnary = "from" | "toInteger" | "fromSingleBits" | "toSingleBits" | "roundToSingle" | "abs";
type FloatBinary = "unequal" | "less" | "greater" | "atMost" | "add" | "subtract" | "multiply" | "divide";

export const double = (value: number): Wasm => {
  const bytes = new Uint8Array(Float64Array.BYTES_PER_ELEMENT);
  viewOf(bytes).setFloat64(0, value, true);
  return [0x44, ...bytes];
};

/** The operations on doubles. */
export const f64: Record<FloatUnary, Unary> & Record<FloatBinary, Binary> = {
  from: unary(0xb7),
  toInteger: unary(0xaa),
  fromSingleBits: (bits) => [bits, 0xbe, 0xbb],
  toSingleBits: (value) => [value, 0xb6, 0xbc],
  roundToSingle: (value) => [value, 0xb6, 0xbb],
  abs: unary(0x99),
  unequal: binary(0x62),
  less: binary(0x63),
  greater: binary(0x64),
  atMost: binary(0x65),
  add: binary(0xa0),
  subtract: binary(0xa1),
  multiply: binary(0xa2),
  divide: binary(0xa3),
};

export const get = (local: number): Wasm => [0x20, local];
export const set = (local: number, value: Wasm): Wasm => [value, 0x21, local];

const WORD_SHIFT = 2;

/** The byte address of a word of memory. */
export const addressOf = (word: Wasm): Wasm => shiftLeft(word, WORD_SHIFT);

/** Reads the word that lies `word` words after the byte address `base`. */
export function load(word: number, base: Wasm = int(0)): Wasm {
  return [base, 0x28, WORD_SHIFT, unsigned(word << WORD_SHIFT)];
}

export function store(word: number, value: Wasm, base: Wasm = int(0)): Wasm {
  return [base, value, 0x36, WORD_SHIFT, unsigned(word << WORD_SHIFT)];
}

/** Both values are worked out, whichever is chosen. */
export const choose = (condition: Wasm, then: Wasm, otherwise: Wasm): Wasm => [then, otherwise, condition, 0x1b];

/** A branch to its label goes on after it. */
export const block = (label: Label, ...body: Wasm[]): Wasm => ({ opener: 0x02, label, body });
/** A branch to its label starts it again. */
export const loop = (label: Label, ...body: Wasm[]): Wasm => ({ opener: 0x03, label, body });
export const when = (condition: Wasm, ...body: Wasm[]): Wasm => [condition, { opener: 0x04, label: undefined, body }];
export const branch = (target: Label): Wasm => [0x0c, { target }];
export const branchIf = (condition: Wasm, target: Label): Wasm => [condition, 0x0d, { target }];
export const returnWith: Unary = unary(0x0f);
export const callTabled = (index: Wasm): Wasm => [index, 0x11, 0, 0];
