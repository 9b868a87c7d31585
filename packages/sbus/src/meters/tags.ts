import type { Tag } from "@pcd-sdk/core";

/** Tags by name, so that a read has the type `number` or `boolean`. */
export type MeterTags<Numbers extends string, Bits extends string> = {
  readonly [Name in Numbers]: Omit<Tag<"R">, "bit">;
} & { readonly [Name in Bits]: Tag<"R"> & { readonly bit: number } };

type Setting = "firmwareVersion" | "baud" | "hardwareVersion" | `serialNumber${"High" | "Low"}` | "timeout" | "station";
type Reading = "voltage" | "current" | "activePower" | "reactivePower" | "cosPhi";
type Phase = "L1" | "L2" | "L3";

/** The values of the three-phase meter ALE3D5FS. */
export type Ale3Tags = MeterTags<
  | Setting
  | "tariff"
  | `${"energy" | "partialEnergy"}T${1 | 2}`
  | `${Reading}${Phase}`
  | "activePower"
  | "reactivePower",
  "requestFailed" | `fault${Phase}`
>;

/** The values of the two-way single-phase meter ALD1B5FS. */
export type Ald1Tags = MeterTags<
  Setting | "energyConsumed" | "energyFedBack" | Reading,
  "requestFailed" | "fault" | "feedingBack"
>;

type Row = Omit<Tag, "type">;

const SETTINGS: Readonly<Record<Setting | "requestFailed", Row>> = {
  firmwareVersion: { address: 0, scale: 0.1 },
  baud: { address: 3 },
  hardwareVersion: { address: 9, scale: 0.1 },
  serialNumberHigh: { address: 11, format: "uint32" },
  serialNumberLow: { address: 12, format: "uint32" },
  requestFailed: { address: 14, bit: 0 },
  timeout: { address: 15, unit: "ms" },
  station: { address: 16, access: "read-write", min: 0, max: 254 },
};

const ENERGY = { scale: 0.01, unit: "kWh" };
/** What a meter does with a value other than 0 is not known. */
const PARTIAL_ENERGY = { ...ENERGY, access: "read-write", min: 0, max: 0 } as const;
const ACTIVE_POWER = { scale: 0.01, unit: "kW" };
const REACTIVE_POWER = { scale: 0.01, unit: "kvar" };

function phase<Suffix extends string>(suffix: Suffix, first: number): Record<`${Reading}${Suffix}`, Row> {
  return {
    [`voltage${suffix}`]: { address: first, unit: "V" },
    [`current${suffix}`]: { address: first + 1, scale: 0.1, unit: "A" },
    [`activePower${suffix}`]: { address: first + 2, ...ACTIVE_POWER },
    [`reactivePower${suffix}`]: { address: first + 3, ...REACTIVE_POWER },
    [`cosPhi${suffix}`]: { address: first + 4, scale: 0.01 },
  } as Record<`${Reading}${Suffix}`, Row>;
}

function toTags<Tags>(rows: Record<keyof Tags, Row>): Tags {
  const tags = Object.entries<Row>(rows).map(([name, row]) => [name, { type: "R", name, access: "read", ...row }]);
  return Object.fromEntries(tags);
}

export const ALE3_TAGS: Ale3Tags = toTags<Ale3Tags>({
  ...SETTINGS,
  faultL1: { address: 17, bit: 0 },
  faultL2: { address: 17, bit: 1 },
  faultL3: { address: 17, bit: 2 },
  // The register holds 0 for tariff 1, and 4 for tariff 2.
  tariff: { address: 19, scale: 0.25, offset: 1 },
  energyT1: { address: 20, ...ENERGY },
  partialEnergyT1: { address: 21, ...PARTIAL_ENERGY },
  energyT2: { address: 22, ...ENERGY },
  partialEnergyT2: { address: 23, ...PARTIAL_ENERGY },
  ...phase("L1", 24),
  ...phase("L2", 29),
  ...phase("L3", 34),
  activePower: { address: 39, ...ACTIVE_POWER },
  reactivePower: { address: 40, ...REACTIVE_POWER },
});

export const ALD1_TAGS: Ald1Tags = toTags<Ald1Tags>({
  ...SETTINGS,
  fault: { address: 17, bit: 0 },
  feedingBack: { address: 19, bit: 2 },
  energyConsumed: { address: 20, ...ENERGY },
  energyFedBack: { address: 21, ...ENERGY },
  ...phase("", 24),
});
