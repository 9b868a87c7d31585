import type { FileSystem } from "@pcd-sdk/core";
import type { Output } from "./output.ts";

/** What a command may use of the world outside. */
export interface CliContext {
  readonly output: Output;
  readonly fileSystem: FileSystem;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Fires at Ctrl-C. */
  readonly signal: AbortSignal;
}

/** Resolves at Ctrl-C, for commands that run until they are stopped. */
export function untilStopped({ signal }: CliContext): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    else signal.addEventListener("abort", () => resolve(), { once: true });
  });
}
