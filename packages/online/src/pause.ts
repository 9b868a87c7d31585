import { setTimeout } from "node:timers/promises";
import { throwIfAborted } from "@pcd-sdk/core";

export async function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  await setTimeout(ms, undefined, { signal }).catch(() => throwIfAborted(signal));
}
