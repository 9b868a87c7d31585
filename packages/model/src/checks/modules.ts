import { type JsonPath, symbolKey } from "@pcd-sdk/core";
import type { Cpu } from "@pcd-sdk/device-catalog";
import { type Finding, findRepeats } from "../finding.ts";
import {
  analogueChannels,
  DIRECTIONS,
  type Direction,
  type FittedModule,
  mappingsOf,
  mediaMapOf,
  planMapping,
} from "../resolve/mappings.ts";
import { findRange } from "../resolve/ranges.ts";

const invalid = (path: JsonPath, message: string): Finding[] => [{ code: "model/invalid-mapping", path, message }];

/** The ranges and mappings of a device's modules. */
export function moduleFindings(modules: readonly FittedModule[], cpu: Cpu | undefined): Finding[] {
  const names = modules.flatMap((module) =>
    mappingsOf(module).flatMap(({ direction, elements }) =>
      elements
        .filter(({ offset }) => mediaMapOf(module, direction)?.symbols?.[offset])
        .map(({ name, offset }) => ({
          key: symbolKey(name),
          name,
          path: [...module.path, "mapping", `${direction}s`, "symbols", offset],
        })),
    ),
  );
  return [
    ...modules.flatMap((module) => [
      ...supportFindings(module, cpu),
      ...DIRECTIONS.flatMap((direction) => [...rangeFindings(module, direction), ...mapFindings(module, direction)]),
    ]),
    ...findRepeats(names, "model/duplicate-name", ({ name }) => `The symbol ${name} is mapped twice`),
  ];
}

function supportFindings(module: FittedModule, cpu: Cpu | undefined): Finding[] {
  const path = [...module.path, "mapping"];
  if (!module.config.mapping) return [];
  if (cpu && !cpu.mediaMapping && !module.rio) return invalid(path, `${cpu.type} has no media mapping`);
  if (module.config.mapping === true && mappingsOf(module).length === 0)
    return invalid(path, `The catalogue knows no channels of ${module.entry.type} to map`);
  return [];
}

function rangeFindings({ config, entry, path: parent }: FittedModule, direction: Direction): Finding[] {
  const channels = analogueChannels(entry, direction);
  return (config[`${direction}Ranges`] ?? []).flatMap((setting, channel) => {
    const path = [...parent, `${direction}Ranges`, channel];
    if (!channels || channel >= channels.count)
      return invalid(path, `${entry.type} has no analogue ${direction} ${channel}`);
    const range = findRange(channels, setting);
    if (!range)
      return invalid(
        path,
        `The ${direction} ranges of ${entry.type} are ${channels.ranges.map(({ name }) => name).join(", ")}`,
      );
    if (typeof setting === "string") return [];
    if (!range.span)
      return invalid(path, `The ends of ${range.name} on ${entry.type} are not known, so it cannot be scaled`);
    return setting.min === setting.max ? invalid(path, "min and max must differ") : [];
  });
}

function mapFindings(module: FittedModule, direction: Direction): Finding[] {
  const map = typeof module.config.mapping === "object" ? mediaMapOf(module, direction) : undefined;
  if (!map) return [];
  const path = [...module.path, "mapping", `${direction}s`];
  const planned = planMapping(module, direction, map);
  if (!planned) return invalid(path, `${module.entry.type} has no ${direction}s`);
  if (map.type && map.type !== planned.type)
    return invalid([...path, "type"], "Analogue channels are mapped to registers");
  const names = map.symbols?.length ?? 0;
  return names > planned.count
    ? invalid(
        [...path, "symbols"],
        `There are ${names} symbols for ${planned.count} ${planned.type === "F" ? "flags" : "registers"}`,
      )
    : [];
}
