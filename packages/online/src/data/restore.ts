import { checkOptions, isPcdError, PcdError, type ProgressOptions } from "@pcd-sdk/core";
import type { Client } from "@pcd-sdk/sbus";
import { PROGRESS_TYPES, requireClient } from "../arguments.ts";
import { controlStation } from "../control/control.ts";
import { pause } from "../pause.ts";
import { explainLock } from "../virtual-station.ts";
import { writeValues } from "./access.ts";
import { requireDataSet } from "./check-data.ts";
import {
  type DataChange,
  findChanges,
  joinRuns,
  readPresent,
  requireProgram,
  requireWritable,
} from "./plan-restore.ts";
import { formatPlace } from "./ranges.ts";
import { readRanges } from "./save.ts";
import type { DataRun, DataSet, DataStep } from "./types.ts";
import { formatCommand } from "./write-data-file.ts";

/** The options of {@link restoreData}. */
export interface RestoreDataOptions extends ProgressOptions {
  /** Makes all checks and finds the changes, but writes nothing and runs no command. */
  readonly dryRun?: boolean;
  /** Restores an image although the PCD holds another program. */
  readonly anyProgram?: boolean;
}

/** What a restore has done, or in a dry run would do. */
export interface RestoreDataResult {
  /** The number of values in the data. All are written, changed or not. */
  readonly values: number;
  readonly changes: readonly DataChange[];
  /** The commands of the script, as a file has them. */
  readonly commands: readonly string[];
  /** What its READ commands have read. Empty in a dry run. */
  readonly read: DataSet;
}

/** Writes data and runs commands in their order, after checking all of them against the station. */
export async function restoreData(
  client: Client,
  data: DataSet,
  options: RestoreDataOptions = {},
): Promise<RestoreDataResult> {
  requireClient(client);
  requireDataSet(data);
  checkOptions(options, { ...PROGRESS_TYPES, dryRun: "boolean", anyProgram: "boolean" });
  const steps = joinRuns(data.steps);
  const changes = await check(client, data, steps, options).catch((error: unknown) => {
    throw explainLock(client, error);
  });
  return {
    values: steps.reduce((sum, step) => sum + (step.kind === "data" ? step.values.length : 0), 0),
    changes,
    commands: steps.flatMap((step) => (step.kind === "data" ? [] : [formatCommand(step)])),
    read: { steps: options.dryRun ? [] : await carryOut(client, steps, options) },
  };
}

async function check(
  client: Client,
  { programId, steps }: DataSet,
  joined: readonly DataStep[],
  options: RestoreDataOptions,
): Promise<DataChange[]> {
  const call = { signal: options.signal };
  if (programId !== undefined && !options.anyProgram) await requireProgram(client, programId, call);
  const present = await readPresent(client, joined, options);
  await requireWritable(client, steps, call);
  return findChanges(steps, present);
}

async function carryOut(
  client: Client,
  steps: readonly DataStep[],
  { signal, onProgress }: ProgressOptions,
): Promise<DataRun[]> {
  const read: DataRun[] = [];
  for (const [done, step] of steps.entries()) {
    const item = step.kind === "data" ? formatPlace(step) : formatCommand(step);
    onProgress?.({ phase: "write", done, total: steps.length, item });
    try {
      if (step.kind === "read") read.push(...(await readRanges(client, step.ranges, { signal })));
      else await change(client, step, signal);
    } catch (cause) {
      if (!isPcdError(cause) || cause.code === "sbus/read-only") throw cause;
      const where = step.line === undefined ? item : `${item} (line ${step.line})`;
      const message = `The restore broke off at ${where}, and all before that was done. ${cause.message}`;
      const code = signal?.aborted ? "core/aborted" : "online/restore-incomplete";
      throw new PcdError(code, message, { cause, details: { ...cause.details, line: step.line } });
    }
  }
  return read;
}

function change(client: Client, step: Exclude<DataStep, { kind: "read" }>, signal?: AbortSignal): Promise<unknown> {
  if (step.kind === "data") return writeValues(client, step, { signal });
  if (step.kind === "clear") return client.clear(step.media, { signal });
  if (step.kind === "wait") return pause(step.ms, signal);
  return controlStation(client, step.kind, { signal });
}
