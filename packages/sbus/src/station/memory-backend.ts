import { MEDIUM_SIZES, type Medium } from "@pcd-sdk/core";
import type { StationBackend } from "./backend.ts";

/** Media in plain arrays, which the host may read and change at any time. */
export interface MemoryBackend extends StationBackend {
  /** I and O are one array, and so are T and C. */
  readonly media: Readonly<Record<Medium, Int32Array | Uint8Array>>;
}

/** A station's memory with no program, for tests and protocol converters. Spread it to add handlers. */
export function createMemoryBackend(): MemoryBackend {
  const io = new Uint8Array(MEDIUM_SIZES.I);
  const timers = new Int32Array(MEDIUM_SIZES.T);
  const media = {
    I: io,
    O: io,
    F: new Uint8Array(MEDIUM_SIZES.F),
    R: new Int32Array(MEDIUM_SIZES.R),
    T: timers,
    C: timers,
  };
  return {
    media,
    readMedia({ type, address, count }) {
      const values: number[] = [];
      for (let i = 0; i < count; i++) values.push(media[type][address + i] ?? 0);
      return values;
    },
    writeMedia({ type, address, values }) {
      media[type].set(values, address);
      return true;
    },
    readStatus: ({ cpu }) => (cpu === "own" || cpu === 0 ? "run" : "disconnected"),
    readFirmware: () => ({ type: "MEDIA", version: "100", cpu: 0 }),
  };
}
