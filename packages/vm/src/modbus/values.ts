// Between the PCD's 32-bit values and Modbus's bits and 16-bit registers.
import { decodeFfp, decodeIeee, encodeFfp, encodeIeee, FFP_MAX } from "@pcd-sdk/core";

/** A `float` is FFP in the PCD and IEEE on the wire. */
export type ValueType = "bit" | "int16" | "uint16" | "int32" | "float";

export interface ValueFormat {
  readonly type: ValueType;
  /** The low word of 32 bits comes first. */
  readonly swapped: boolean;
}

/** The number of Modbus addresses that one value takes. */
export function widthOf(type: ValueType): number {
  return type === "int32" || type === "float" ? 2 : 1;
}

/** 16 bits are the low word of a value. */
export function toWire({ type, swapped }: ValueFormat, values: readonly number[]): number[] {
  if (widthOf(type) === 1) return values.map((value) => value & 0xffff);
  return values.flatMap((value) => {
    const bits = type === "float" ? encodeIeee(decodeFfp(value)) : value;
    return swapped ? [bits & 0xffff, bits >>> 16] : [bits >>> 16, bits & 0xffff];
  });
}

/** Undefined if a float is NaN or too large for FFP. */
export function fromWire({ type, swapped }: ValueFormat, words: readonly number[]): number[] | undefined {
  if (widthOf(type) === 1) return words.map((word) => (type === "int16" ? (word << 16) >> 16 : word));
  const values = Array.from({ length: words.length / 2 }, (_, at) => {
    const [first = 0, second = 0] = words.slice(2 * at, 2 * at + 2);
    return swapped ? (second << 16) | first : (first << 16) | second;
  });
  if (type === "int32") return values;
  const floats = values.map(decodeIeee);
  return floats.every((float) => Math.abs(float) <= FFP_MAX) ? floats.map(encodeFfp) : undefined;
}
