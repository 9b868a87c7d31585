import { MEDIUM_SIZES } from "@pcd-sdk/core";
import * as z from "zod";
import type { CatalogEntry } from "../entries.ts";
import { ADDRESSES_PER_SLOT, MOST_SLOTS } from "../rack/layout.ts";

const upTo = (max: number, min = 0): z.ZodInt => z.int().min(min).max(max);
const size = z.number().positive().optional();
const flag = z.boolean().optional();
const system = z.enum(["PCD2", "PCD3"]);
const slots = upTo(MOST_SLOTS);
const offsets = z
  .array(upTo(ADDRESSES_PER_SLOT - 1))
  .max(ADDRESSES_PER_SLOT)
  .optional();
const currents = z.strictObject({ v5: z.number().min(0).optional(), vPlus: z.number().min(0).optional() });
const ends = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low < high, "The first end must be below the second")
  .optional();

const evidence = z.strictObject({
  basis: z.enum(["pg5-file", "pg5-manual", "vendor", "reseller", "recalled", "user"]),
  source: z.string().optional(),
  doubtful: flag,
});
const topic = evidence.optional();

const common = {
  type: z.string().regex(/^[A-Za-z0-9][\w.-]*$/, "Use letters, digits, dots and hyphens"),
  description: z.string(),
  evidence: z
    .strictObject({
      general: evidence,
      current: topic,
      slots: topic,
      memory: topic,
      media: topic,
      blocks: topic,
      charts: topic,
      ports: topic,
      ranges: topic,
    })
    .default({ general: { basis: "user" } }),
};

const cpu = z.strictObject({
  ...common,
  kind: z.literal("cpu"),
  system,
  slots,
  maxSlots: slots,
  onboardIo: upTo(MEDIUM_SIZES.I).optional(),
  supply: currents,
  limits: z.strictObject({
    flags: upTo(MEDIUM_SIZES.F, 1),
    registers: upTo(MEDIUM_SIZES.R, 1),
    timersAndCounters: upTo(MEDIUM_SIZES.T, 1),
    textsAndDataBlocks: upTo(8192, 1),
    cobs: upTo(32, 1),
    pbs: upTo(1000),
    fbs: upTo(2000),
    sbs: upTo(96),
    steps: upTo(6000),
  }),
  memory: z.strictObject({ programKb: size, ramKb: size, filesKb: size, programInFlash: flag }),
  ports: z.array(z.strictObject({ channel: upTo(255), kind: z.enum(["serial", "profi", "ether"]), name: z.string() })),
  sockets: z.array(z.string()),
  watchdogAddresses: z.array(upTo(MEDIUM_SIZES.O - 1)),
  mediaMapping: z.boolean(),
  pg5Type: upTo(255).optional(),
});

const holder = z.strictObject({
  ...common,
  kind: z.literal("holder"),
  system,
  slots: upTo(MOST_SLOTS, 1),
  supply: currents.optional(),
  endsChain: flag,
});

const rio = z.strictObject({
  ...common,
  kind: z.literal("rio"),
  system,
  slots,
  maxSlots: slots,
  supply: currents,
  network: z.enum(["profi", "ether"]),
});

const range = z.strictObject({
  name: z.string().min(1),
  unit: z.enum(["V", "mA", "°C", "ohm"]),
  span: ends,
  raw: ends,
});
const channels = z
  .strictObject({ count: upTo(ADDRESSES_PER_SLOT, 1), bits: upTo(31, 1), ranges: z.array(range).min(1) })
  .optional();

const ioModule = z.strictObject({
  ...common,
  kind: z.enum(["digital", "analogue", "counting", "communication", "memory"]),
  system: z.enum(["PCD2", "PCD3", "socket"]),
  draw: currents,
  inputs: offsets,
  outputs: offsets,
  analogueInputs: channels,
  analogueOutputs: channels,
  width: upTo(4, 1).optional(),
  onlySlots: z.array(upTo(MOST_SLOTS - 1)).optional(),
  notInRio: flag,
  watchdogSafe: flag,
  takesCard: flag,
});

/** The zod schema of a catalogue entry. */
export const catalogEntrySchema: z.ZodType<CatalogEntry> = z.discriminatedUnion("kind", [cpu, holder, rio, ioModule]);
