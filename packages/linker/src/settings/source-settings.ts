import type { AddressRange, DynamicKind, Position } from "@pcd-sdk/core";
import { TIME_BASE_UNIT_MS } from "@pcd-sdk/isa";
import type { Findings } from "../findings.ts";
import { positionAt, type Unit } from "../unit.ts";
import { isDynamicKind, kindOf, type Settings } from "./settings.ts";

const DEFINITIONS: Readonly<Record<string, (value: number) => Partial<Settings>>> = {
  DEFTC: (timers) => ({ lastTimer: timers - 1 }),
  DEFTB: (units) => ({ timeBaseMs: units * TIME_BASE_UNIT_MS }),
  DEFVM: (volatileFlags) => ({ volatileFlags }),
  DEFTR: () => ({ timersCountMs: true }),
};

/** The settings as the sources change them, and which definition instructions they have. */
export function applySourceSettings(
  base: Settings,
  units: readonly Unit[],
  findings: Findings,
): { settings: Settings; defined: ReadonlySet<string> } {
  let settings = { ...base, givenRanges: { ...base.givenRanges, ...autoRanges(units, findings) } };
  const firsts = new Map<string, { value: number; at: Position }>();
  for (const unit of units) {
    for (const { info, operands, line } of unit.statements) {
      const change = info.group === "definition" ? DEFINITIONS[info.mnemonic] : undefined;
      if (!change) continue;
      const value = operands[0]?.value ?? 0;
      const at = positionAt(unit, line);
      const first = firsts.get(info.mnemonic);
      if (!first) {
        firsts.set(info.mnemonic, { value, at });
        settings = { ...settings, ...change(value) };
      } else if (first.value !== value && !findings.isVerbatim) {
        findings.addClash(
          "link/conflicting-settings",
          `${info.mnemonic} ${value} contradicts ${info.mnemonic} ${first.value}`,
          at,
          first.at,
        );
      }
    }
  }
  return { settings, defined: new Set(firsts.keys()) };
}

function autoRanges(units: readonly Unit[], findings: Findings): Partial<Record<DynamicKind, AddressRange>> {
  const ranges: Partial<Record<DynamicKind, AddressRange & { position: Position }>> = {};
  for (const range of units.flatMap((unit) => unit.module.autoRanges)) {
    const kind = kindOf(range.type, range.ram);
    if (!isDynamicKind(kind)) {
      findings.add(
        "link/range-ignored",
        `$AUTO has no effect on ${kind}, which takes the lowest free numbers`,
        range.position,
      );
      continue;
    }
    const first = ranges[kind] ?? range;
    ranges[kind] = first;
    if (first.first !== range.first || first.last !== range.last) {
      findings.addClash(
        "link/conflicting-settings",
        `$AUTO gives ${kind} a second range`,
        range.position,
        first.position,
      );
    }
  }
  return ranges;
}
