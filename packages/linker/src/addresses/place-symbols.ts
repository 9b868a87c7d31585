import type { PcdSymbol } from "@pcd-sdk/core";
import { scanUnit } from "../code/patch.ts";
import { type ItemSizes, measureItems } from "../data/item-sizes.ts";
import { Findings } from "../findings.ts";
import type { LinkOptions } from "../settings/options.ts";
import { readSettings, type Settings } from "../settings/settings.ts";
import { applySourceSettings } from "../settings/source-settings.ts";
import { describeSystem } from "../settings/system-symbols.ts";
import { bindExternals } from "../symbols/bind.ts";
import { Resolver } from "../symbols/resolver.ts";
import type { Unit } from "../unit.ts";
import type { AddressSet } from "./address-set.ts";
import { allocate } from "./allocate.ts";
import { matchPrevious } from "./previous.ts";
import { findAbsoluteAddresses } from "./reserve.ts";

/** What is known once every symbol has its address. */
export interface Placement {
  readonly settings: Settings;
  /** The definition instructions, such as DEFTC, that the sources have. */
  readonly defined: ReadonlySet<string>;
  readonly system: readonly PcdSymbol[];
  readonly used: AddressSet;
  readonly itemSizes: ItemSizes;
}

/** The first pass: reads the code with stand-ins to learn the settings and the absolute addresses, then allocates. */
export function placeSymbols(units: readonly Unit[], options: LinkOptions, findings: Findings): Placement {
  const given = readSettings(options);
  bindExternals(units, findings);
  // The second pass meets the same faults, and reports them with the final values.
  const provisional = new Resolver(units, given, describeSystem(given, options), new Findings(findings.isVerbatim));
  for (const unit of units) scanUnit(unit, provisional);
  const { settings, defined } = applySourceSettings(given, units, findings);
  const itemSizes = measureItems(units, provisional);
  const used = findAbsoluteAddresses(units, provisional, itemSizes, options.device);
  allocate(units, matchPrevious(units, options.previousSymbols ?? []), used, settings, findings);
  return { settings, defined, system: describeSystem(settings, options), used, itemSizes };
}
