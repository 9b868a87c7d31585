import { PcdError, requireInteger } from "@pcd-sdk/core";

/** The two ends of a range, as a catalogue range and a program's analogue channel both give them. */
export interface AnalogueScale {
  readonly span?: readonly [number, number];
  readonly raw?: readonly [number, number];
}

/** The signal, in the range's unit, for a converter value. Throws `catalog/no-linear-scale` for a sensor range. */
export function rawToSignal(range: AnalogueScale, value: number): number {
  const { span, raw } = requireLinear(range);
  return interpolate(requireInteger("The converter value", value, raw[0], raw[1]), raw, span);
}

/** The converter value for a signal. A signal outside the range gives the nearer end, as a converter does. */
export function signalToRaw(range: AnalogueScale, signal: number): number {
  const { span, raw } = requireLinear(range);
  if (typeof signal !== "number" || Number.isNaN(signal)) {
    throw new PcdError("core/invalid-argument", `The signal must be a number, not ${String(signal)}`);
  }
  return Math.min(raw[1], Math.max(raw[0], Math.round(interpolate(signal, span, raw))));
}

function interpolate(value: number, from: readonly [number, number], to: readonly [number, number]): number {
  return to[0] + ((value - from[0]) * (to[1] - to[0])) / (from[1] - from[0]);
}

function requireLinear(range: AnalogueScale | undefined): Required<AnalogueScale> {
  if (range?.span && range.raw) return { span: range.span, raw: range.raw };
  throw new PcdError(
    "catalog/no-linear-scale",
    "The catalogue has no linear relation between signal and converter value for this range",
  );
}
