import { MEDIUM_SIZES } from "@pcd-sdk/core";
import type { ProgramAnalogueChannel } from "@pcd-sdk/isa";
import type { Machine } from "../machine/machine.ts";

export type Direction = ProgramAnalogueChannel["direction"];
export type Span = readonly [number, number];

export const SLOT_SIZE = 16;
export const MAX_CHANNELS = 8;
/** The range of a channel in a slot that the device does not describe: 0 to 10 V. */
export const DEFAULT_SPAN: Span = [0, 10];

/** An analogue channel of a module. */
export interface Channel {
  /** Its key in the machine's state. */
  readonly key: string;
  /** Absent in a slot that the device does not describe. */
  readonly configuration: ProgramAnalogueChannel | undefined;
}

/** The channel, or why there is none. */
export function findChannel(machine: Machine, direction: Direction, base: number, number: number): Channel | string {
  if (!Number.isInteger(base) || base < 0 || base >= MEDIUM_SIZES.I || base % SLOT_SIZE !== 0) {
    return `${String(base)} is not the base address of a slot, which is a multiple of ${SLOT_SIZE}`;
  }
  const module = machine.program.device?.modules?.find((candidate) => candidate.base === base);
  const configuration = module?.analogue.find((each) => each.direction === direction && each.channel === number);
  const exists = module
    ? configuration !== undefined
    : Number.isInteger(number) && number >= 0 && number < MAX_CHANNELS;
  if (exists) return { key: `${base}/${number}`, configuration };
  return `the ${module?.type ?? "module"} at ${base} has no analogue ${direction} ${String(number)}`;
}

export function inputSignal(machine: Machine, { key }: Channel): number {
  return machine.state.analogue.inputs[key] ?? 0;
}

export function outputSignal(machine: Machine, { key }: Channel): number {
  const { overrides, outputs } = machine.state.analogue;
  return overrides[key] ?? outputs[key] ?? 0;
}

export function clampTo(value: number, [first, second]: Span): number {
  return Math.min(Math.max(first, second), Math.max(Math.min(first, second), value));
}

/** The point of `to` that matches `value` in `from`. A value beyond an end gives that end. */
export function rescale(value: number, from: Span, to: Span): number {
  if (from[0] === from[1]) return to[0];
  return to[0] + ((clampTo(value, from) - from[0]) * (to[1] - to[0])) / (from[1] - from[0]);
}
