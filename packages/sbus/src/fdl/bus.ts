import { type LinkSettings, refuse } from "../transport/url.ts";
import { DEFAULT_SAP } from "./payload.ts";

/** A computer answers in milliseconds, where a PROFIBUS chip takes microseconds. */
const DEFAULT_SLOT_MS = 50;
const SYNC_BITS = 33;

/** The bus parameters, with their times in milliseconds. */
export interface Bus {
  readonly baud: number;
  readonly sap: number;
  readonly highestAddress: number;
  readonly gapFactor: number;
  readonly characterMs: number;
  /** How long a sender waits for the first byte in return. */
  readonly slotMs: number;
  /** The pause before an answer. */
  readonly answerMs: number;
  /** The pause before a request or token. */
  readonly idleMs: number;
  /** The pause after a broadcast, in which the slowest station handles it. */
  readonly broadcastMs: number;
}

export function busParameters(settings: LinkSettings): Bus {
  const { baud = 187_500, sap = DEFAULT_SAP, highestAddress = 126, gapFactor = 10 } = settings;
  const { minTsdrBits = 11, maxTsdrBits = Math.max(60, minTsdrBits), quietBits = 0, setupBits = 1 } = settings;
  const ms = (bits: number): number => (1000 * bits) / baud;
  const margin = 2 + 2 * setupBits + quietBits;
  const leastSlotBits = maxTsdrBits + 11 + margin;
  const { slotBits = Math.max(2 * leastSlotBits, (DEFAULT_SLOT_MS * baud) / 1000) } = settings;
  if (maxTsdrBits < minTsdrBits) refuse("maxTsdrBits must not be less than minTsdrBits");
  if (quietBits >= minTsdrBits) refuse("quietBits must be less than minTsdrBits");
  if (slotBits < leastSlotBits) refuse(`slotBits must be at least ${leastSlotBits} with these other times`);
  const idleBits = Math.max(SYNC_BITS + margin, minTsdrBits);
  const times = { slotMs: ms(slotBits), answerMs: ms(minTsdrBits), idleMs: ms(idleBits) };
  return {
    baud,
    sap,
    highestAddress,
    gapFactor,
    characterMs: ms(11),
    ...times,
    broadcastMs: ms(Math.max(idleBits, maxTsdrBits)),
  };
}
