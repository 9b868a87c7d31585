import { invalidArgument, type OptionKinds, type ProgressOptions } from "@pcd-sdk/core";
import type { Client } from "@pcd-sdk/sbus";

export const PROGRESS_TYPES: OptionKinds<ProgressOptions> = { onProgress: "function", signal: "object" };

export function requireClient(client: Client): void {
  if (typeof client?.call !== "function") throw invalidArgument("The client must be one that connect() has returned");
}
