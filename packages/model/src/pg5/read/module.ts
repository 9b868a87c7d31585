import type { Module } from "@pcd-sdk/device-catalog";
import { analogueChannels, DIRECTIONS, type Direction, planMapping } from "../../resolve/mappings.ts";
import { defaultScale } from "../../resolve/ranges.ts";
import type { MediaMap, ScaledRange, SlotModule } from "../../types/device.ts";
import { pg5RangeName } from "../tables.ts";
import type { DeviceObject } from "./object-tree.ts";
import { type Losses, type Settings, trimmed, unless } from "./settings.ts";

/** A module of a `.saiadev` that is being read. */
export interface ModuleSource {
  readonly slot: number;
  readonly entry: Module;
  readonly object: DeviceObject;
  /** The device's own switch, without which no module is mapped. */
  readonly isMappingOn: boolean;
  readonly losses: Losses;
}

/** Symbols and addresses are listed as three fields for each flag or register. */
const FIELDS = 3;

export function readModule(source: ModuleSource): SlotModule {
  return {
    slot: source.slot,
    type: source.entry.type,
    mapping: readMapping(source),
    inputRanges: readRanges(source, "input"),
    outputRanges: readRanges(source, "output"),
    labels: readLabels(source),
  };
}

function readMapping(source: ModuleSource): SlotModule["mapping"] {
  const { slot, entry, object, isMappingOn, losses } = source;
  const maps: { inputs?: MediaMap; outputs?: MediaMap } = {};
  const plan = (direction: Direction): unknown =>
    planMapping({ config: { slot, type: entry.type }, entry, path: [] }, direction, {});
  for (const settings of object.properties.numbered("mediamapping")) {
    const suffix = settings.name.slice("mediamapping".length);
    if (!settings.flag(`enabledmediamapping${suffix}`) || !isMappingOn) continue;
    const direction =
      settings.text(`directionmediamapping${suffix}`)?.toLowerCase() === "mediatoperipheral" ? "output" : "input";
    if (plan(direction) && !maps[`${direction}s`])
      maps[`${direction}s`] = readMediaMap(source, direction, settings, suffix);
    else
      losses.add(
        settings.at,
        `Slot ${slot}: the media mapping ${settings.text(`basesymbols${suffix}`) ?? suffix} and its symbols are left out`,
      );
  }
  if (!maps.inputs && !maps.outputs) return undefined;
  const isPlain = (direction: Direction): boolean => !plan(direction) || JSON.stringify(maps[`${direction}s`]) === "{}";
  return isPlain("input") && isPlain("output") ? true : maps;
}

function readMediaMap(
  { slot, entry, losses }: ModuleSource,
  direction: Direction,
  settings: Settings,
  suffix: string,
): MediaMap {
  const media = settings.text(`typemedia${suffix}`)?.toLowerCase() === "register" ? "register" : "flag";
  const type = media === "register" && !analogueChannels(entry, direction) ? "R" : undefined;
  const planned = planMapping({ config: { slot, type: entry.type }, entry, path: [] }, direction, { type });
  const firstFields = (key: string): string[] =>
    (settings.get(`${media}${key}${suffix}`)?.value.split("\t") ?? [])
      .filter((_, index) => index % FIELDS === 0)
      .map((field) => field.trim());

  const base = settings.text(`basesymbols${suffix}`) ?? planned?.symbol ?? "";
  const written = settings.text(`addressmedia${suffix}`);
  const address = /^[FR]?\s*(\d+)$/i.exec(written ?? "")?.[1];
  const isInArray = (field: string, offset: number): boolean =>
    field === "" || field.replaceAll(" ", "") === `${base}+${offset}`;
  if (
    base !== planned?.symbol ||
    (written !== undefined && address === undefined) ||
    !firstFields("address").every(isInArray)
  ) {
    losses.add(
      settings.at,
      `Slot ${slot}: the mapped ${direction}s have addresses of their own. They become the array ${planned?.symbol}`,
    );
  }
  const names = firstFields("symbols").slice(0, planned?.count);
  const symbols = names.map((name, offset) =>
    planned?.elements.some((element) => element.offset === offset && element.name === name) ? "" : name,
  );
  return { type, address: address === undefined ? undefined : Number(address), symbols: trimmed(symbols, "") };
}

function readRanges({ slot, entry, object, losses }: ModuleSource, direction: Direction): SlotModule["inputRanges"] {
  const { count = 0, ranges = [] } = analogueChannels(entry, direction) ?? {};
  const fallback = ranges[0]?.name ?? "";
  const chosen = Array.from({ length: count }, (_, channel): string | ScaledRange => {
    const settings = object.properties.get(`analogue${direction}${channel}`);
    const name = settings.text(`range${direction}${channel}`)?.toLowerCase();
    const range = name === undefined ? ranges[0] : ranges.find((candidate) => pg5RangeName(candidate) === name);
    if (!range)
      losses.add(
        settings.at,
        `Slot ${slot}, ${direction} ${channel}: the range "${name}" is not known, and ${fallback} is assumed`,
      );
    const scale = range && defaultScale(range);
    if (!range || !scale) return range?.name ?? fallback;
    const [min, max] = [
      settings.number(`min${direction}${channel}`) ?? scale[0],
      settings.number(`max${direction}${channel}`) ?? scale[1],
    ];
    if (min === max)
      losses.add(settings.at, `Slot ${slot}, ${direction} ${channel}: a scale from ${min} to ${max} is left out`);
    return min !== max && unless(scale, [min, max]) ? { range: range.name, min, max } : range.name;
  });
  return trimmed(chosen, fallback);
}

function readLabels({ entry, object }: ModuleSource): string[] | undefined {
  const textOf = (direction: Direction, channel: number): string => {
    const text = object.label.get(`htext${direction}${channel}`).text(`texthtext${direction}${channel}`) ?? "";
    // PG5 fills in the address, which our labels show anyway.
    return /^[IO]\s?\d+$/.test(text) ? "" : text;
  };
  const { inputs = [], outputs = [] } = entry;
  const digital = [...new Set([...inputs, ...outputs])]
    .sort((a, b) => a - b)
    .map((offset) => textOf("input", inputs.indexOf(offset)) || textOf("output", outputs.indexOf(offset)));
  const analogue = DIRECTIONS.flatMap((direction) =>
    Array.from({ length: analogueChannels(entry, direction)?.count ?? 0 }, (_, channel) => textOf(direction, channel)),
  );
  return trimmed([...digital, ...analogue], "");
}
