import { isMedium, isPcdError, PcdError, type ProgressOptions } from "@pcd-sdk/core";
import { ACK_CODES, type CallOptions, type Client } from "@pcd-sdk/sbus";
import { isUnanswered } from "@pcd-sdk/sbus/internal";
import { callProcedure, PROCEDURES } from "@pcd-sdk/sbus/virtual";
import { isAbsent, readValues } from "./access.ts";
import { cellKey, formatPlace, holdsWords } from "./ranges.ts";
import { readRanges, VALUES_PER_REPORT } from "./save.ts";
import type { DataRun, DataStep } from "./types.ts";
import { formatWord } from "./values.ts";
import { findProtectedStep } from "./write-protection.ts";

/** A value of the file that differs from the one that the PCD had before the restore. */
export interface DataChange {
  /** Such as `R12` or `DB4000.3`. */
  readonly place: string;
  /** Both in the unit of the file. */
  readonly from: string;
  readonly to: string;
}

/** Joins the lines of a file into runs that fill telegrams. */
export function joinRuns(steps: readonly DataStep[]): DataStep[] {
  const joined: DataStep[] = [];
  for (const step of steps) {
    const last = joined.at(-1);
    if (last?.kind === "data" && step.kind === "data" && continues(last, step)) {
      joined[joined.length - 1] = { ...last, values: [...last.values, ...step.values] };
    } else if (step.kind !== "data" || step.values.length > 0) {
      joined.push(step);
    }
  }
  return joined;
}

function continues(run: DataRun, next: DataRun): boolean {
  const isSameKind = run.type === next.type && run.block === next.block;
  return isSameKind && run.start + run.values.length === next.start && run.values.length < VALUES_PER_REPORT;
}

export async function requireProgram(client: Client, programId: string, call: CallOptions): Promise<void> {
  const found = (await client.readProgramInfo(call))?.ProgramID;
  if (found?.toUpperCase() === programId.toUpperCase()) return;
  const cause = `The data is that of program ${programId}, and station ${client.station} holds ${found ?? "none that tells its ID"}`;
  throw new PcdError("online/other-program", `${cause}. Addresses may have moved, so nothing was written`);
}

/** Reads every place that the steps name, which shows that the station has it. The values are by `cellKey`. */
export async function readPresent(
  client: Client,
  steps: readonly DataStep[],
  { signal, onProgress }: ProgressOptions,
): Promise<Map<string, number>> {
  const present = new Map<string, number>();
  for (const [done, step] of steps.entries()) {
    onProgress?.({ phase: "check", done, total: steps.length });
    if (step.kind === "read") await readRanges(client, step.ranges, { signal });
    if (step.kind !== "data") continue;
    const values = await readValues(client, step, step.values.length, { signal }).catch((error: unknown) => {
      const last = formatPlace(step, step.values.length - 1);
      throw isAbsent(error)
        ? cannotRestore(step, `the station does not have all of ${formatPlace(step)} to ${last}`)
        : error;
    });
    for (const [offset, value] of values.entries()) present.set(cellKey(step, offset), value);
  }
  return present;
}

/** Of several values for one place with no command between them, only the last counts. */
export function findChanges(steps: readonly DataStep[], present: ReadonlyMap<string, number>): DataChange[] {
  const changes = new Map<string, DataChange>();
  let commands = 0;
  for (const step of steps) {
    if (step.kind !== "data") {
      commands++;
      continue;
    }
    const show = (word: number): string => formatWord(word, holdsWords(step.type) ? step.unit : "decimal");
    for (const [offset, value] of step.values.entries()) {
      const cell = cellKey(step, offset);
      const [key, from] = [`${commands} ${cell}`, present.get(cell) ?? 0];
      if (from === value) changes.delete(key);
      else changes.set(key, { place: formatPlace(step, offset), from: show(from), to: show(value) });
    }
  }
  return [...changes.values()];
}

/** Finds, as far as reading can, what would be refused halfway through. */
export async function requireWritable(client: Client, steps: readonly DataStep[], call: CallOptions): Promise<void> {
  const blocks = steps
    .filter((step) => step.kind === "data")
    .filter(({ type, values }) => !isMedium(type) && values.length > 0);
  const control = steps.find(({ kind }) => kind !== "data" && kind !== "wait" && kind !== "read");
  if (control) await requireFullProtocol(client, control, call);
  const listed = await listData(client, call).catch((error: unknown) => {
    // A small device, or a read-only gateway, may pass nothing but media.
    if (blocks.length > 0 || !isUnanswered(error)) throw error;
  });
  if (!listed) return blocks[0] && requireExperimental(client, blocks[0], call);
  const { items, protections = [] } = listed;
  const isRunning = protections.length > 0 && (await client.readStatus(call)).endsWith("run");
  const guarded = findProtectedStep(steps, protections, isRunning);
  if (guarded) throw cannotRestore(guarded.step, guarded.reason);
  const writable = new Set(items.map(({ number }) => number));
  const constant = blocks.find(({ block = 0 }) => !writable.has(block));
  if (constant)
    throw cannotRestore(
      constant,
      `${constant.type} ${constant.block} is in flash with the program, and cannot be written`,
    );
}

/** Undefined for a real PCD. */
async function listData(client: Client, call: CallOptions) {
  return (await client.isVirtual(call)) ? callProcedure(client, PROCEDURES.listData, {}, call) : undefined;
}

/** A station refuses this read for the same reasons as Run, Stop, a restart and Clear. */
async function requireFullProtocol(client: Client, step: DataStep, call: CallOptions): Promise<void> {
  try {
    await client.send({ command: "readStatusFlags" }, call);
  } catch (error) {
    const nak = isPcdError(error, "sbus/refused") ? error.details.nak : undefined;
    if (nak === ACK_CODES.reducedProtocol)
      throw cannotRestore(step, "this port has the reduced protocol, which takes data but no commands");
    if (nak === ACK_CODES.password || !isUnanswered(error)) throw error;
  }
}

/** A client sends this read under the same condition as it writes a text or DB. What the station answers is of no matter. */
async function requireExperimental(client: Client, step: DataStep, call: CallOptions): Promise<void> {
  const parts = [{ command: "readMedia", type: "R", address: 0, count: 1 }] as const;
  try {
    await client.send({ command: "multiMedia", parts }, call);
  } catch (error) {
    if (isUnanswered(error)) return;
    if (!isPcdError(error, "sbus/experimental")) throw error;
    throw cannotRestore(step, "writing a text or DB is unconfirmed on real PCDs, and needs the option experimental");
  }
}

function cannotRestore({ line }: DataStep, reason: string): PcdError {
  const where = line === undefined ? "" : ` (from line ${line})`;
  return new PcdError("online/cannot-restore", `Nothing was written: ${reason}${where}`, { details: { line } });
}
