import type { LinkSettings, SerialMode } from "../transport/url.ts";
import { isMarkedMode } from "./line.ts";

/** Saia's defaults: baud, timeout in data mode, timeout in parity and break mode, turnaround. Fastest first. */
const DEFAULTS = [
  [19_200, 300, 200, 1],
  [9600, 375, 250, 1],
  [4800, 750, 500, 2],
  [2400, 1500, 1000, 2],
  [1200, 3000, 2000, 3],
  [600, 4500, 3000, 5],
  [300, 7500, 5000, 20],
  [150, 15_000, 9000, 20],
] as const;
const SLOWEST = [110, 15_000, 15_000, 27] as const;

/** The pause that Saia's software allows between two bytes. */
const SILENCE_MS = 55;
const BITS_PER_CHARACTER = 11;

export interface LineTiming {
  readonly mode: SerialMode;
  readonly baud: number;
  readonly characterMs: number;
  readonly timeoutMs: number;
  readonly turnaroundMs: number;
  readonly silenceMs: number;
  readonly guardMs: number | undefined;
}

export function lineTiming({ baud = 9600, mode = "data", turnaroundMs, guardMs }: LinkSettings): LineTiming {
  const [, dataMs, markedMs, defaultTurnaroundMs] = DEFAULTS.find(([least]) => baud >= least) ?? SLOWEST;
  const characterMs = (1000 * BITS_PER_CHARACTER) / baud;
  return {
    mode,
    baud,
    characterMs,
    guardMs,
    timeoutMs: isMarkedMode(mode) ? markedMs : dataMs,
    turnaroundMs: turnaroundMs ?? defaultTurnaroundMs,
    silenceMs: SILENCE_MS + characterMs,
  };
}
