import type { AnalogueChannels, AnalogueRange } from "@pcd-sdk/device-catalog";
import type { ProgramAnalogueChannel } from "@pcd-sdk/isa";
import type { ScaledRange } from "../types/device.ts";

/** A mapped register counts mV, µA, tenths of a degree or ohms, unless it is scaled. */
const STEPS_PER_UNIT: Record<AnalogueRange["unit"], number> = { V: 1000, mA: 1000, "°C": 10, ohm: 1 };

const rangeKey = (name: string): string => name.toLowerCase().replaceAll(" ", "");

export function findRange(
  { ranges }: AnalogueChannels,
  setting: string | ScaledRange | undefined,
): AnalogueRange | undefined {
  if (setting === undefined) return ranges[0];
  const key = rangeKey(typeof setting === "string" ? setting : setting.range);
  return ranges.find((range) => rangeKey(range.name) === key);
}

export function defaultScale({ span, unit }: AnalogueRange): readonly [number, number] | undefined {
  return span && [Math.round(span[0] * STEPS_PER_UNIT[unit]), Math.round(span[1] * STEPS_PER_UNIT[unit])];
}

export function resolveAnalogue(
  direction: ProgramAnalogueChannel["direction"],
  channels: AnalogueChannels | undefined,
  settings: readonly (string | ScaledRange)[] = [],
): ProgramAnalogueChannel[] {
  if (!channels) return [];
  return Array.from({ length: channels.count }, (_, channel) => {
    const setting = settings[channel];
    const range = findRange(channels, setting);
    if (!range) return [];
    const { name, unit, span, raw } = range;
    const scaled = span && typeof setting === "object" ? ([setting.min, setting.max] as const) : defaultScale(range);
    return [
      { direction, channel, range: name, unit, ...(span && { span }), ...(raw && { raw }), ...(scaled && { scaled }) },
    ];
  }).flat();
}
