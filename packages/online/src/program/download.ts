import { checkOptions, isPcdError, PcdError, type ProgressOptions } from "@pcd-sdk/core";
import { type Program, type ProgramDevice, readProgram, writeProgram } from "@pcd-sdk/isa";
import type { Client } from "@pcd-sdk/sbus";
import { PROCEDURES } from "@pcd-sdk/sbus/virtual";
import { PROGRESS_TYPES } from "../arguments.ts";
import { asPhase, callVirtual } from "../virtual-station.ts";
import { comparePrograms } from "./compare.ts";

/** What a download does besides loading the program. */
export interface DownloadSettings {
  /** Starts the program. Default: the PCD is left in Stop. */
  readonly run?: boolean;
  /** Writes the program's first-time values. Default true. */
  readonly firstTimeData?: boolean;
  /** Also makes the program the backup in flash. */
  readonly saveToFlash?: boolean;
}

/** The options of {@link downloadProgram}. Progress is in bytes, in the phases `download` and `verify`. */
export interface DownloadOptions extends DownloadSettings, ProgressOptions {
  /** Reads the program back and compares it. The PCD checks a CRC before loading in any case. Default true. */
  readonly verify?: boolean;
}

export const SETTING_TYPES = { run: "boolean", firstTimeData: "boolean", saveToFlash: "boolean" } as const;
const EXPORT_ADVICE = "To load a real PCD, export the project (pcd export) and download it with PG5";

/**
 * Loads a program and its configuration into a virtual PCD, all or nothing: the old program runs on until the new one
 * has arrived whole. Any other station gets no write and no stop, and the call fails with `online/not-virtual`.
 */
export async function downloadProgram(client: Client, program: Program, options: DownloadOptions = {}): Promise<void> {
  checkOptions(options, { ...PROGRESS_TYPES, ...SETTING_TYPES, verify: "boolean" });
  const { run = false, firstTimeData = true, saveToFlash = false, verify = true } = options;
  const input = { attachment: writeProgram(program), run, firstTimeData, saveToFlash };
  try {
    await callVirtual(client, PROCEDURES.download, input, asPhase("download", options), EXPORT_ADVICE);
  } catch (error) {
    throw extend(error, "sbus/outcome-unknown", "The PCD has either the old or the new program: compare to see which");
  }
  if (!verify) return;
  const loaded = await uploadAs("verify", client, options).catch((error: unknown) => {
    throw extend(error, undefined, "The new program was loaded, but could not be read back");
  });
  const differences = comparePrograms(program, loaded);
  if (differences.length === 0) return;
  const message = `The PCD does not hold the program that was sent: ${differences[0]?.message}`;
  throw new PcdError("online/verify-failed", message, { details: { differences } });
}

/** The program of a virtual PCD as it was downloaded or since edited, with its symbols and configuration. */
export async function uploadProgram(client: Client, options: ProgressOptions = {}): Promise<Program> {
  checkOptions(options, PROGRESS_TYPES);
  return uploadAs("upload", client, options);
}

/** The device configuration of a virtual PCD. Undefined if its program was built without one. */
export async function uploadConfiguration(
  client: Client,
  options: ProgressOptions = {},
): Promise<ProgramDevice | undefined> {
  const { device } = await callVirtual(client, PROCEDURES.uploadConfiguration, {}, options);
  return device as ProgramDevice | undefined;
}

async function uploadAs(phase: string, client: Client, options: ProgressOptions): Promise<Program> {
  return readProgram((await callVirtual(client, PROCEDURES.upload, {}, asPhase(phase, options))).attachment);
}

function extend(error: unknown, code: PcdError["code"] | undefined, sentence: string): unknown {
  if (!isPcdError(error) || (code !== undefined && error.code !== code)) return error;
  return new PcdError(error.code, `${error.message}. ${sentence}`, { cause: error, details: error.details });
}
