import type { CodeLocation } from "@pcd-sdk/core";
import { formatClock } from "@pcd-sdk/core/internal";
import type { HistoryCause } from "../machine/history.ts";
import type { Machine } from "../machine/machine.ts";
import { locate } from "./source.ts";

/** A fault that the PCD has met, whether an XOB handled it or not. */
export interface HistoryEntry {
  readonly cause: HistoryCause;
  readonly message: string;
  /** The XOB for this kind of fault. */
  readonly xob?: number;
  /** The instruction at fault. */
  readonly location?: CodeLocation;
  /** The PCD's clock when it last happened. */
  readonly time: string;
  readonly count: number;
}

export function listHistory(machine: Machine): HistoryEntry[] {
  return machine.history.list().map(({ incident: { cause, message, xob, programLine }, clockMs, count }) => ({
    cause,
    message,
    ...(xob !== undefined && { xob }),
    ...(programLine !== undefined && { location: locate(machine, programLine) }),
    time: formatClock(clockMs),
    count,
  }));
}
