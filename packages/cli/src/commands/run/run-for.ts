import { setImmediate } from "node:timers/promises";
import { PcdError } from "@pcd-sdk/core";
import type { VirtualNetwork, VirtualPcd } from "@pcd-sdk/vm";
import type { CliContext } from "../../context.ts";

/** A PCD alone ends when it leaves Run. A run that Ctrl-C cuts short must not pass for one that has had its time. */
export async function runFor(
  clock: VirtualPcd | VirtualNetwork,
  totalMs: number,
  { signal }: CliContext,
): Promise<void> {
  // Between two portions of virtual time, Ctrl-C is heard.
  const portionMs = "status" in clock ? 10_000 : 1000;
  const isRunning = (): boolean => !signal.aborted && !("status" in clock && clock.status !== "run");
  for (let leftMs = totalMs; leftMs > 0 && isRunning(); leftMs -= portionMs) {
    clock.advance(Math.min(leftMs, portionMs));
    await setImmediate();
  }
  if (!signal.aborted || clock.timeMs >= totalMs) return;
  throw new PcdError("core/aborted", `The run was broken off after ${clock.timeMs / 1000} s of ${totalMs / 1000} s`);
}
