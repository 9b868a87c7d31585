import type { Position } from "@pcd-sdk/core";
import { TIME_BASE_UNIT_MS } from "@pcd-sdk/isa";
import type { AddressSet } from "../addresses/address-set.ts";
import type { Findings } from "../findings.ts";
import type { Settings } from "../settings/settings.ts";
import type { Resolver } from "../symbols/resolver.ts";
import { positionAt, rootOf, type Unit } from "../unit.ts";
import { generated, type Layout, START_UP_XOB } from "./layout.ts";

/** Opens XOB 16 with the definition instructions that the sources lack. */
export function addDefinitions(layout: Layout, settings: Settings, defined: ReadonlySet<string>): void {
  const values = {
    DEFVM: settings.volatileFlags || undefined,
    DEFTC: settings.lastTimer + 1,
    DEFTB: settings.timeBaseMs / TIME_BASE_UNIT_MS,
  };
  const pieces = Object.entries(values).flatMap(([mnemonic, value]) =>
    value === undefined || defined.has(mnemonic) ? [] : [generated(mnemonic, [{ type: "number", value }])],
  );
  if (pieces.length > 0) layout.findOrCreate("XOB", START_UP_XOB).before.unshift(...pieces);
}

/** Adds a call for each SB that has none, and returns their numbers. */
export function addSequenceCalls(layout: Layout, units: readonly Unit[], resolver: Resolver): number[] {
  const sequences = layout.blocks.filter(({ type }) => type === "SB").map(({ number }) => number);
  if (sequences.length === 0) return [];
  const called = new Set(units.flatMap((unit) => calledSequences(unit, resolver)));
  const uncalled = sequences.filter((number) => !called.has(number));
  layout.cyclic.push(...uncalled.map((value) => generated("CSB", [{ type: "SB", value }])));
  return uncalled;
}

/** The code is not patched yet, so a dynamic number comes from its fix-up. */
function calledSequences(unit: Unit, resolver: Resolver): (number | undefined)[] {
  const fixups = unit.module.fixups.filter(({ mnemonic }) => mnemonic === "CSB");
  const absolute = unit.statements.filter((statement) => statement.info.base === "CSB" && !rootOf(unit, statement, 0));
  return [
    ...fixups.map(({ value, at, column }) => resolver.value(unit, value, positionAt(unit, at, column))?.value),
    ...absolute.map(({ operands }) => operands[0]?.value),
  ];
}

/** Makes a COB for the code that belongs in none. If a number is free, it runs after all others. */
export function addCyclicBlock(
  layout: Layout,
  used: AddressSet,
  settings: Settings,
  findings: Findings,
  at: Position,
): void {
  if (layout.cyclic.length === 0) return;
  const last = settings.sizes.COB - 1;
  const highest = Math.max(-1, ...layout.blocks.filter(({ type }) => type === "COB").map(({ number }) => number));
  const number = used.findGap("COB", { first: highest + 1, last }, 1) ?? used.findGap("COB", { first: 0, last }, 1);
  if (number === undefined) {
    const message = `COB 0..${last} are all taken, and 1 more is needed for $COBSEG code and the calls of SBs`;
    findings.add("link/dynamic-overflow", message, at);
    return;
  }
  const { after } = layout.findOrCreate("COB", number);
  for (const piece of layout.cyclic) after.push(piece);
}
