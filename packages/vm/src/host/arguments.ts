import { invalidArgument } from "@pcd-sdk/core";
import { describeValue, parseIpAddress } from "@pcd-sdk/core/internal";

/** Virtual time stays exact to the microsecond for about 280 years. One call may take a third of that. */
const MAX_DURATION_MS = 3e12;
const MAX_SIGNAL = 1e9;

export function requireNumber(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  throw invalidArgument(`${name} must be a number from ${min} to ${max}, not ${describeValue(value)}`);
}

/** Milliseconds, which may have a fraction, as whole microseconds. */
export function requireDurationUs(name: string, ms: unknown, maxMs: number = MAX_DURATION_MS): number {
  return Math.round(requireNumber(name, ms, 0, maxMs) * 1000);
}

/** An analogue signal, in V, mA or °C. */
export function requireSignal(signal: unknown): number {
  return requireNumber("The signal", signal, -MAX_SIGNAL, MAX_SIGNAL);
}

export function requireList(name: string, value: unknown): void {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
    throw invalidArgument(`${name} must be an array, not ${describeValue(value)}`);
  }
}

export function requireIpAddress(name: string, text: string): number {
  const word = typeof text === "string" ? parseIpAddress(text) : undefined;
  if (word !== undefined) return word;
  throw invalidArgument(`${name} must be an IPv4 address such as 192.168.1.20, not ${describeValue(text)}`);
}
