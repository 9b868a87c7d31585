import type { AddressRange, DynamicKind, JsonPath } from "@pcd-sdk/core";
import { addressCountsOf, DEFAULT_LAST_TIMER, spaceOf, typeOfKind } from "@pcd-sdk/core/internal";
import type { Cpu } from "@pcd-sdk/device-catalog";
import type { Finding } from "../finding.ts";
import { type FittedModule, mappingsOf } from "../resolve/mappings.ts";
import type { Device } from "../types/device.ts";

interface UsedRange extends AddressRange {
  readonly kind: DynamicKind;
  readonly path: JsonPath;
  readonly owner: string;
}

const KINDS: readonly DynamicKind[] = ["R", "F", "T", "C", "TEXT", "DB", "RAM TEXT", "RAM DB"];

const format = ({ kind, first, last, owner }: UsedRange): string => `${kind} ${first}..${last} (${owner})`;

/** The dynamic ranges and the mapped media with fixed addresses: each inside its medium, and none over another. */
export function rangeFindings(device: Device, modules: readonly FittedModule[], cpu: Cpu | undefined): Finding[] {
  const ranges = [...dynamicRanges(device), ...mappedRanges(modules)];
  const lastTimer = device.build?.lastTimer ?? DEFAULT_LAST_TIMER;
  return ranges.flatMap((range, index): Finding[] => {
    const fault = boundsFault(range, lastTimer, cpu);
    if (fault) return [{ code: "model/invalid-range", path: range.path, message: `${format(range)} ${fault}` }];
    const other = ranges.find((earlier, at) => at < index && overlap(earlier, range));
    return other
      ? [
          {
            code: "model/overlapping-ranges",
            path: range.path,
            message: `${format(range)} overlaps ${format(other)}`,
            other: other.path,
          },
        ]
      : [];
  });
}

function dynamicRanges({ build }: Device): UsedRange[] {
  return KINDS.flatMap((kind) => {
    const range = build?.dynamicRanges?.[kind];
    return range ? [{ ...range, kind, path: ["build", "dynamicRanges", kind], owner: "dynamic" }] : [];
  });
}

function mappedRanges(modules: readonly FittedModule[]): UsedRange[] {
  return modules.flatMap((module) =>
    mappingsOf(module).flatMap(({ type, address, count, direction, symbol }) => {
      const path = [...module.path, "mapping", `${direction}s`, "address"];
      return address === undefined
        ? []
        : [{ kind: type, first: address, last: address + count - 1, path, owner: symbol }];
    }),
  );
}

function boundsFault({ kind, first, last }: UsedRange, lastTimer: number, cpu: Cpu | undefined): string | undefined {
  const size = addressCountsOf(cpu?.limits)[typeOfKind(kind)];
  if (first > last) return "ends before it starts";
  if (last >= size) return `goes beyond ${kind} ${size - 1}, the last of this CPU`;
  if (kind === "T" && last > lastTimer) return `goes beyond the last timer, T ${lastTimer}`;
  if (kind === "C" && first <= lastTimer) return `starts among the timers, which end at T ${lastTimer}`;
  return undefined;
}

function overlap(a: UsedRange, b: UsedRange): boolean {
  return spaceOf(typeOfKind(a.kind)) === spaceOf(typeOfKind(b.kind)) && a.first <= b.last && b.first <= a.last;
}
