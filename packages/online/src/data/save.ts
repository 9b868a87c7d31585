import { checkOptions, isMedium, MEDIUM_SIZES, PcdError, type ProgressOptions, requireArray } from "@pcd-sdk/core";
import { ADDRESS_COUNTS, FIRST_RAM_ITEM, ITEM_POSITIONS } from "@pcd-sdk/core/internal";
import type { Client } from "@pcd-sdk/sbus";
import { PROCEDURES } from "@pcd-sdk/sbus/virtual";
import { PROGRESS_TYPES, requireClient } from "../arguments.ts";
import { callVirtual, explainLock } from "../virtual-station.ts";
import { measure, type Place, readValues } from "./access.ts";
import { formatRange, parseDataRange } from "./ranges.ts";
import type { DataRange, DataRun, DataSet, DataUnit } from "./types.ts";

interface Span extends Place {
  readonly count: number;
  readonly unit: DataUnit;
}

/** Whole telegrams of bits and of words, and few enough for a lively progress line. */
export const VALUES_PER_REPORT = 512;

/** Reads ranges such as `R0-99`, `R12H`, `R55F`, `F0-999` and `DB4000-4010`. Unused numbers in a range of DBs are passed over. */
export async function saveData(
  client: Client,
  ranges: readonly string[],
  options: ProgressOptions = {},
): Promise<DataSet> {
  requireClient(client);
  requireArray("The ranges", ranges);
  checkOptions(options, PROGRESS_TYPES);
  return { steps: await readRanges(client, ranges.map(parseDataRange), options) };
}

/**
 * Reads all registers, flags, timers and counters, and the writable texts and DBs, together with the program's ID.
 * Outputs are left out. Stop the PCD first if the values must be of one moment.
 */
export async function saveDataImage(client: Client, options: ProgressOptions = {}): Promise<DataSet> {
  requireClient(client);
  checkOptions(options, PROGRESS_TYPES);
  const call = { signal: options.signal };
  const spans: Span[] = [];
  try {
    const programId = (await client.readProgramInfo(call))?.ProgramID;
    for (const type of ["R", "F", "C"] as const) {
      spans.push({ type, start: 0, count: await measure(client, { type }, MEDIUM_SIZES[type], call), unit: "decimal" });
    }
    spans.push(...(await findWritableBlocks(client, options)));
    return { ...(programId && { programId }), steps: await readSpans(client, spans, options) };
  } catch (error) {
    throw explainLock(client, error);
  }
}

export async function readRanges(
  client: Client,
  ranges: readonly DataRange[],
  options: ProgressOptions,
): Promise<DataRun[]> {
  const spans: Span[] = [];
  try {
    for (const range of ranges) {
      const { type, first, last, unit } = range;
      const found = isMedium(type)
        ? [{ type, start: first, count: last - first + 1, unit }]
        : await findBlocks(client, range, options);
      if (found.length === 0)
        throw new PcdError("online/invalid-range", `Station ${client.station} has no ${formatRange(range)}`);
      spans.push(...found);
    }
    return await readSpans(client, spans, options);
  } catch (error) {
    throw explainLock(client, error);
  }
}

async function findWritableBlocks(client: Client, options: ProgressOptions): Promise<Span[]> {
  const { signal } = options;
  if (await client.isVirtual({ signal })) {
    const { items } = await callVirtual(client, PROCEDURES.listData, {}, { signal });
    return items.map(({ type, number, length }) => ({ type, block: number, start: 0, count: length, unit: "decimal" }));
  }
  const range = { first: FIRST_RAM_ITEM, last: ADDRESS_COUNTS.DB - 1, unit: "decimal" } as const;
  const dbs = await findBlocks(client, { ...range, type: "DB" }, options);
  const texts = await findBlocks(client, { ...range, type: "TEXT" }, options);
  return [...dbs, ...texts.filter((text) => !dbs.some((db) => db.block === text.block))];
}

async function findBlocks(
  client: Client,
  { type, first, last, unit }: DataRange,
  options: ProgressOptions,
): Promise<Span[]> {
  const spans: Span[] = [];
  for (let block = first; block <= last; block++) {
    options.onProgress?.({ phase: "search", done: block - first, total: last - first + 1, item: `${type}${block}` });
    const count = await measure(client, { type, block }, ITEM_POSITIONS, { signal: options.signal });
    if (count > 0) spans.push({ type, block, start: 0, count, unit });
  }
  return spans;
}

async function readSpans(
  client: Client,
  spans: readonly Span[],
  { signal, onProgress }: ProgressOptions,
): Promise<DataRun[]> {
  const total = spans.reduce((sum, { count }) => sum + count, 0);
  const runs: DataRun[] = [];
  let done = 0;
  for (const { count, ...place } of spans) {
    const values: number[] = [];
    while (values.length < count) {
      const portion = Math.min(VALUES_PER_REPORT, count - values.length);
      values.push(...(await readValues(client, { ...place, start: place.start + values.length }, portion, { signal })));
      done += portion;
      onProgress?.({ phase: "read", done, total, item: `${place.type}${place.block ?? ""}` });
    }
    runs.push({ kind: "data", ...place, values });
  }
  return runs;
}
