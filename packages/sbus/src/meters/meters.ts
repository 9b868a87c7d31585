import { PcdError, type SymbolLookup, symbolKey, type Tag } from "@pcd-sdk/core";
import type { Client } from "../client/client-interface.ts";
import type { CallOptions, StationClientOptions } from "../client/options.ts";
import { decodeMeterType, READ_METER_TYPE } from "./meter-type.ts";
import { ALD1_TAGS, ALE3_TAGS, type Ald1Tags, type Ale3Tags } from "./tags.ts";

/** A kind of Saia's S-Bus energy meters. */
export interface Meter<Tags = Readonly<Record<string, Tag<"R">>>> {
  /** Its key in {@link METERS}. */
  readonly name: string;
  /** How the order numbers begin that have these registers. */
  readonly type: string;
  /** How often the meter renews its values. Faster polling gains nothing. */
  readonly refreshMs: number;
  /** In the order of their registers. */
  readonly tags: Tags;
  /** For `connect` and `forStation`: the tags' names, and the limits of a telegram. */
  readonly clientOptions: StationClientOptions;
}

/** The result of {@link identifyMeter}. */
export interface MeterIdentity {
  /** The order number, such as `ALE3D5FS10C3A00`. */
  readonly type: string;
  readonly meter: Meter;
}

export const METER_MAX_WORDS = 10;

function lookupOf(tags: Meter["tags"]): SymbolLookup {
  const byKey = new Map(Object.entries(tags).map(([name, tag]) => [symbolKey(name), tag]));
  return { get: (name) => byKey.get(symbolKey(name)), keys: () => Object.keys(tags) };
}

function defineMeter<Tags extends Meter["tags"]>(type: string, refreshMs: number, tags: Tags): Meter<Tags> {
  const clientOptions = { symbols: lookupOf(tags), maxWords: METER_MAX_WORDS, maxWriteWords: 1, statusMs: 0 };
  return { name: type.slice(0, 4), type, refreshMs, tags, clientOptions };
}

/**
 * The energy meters whose registers are known.
 *
 * @example
 * ```ts
 * import { connect, METERS } from "@pcd-sdk/sbus";
 *
 * const client = await connect("serial:///dev/ttyUSB0?baud=9600&station=1", METERS.ALE3.clientOptions);
 * const kWh: number = await client.read(METERS.ALE3.tags.energyT1);
 * ```
 */
export const METERS: { readonly ALE3: Meter<Ale3Tags>; readonly ALD1: Meter<Ald1Tags> } = {
  ALE3: defineMeter("ALE3D5FS", 10_000, ALE3_TAGS),
  ALD1: defineMeter("ALD1B5FS", 5000, ALD1_TAGS),
};

function findMeter(text: string): Meter | undefined {
  return Object.values(METERS).find(({ name, type }) => text === name || text.startsWith(type));
}

function unknownMeter(cause: string, details?: PcdError["details"]): PcdError {
  const known = Object.values(METERS).map(({ name, type }) => `${name} (${type})`);
  return new PcdError("sbus/unknown-meter", `${cause}. The known meters are ${known.join(" and ")}`, { details });
}

/** The meter with this name or order number, in any letter case. Throws `sbus/unknown-meter`. */
export function getMeter(name: string): Meter {
  const meter = findMeter(String(name).toUpperCase());
  if (!meter) throw unknownMeter(`There are no tags for "${name}"`);
  return meter;
}

/** Reads a station's order number, in one telegram. Throws `sbus/unknown-meter` unless there are tags for it. */
export async function identifyMeter(client: Client, options: CallOptions = {}): Promise<MeterIdentity> {
  const { station } = client;
  const type = decodeMeterType(await client.send(READ_METER_TYPE, options));
  if (type === undefined) throw unknownMeter(`Station ${station} has no meter's order number in R 5..8`, { station });
  const meter = findMeter(type);
  if (!meter) throw unknownMeter(`Station ${station} is an ${type}, whose registers may differ`, { station, type });
  return { type, meter };
}
