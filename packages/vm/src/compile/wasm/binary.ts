import { concatBytes, encodeUtf8 } from "@pcd-sdk/core/internal";

// As much of the WebAssembly binary format as the compiled tier needs.

/** Names a block or loop, so that a branch need not count how deep it stands. */
export type Label = string | number;

interface Scope {
  readonly opener: number;
  readonly label: Label | undefined;
  readonly body: Wasm;
}

interface Branch {
  readonly target: Label;
}

/** Code as a tree whose leaves, from left to right, are its bytes. */
export type Wasm = number | Scope | Branch | readonly Wasm[];

export const ValueType = { i32: 0x7f, i64: 0x7e, f64: 0x7c } as const;

/** A function without parameters that returns an i32. */
export interface WasmFunction {
  /** The `ValueType` of each local. */
  readonly locals: readonly number[];
  readonly body: Wasm;
}

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { type: 1, import: 2, function: 3, table: 4, export: 7, element: 9, code: 10 } as const;
const Kind = { function: 0, memory: 2 } as const;
const NO_RESULT = 0x40;
const END = 0x0b;
const SIGNATURE = [0x60, 0, 1, ValueType.i32];
const FUNCTION_REFERENCE = 0x70;
const NO_MAXIMUM = 0;
const AT_ZERO = [0x41, 0, END];

export function unsigned(value: number): Wasm {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

export function signed(value: number): Wasm {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

/**
 * A module that imports `pcd.memory`, and exports the function after the `tabled` ones as `run`. Each function is
 * encoded as soon as it is made, so that a large program is never in memory as a tree.
 */
export function encodeModule(memoryPages: number, tabled: Iterable<WasmFunction>, main: WasmFunction): Uint8Array {
  const bodies = [...Array.from(tabled, encodeFunction), encodeFunction(main)];
  const tableSize = bodies.length - 1;
  const tableEntries = Array.from({ length: tableSize }, (_, index) => unsigned(index));
  const section = (id: number, entries: readonly Wasm[]): Uint8Array[] => [encode(id), sized(encode(vector(entries)))];
  return concatBytes([
    encode(HEADER),
    ...section(Section.type, [SIGNATURE]),
    ...section(Section.import, [[name("pcd"), name("memory"), Kind.memory, NO_MAXIMUM, unsigned(memoryPages)]]),
    ...section(Section.function, new Array(bodies.length).fill(0)),
    ...section(Section.table, [[FUNCTION_REFERENCE, NO_MAXIMUM, unsigned(tableSize)]]),
    ...section(Section.export, [[name("run"), Kind.function, unsigned(tableSize)]]),
    ...section(Section.element, [[0, AT_ZERO, vector(tableEntries)]]),
    encode(Section.code),
    sized(concatBytes([encode(unsigned(bodies.length)), ...bodies])),
  ]);
}

function encodeFunction({ locals, body }: WasmFunction): Uint8Array {
  return sized(encode([vector(locals.map((type) => [1, type])), body, END]));
}

function vector(items: readonly Wasm[]): Wasm {
  return [unsigned(items.length), items];
}

function name(text: string): Wasm {
  return vector([...encodeUtf8(text)]);
}

function sized(bytes: Uint8Array): Uint8Array {
  return concatBytes([encode(unsigned(bytes.length)), bytes]);
}

function encode(tree: Wasm): Uint8Array {
  const bytes: number[] = [];
  const open: (Label | undefined)[] = [];
  const write = (node: Wasm): void => {
    if (typeof node === "number") bytes.push(node);
    else if (isSequence(node)) for (const child of node) write(child);
    else if ("target" in node) write(unsigned(open.length - 1 - open.lastIndexOf(node.target)));
    else {
      bytes.push(node.opener, NO_RESULT);
      open.push(node.label);
      write(node.body);
      open.pop();
      bytes.push(END);
    }
  };
  write(tree);
  return new Uint8Array(bytes);
}

const isSequence: (node: Wasm) => node is readonly Wasm[] = Array.isArray;
