import type { WireType } from "../model/box.ts";

/** A pin's notation, taken apart. */
export interface PinFacts {
  readonly label: string;
  readonly type: WireType;
  readonly stretched: boolean;
}

const WIRE_TYPES: Readonly<Record<string, WireType>> = { B: "binary", I: "integer", F: "float" };

export const PIN_NOTATION: RegExp = /^\S*_N?[ES]?[BIF]$/;
export const STATIC_NOTATION: RegExp = /^(?:[1-9]\d*)?[FRTC]$/;

export function describePin(notation: string): PinFacts {
  const split = notation.lastIndexOf("_");
  return {
    label: notation.slice(0, split),
    type: WIRE_TYPES[notation.slice(-1)] ?? "integer",
    stretched: notation[split + 1] === "N",
  };
}

export function describeStatic(notation: string): { readonly medium: string; readonly count: number } {
  return { medium: notation.slice(-1), count: Number(notation.slice(0, -1) || 1) };
}
