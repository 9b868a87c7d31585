import {
  type AnyTag,
  checkOptions,
  formatTag,
  invalidArgument,
  PcdError,
  requireArray,
  requireType,
  symbolKey,
  type Value,
} from "@pcd-sdk/core";
import type { Client, Sample } from "@pcd-sdk/sbus";
import { requireClient } from "../arguments.ts";
import { formatDisplay, parseDisplay } from "./display.ts";
import { type Point, resolvePoints } from "./points.ts";
import type { WatchEntry, WatchOptions, WatchRow, WatchTable } from "./types.ts";

/**
 * Polls symbols and addresses into a table. An item is an entry, or text such as `Hall.Temp`, `R0..9` or `R100:hex`.
 * Text that names nothing throws, and an entry that names nothing gives a bad row.
 */
export function openWatch(
  client: Client,
  items: readonly (string | WatchEntry)[],
  options: WatchOptions = {},
): WatchTable {
  requireClient(client);
  requireArray("The items", items);
  checkOptions(options, {
    intervalMs: "number",
    staleMs: "number",
    byAddress: "boolean",
    timeBaseMs: "number",
    signal: "object",
  });
  const { intervalMs = 500, staleMs, byAddress = false, timeBaseMs, signal } = options;
  const points = items.flatMap((item) => resolvePoints(client, item, byAddress));
  const polled = points.flatMap((point, index) => (point.tag ? [{ point, index, tag: point.tag }] : []));
  const subscription = client.subscribe(
    polled.map(({ tag }) => tag),
    { intervalMs, staleMs, signal },
  );
  const unread = points.map((point, index) => createRow(point, index));
  const rowOf = (sample: Sample<AnyTag>): WatchRow => {
    const { point, index } = polled[sample.index] as (typeof polled)[number];
    return createRow(asPolled(point, sample), index, sample);
  };
  const listPoints = (): Point[] => {
    const current = [...points];
    for (const sample of subscription.samples) {
      const { point, index } = polled[sample.index] as (typeof polled)[number];
      current[index] = asPolled(point, sample);
    }
    return current;
  };
  const listRows = (): WatchRow[] => {
    const rows = [...unread];
    for (const row of subscription.samples.map(rowOf)) rows[row.index] = row;
    return rows;
  };
  return {
    get rows() {
      return listRows();
    },
    onChange(listener) {
      requireType("The listener", listener, "function");
      const relay = (sample: Sample<AnyTag>): void => listener(rowOf(sample));
      subscription.on("change", relay);
      return () => void subscription.off("change", relay);
    },
    onPoll(listener) {
      requireType("The listener", listener, "function");
      const relay = (): void => listener(listRows());
      subscription.on("poll", relay);
      return () => void subscription.off("poll", relay);
    },
    set: async (row, value) => client.write(...toWrite(listPoints(), [row, value], timeBaseMs)),
    async setMany(entries) {
      requireArray("The entries", entries);
      const current = listPoints();
      await client.writeMany(entries.map((entry) => toWrite(current, entry, timeBaseMs)));
    },
    close: () => subscription.close(),
  };
}

/** After the client's `rebind`, a symbol may have moved or be gone. Only that gives a sample an error of `core`. */
function asPolled(point: Point, { tag, error }: Sample<AnyTag>): Point {
  return error?.code.startsWith("core/") ? { ...point, tag: undefined, problem: error.message } : { ...point, tag };
}

function createRow({ name, display, comment, tag, problem }: Point, index: number, sample?: Sample<AnyTag>): WatchRow {
  const quality = sample?.quality ?? "bad";
  const value = sample?.value;
  return {
    ...{ index, name, display, comment, quality },
    value: typeof value === "string" ? undefined : value,
    ...(tag && "unit" in tag && { unit: tag.unit }),
    ...(sample?.status && { status: sample.status }),
    address: tag && formatTag(tag),
    writable: tag !== undefined && tag.type !== "I" && tag.access !== "read",
    text: tag && value !== undefined ? formatDisplay(value, tag, display) : `(${quality})`,
    problem: problem ?? sample?.error?.message,
    time: sample?.time ?? Date.now(),
  };
}

function toWrite(
  points: readonly Point[],
  entry: readonly [number | string, string | Value],
  timeBaseMs: number | undefined,
): [AnyTag, Value | string] {
  requireArray("An entry", entry);
  const [row, value] = entry;
  const { tag, display } = findPoint(points, row);
  return [tag, typeof value === "string" ? parseDisplay(value, tag, display, timeBaseMs) : value];
}

function findPoint(points: readonly Point[], row: number | string): Point & { readonly tag: AnyTag } {
  const [point, ...others] = points.filter((each, index) =>
    typeof row === "number" ? index === row : isNamed(each, row),
  );
  if (!point) throw invalidArgument(`The watch has no row ${row}`);
  if (!point.tag) throw new PcdError("core/unknown-symbol", `${point.problem}`);
  if (others.some(({ display, tag }) => display !== point.display || formatOf(tag) !== formatOf(point.tag))) {
    throw invalidArgument(`${row} is shown in several formats: choose the row by its number`);
  }
  return { ...point, tag: point.tag };
}

function formatOf(tag: AnyTag | undefined): string | undefined {
  return tag?.type === "TEXT" ? undefined : tag?.format;
}

function isNamed({ name, tag }: Point, wanted: string): boolean {
  const key = (text: string): string => symbolKey(String(text).replaceAll(" ", ""));
  return key(name) === key(wanted) || (tag !== undefined && key(formatTag(tag)) === key(wanted));
}
