import { spaceOf } from "@pcd-sdk/core/internal";
import type { Findings } from "../findings.ts";
import type { FirstTimeSource } from "../symbols/program-symbols.ts";
import type { UnitSymbol } from "../unit.ts";

/** Symbols may share an address, but it can start with only one value. */
export function checkFirstTimeData(sources: readonly FirstTimeSource[], findings: Findings): void {
  const given = new Map<string, { readonly value: number; readonly origin: UnitSymbol }>();
  for (const { data, origin } of sources) {
    let isReported = false;
    for (const [offset, value] of data.values.entries()) {
      const address = data.address + offset;
      const key = `${spaceOf(data.type)}${address}`;
      const earlier = given.get(key);
      given.set(key, { value, origin });
      if (!earlier || earlier.value === value || isReported) continue;
      isReported = true;
      const { name, position } = origin.source;
      const message = `${name} replaces the first-time value that ${earlier.origin.source.name} gives ${data.type} ${address}`;
      findings.addClash("link/first-time-clash", message, position, earlier.origin.source.position);
    }
  }
}
