import { isPcdError } from "@pcd-sdk/core";
import { DEFAULT_TIME_BASE_MS } from "@pcd-sdk/core/internal";
import type { Program } from "@pcd-sdk/isa";
import type { Client } from "@pcd-sdk/sbus";
import type { CliContext } from "./context.ts";
import { loadProgram } from "./load-program.ts";
import { PROGRAM_FILE } from "./load-symbols.ts";

/** What a `T#` in `typed` counts in. Only the program tells, so without one the user hears what is assumed. */
export async function findTimeBase(
  typed: readonly string[],
  client: Client,
  { program, symbols }: { readonly program?: Program; readonly symbols?: readonly string[] },
  context: CliContext,
): Promise<number | undefined> {
  if (!program && !typed.some((text) => /T#/i.test(text))) return undefined;
  const file = symbols?.find((name) => PROGRAM_FILE.test(name));
  const known =
    program ?? (await uploadIfPossible(client, context)) ?? (file && (await loadProgram([file], {}, context)));
  if (known) return (await import("@pcd-sdk/isa")).timerSettingsOf(known).unitMs;
  context.output.note(
    `The program is not known, so times count in the default time base of ${DEFAULT_TIME_BASE_MS} ms`,
  );
  return undefined;
}

export async function uploadIfPossible(client: Client, { output, signal }: CliContext): Promise<Program | undefined> {
  const { uploadProgram } = await import("@pcd-sdk/online");
  try {
    return await uploadProgram(client, { onProgress: output.progress, signal });
  } catch (error) {
    if (isPcdError(error, "online/not-virtual", "online/locked", "sbus/refused")) return undefined;
    throw error;
  }
}
