import type { FBoxCode } from "../definition.ts";
import { compare, copyBit, isWithin, setBit, type Tools, when } from "../snippets.ts";

// Multiplexers and demultiplexers, which the binary and the integer family both have.

/** How a value of one type is moved and cleared. */
export interface Carrier {
  copy(from: string, to: string): FBoxCode;
  clear(target: string): FBoxCode;
}

export const BIT: Carrier = { copy: copyBit, clear: (target) => setBit(target, false) };
export const WORD: Carrier = { copy: (from, to) => `COPY ${from}, ${to}`, clear: (target) => `LD ${target}, 0` };

/** The first input whose test holds goes to `out`, or else 0. */
export function firstOf(
  box: Tools,
  carrier: Carrier,
  inputs: readonly string[],
  test: (n: number) => FBoxCode,
  out: string,
): FBoxCode {
  const done = box.label();
  const rows = inputs.map((input, n) => when(box, test(n), [carrier.copy(input, out), `JR ${done}`]));
  return [rows, carrier.clear(out), `${done}:`];
}

/** `input` goes to each output whose test holds, and 0 to the others. */
export function spread(
  box: Tools,
  carrier: Carrier,
  input: string,
  test: (n: number) => FBoxCode,
  outputs: readonly string[],
): FBoxCode {
  return outputs.map((out, n) => when(box, test(n), carrier.copy(input, out), carrier.clear(out)));
}

export function isEnabled(enables: readonly string[]): (n: number) => FBoxCode {
  return (n) => `STH ${enables[n]}`;
}

export function isSelected(select: string): (n: number) => FBoxCode {
  return (n) => compare(select, "=", `K ${n}`);
}

export function flagBadSelection(box: Tools, select: string, count: number, error: string): FBoxCode {
  return [isWithin(box, select, "K 0", `K ${count - 1}`), "ACC C", `OUT ${error}`];
}
