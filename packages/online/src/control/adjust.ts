import {
  checkOptions,
  decodeValue,
  formatAddress,
  isMedium,
  PcdError,
  type PcdSymbol,
  type ProgressOptions,
  parseValue,
  requireArray,
  requireType,
  resolveReference,
  suggest,
  symbolKey,
  type Tag,
  tagWidth,
  type Value,
} from "@pcd-sdk/core";
import { type Program, timerSettingsOf } from "@pcd-sdk/isa";
import type { Client } from "@pcd-sdk/sbus";
import { PROGRESS_TYPES, requireClient } from "../arguments.ts";

/** A parameter of a named FBox that can be changed while the program runs. */
export interface AdjustParameter {
  /** The box and the parameter: `Lights.On`. */
  readonly name: string;
  /** Its system symbol: `A.HVC.Lights.On`. */
  readonly symbol: string;
  readonly address: string;
  /** In the PCD, as page files hold it: 2.5 in tenths is 25. */
  readonly value: Value;
  /** On the page, which a download would write. Absent if the program has no first-time data for it. */
  readonly offlineValue?: Value;
}

/** The symbols of a program or of a map, with first-time data where it is known. */
export type AdjustSource = Pick<Program, "symbols"> & Partial<Pick<Program, "firstTimeData" | "code">>;

interface Place {
  readonly name: string;
  readonly symbol: string;
  readonly tag: Tag;
}

const GROUP = /^A\.(?:HVC\.)?(?=[^.]+\.)/i;

/** The adjust parameters of all named FBoxes. `source` must be the program that the PCD holds. */
export async function readAdjustParameters(
  client: Client,
  source: AdjustSource,
  options: ProgressOptions = {},
): Promise<AdjustParameter[]> {
  const places = listPlaces(client, source, options);
  const values = await client.readMany(
    places.map(({ tag }) => tag),
    { signal: options.signal },
  );
  return places.map(({ name, symbol, tag }, index) => ({
    ...{ name, symbol, address: formatAddress(tag) },
    value: values[index] as Value,
    offlineValue: offlineValue(source, tag),
  }));
}

/**
 * Changes parameters, each given by its name or its symbol. Text is read by `parseValue`. All names and values are
 * checked before the first write.
 */
export async function writeAdjustParameters(
  client: Client,
  source: AdjustSource,
  values: Readonly<Record<string, Value | string>>,
  options: ProgressOptions = {},
): Promise<void> {
  const places = listPlaces(client, source, options);
  requireType("The values", values, "object");
  const timeBaseMs = source.code && timerSettingsOf({ code: source.code }).unitMs;
  const writes = Object.entries(values).map(([name, value]) => {
    const { tag } = findPlace(places, name);
    return [tag, typeof value === "string" ? parseValue(value, tag, { timeBaseMs }) : value] as const;
  });
  await client.writeMany(writes, { signal: options.signal });
}

function listPlaces(client: Client, source: AdjustSource, options: ProgressOptions): Place[] {
  requireClient(client);
  requireArray("The program's symbols", source?.symbols);
  checkOptions(options, PROGRESS_TYPES);
  return source.symbols.flatMap(toPlace).sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}

function toPlace({ name, type, address, format, scope }: PcdSymbol): Place[] {
  if (!GROUP.test(name) || !isMedium(type) || address === undefined || scope === "external") return [];
  return [{ name: name.replace(GROUP, ""), symbol: name, tag: resolveReference({ type, address, format, name }) }];
}

function findPlace(places: readonly Place[], wanted: string): Place {
  const [place, other] = places.filter(({ name, symbol }) => [name, symbol].map(symbolKey).includes(symbolKey(wanted)));
  if (place && other)
    throw new PcdError("core/ambiguous-symbol", `${wanted} may be ${place.symbol} or ${other.symbol}`);
  if (place) return place;
  const near = suggest(
    wanted,
    places.map(({ name }) => name),
  );
  throw new PcdError(
    "core/unknown-symbol",
    `No FBox has the parameter ${wanted}${near ? `. Did you mean ${near}?` : ""}`,
  );
}

function offlineValue({ firstTimeData = [] }: AdjustSource, tag: Tag): Value | undefined {
  const data = firstTimeData.findLast(
    ({ type, address, values }) =>
      type === tag.type && tag.address >= address && tag.address + tagWidth(tag) <= address + values.length,
  );
  return data && decodeValue(tag, data.values, tag.address - data.address);
}
