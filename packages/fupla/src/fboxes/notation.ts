import type { WireType } from "../model/box.ts";

/** A pin's notation, taken apart. */
export interface PinFacts {
  readonly label: string;
  readonly type: WireType;
  readonly stretched: boolean;
}

const WIRE_TYPES: Readonly<Record<string, WireType>> = { B: "binary", I: "integer", F: "float" };

export const PIN_NOTATION: RegExp = /^\S*_N?[ES]?[BIF]$/;
export const STATIC_NOTATION: RegExp = /^(?:[1-9]\d*)?(?:[FRTC]|\^?[XD])$/;

export function describePin(notation: string): PinFacts {
  const split = notation.lastIndexOf("_");
  return {
    label: notation.slice(0, split),
    type: WIRE_TYPES[notation.slice(-1)] ?? "integer",
    stretched: notation[split + 1] === "N",
  };
}

/** A static variable's notation, taken apart. */
export interface StaticFacts {
  /** As page files write it. */
  readonly medium: string;
  /** As IL declares it. */
  readonly type: string;
  readonly count: number;
}

const ITEM_TYPES: Readonly<Record<string, string>> = { X: "TEXT", D: "DB", "^X": "TEXT RAM", "^D": "DB RAM" };

export function describeStatic(notation: string): StaticFacts {
  const medium = notation.replace(/^\d+/, "");
  return { medium, type: ITEM_TYPES[medium] ?? medium, count: Number.parseInt(notation, 10) || 1 };
}
