import { type AddressRange, MEDIUM_SIZES } from "@pcd-sdk/core";
import type { RackCard } from "@pcd-sdk/device-catalog";
import * as z from "zod";
import type {
  BuildSettings,
  Device,
  MediaMap,
  MemorySettings,
  ModuleMapping,
  OnlineSettings,
  PasswordSettings,
  ProgramFile,
  RioStation,
  ScaledRange,
  SlotModule,
} from "../types/device.ts";
import { channelSchema, ipNodeSchema, profibusAddress } from "./channel.ts";
import {
  fileName,
  filePath,
  flag,
  list,
  MOST_FILES,
  milliseconds,
  note,
  object,
  station,
  whole,
  word,
} from "./fields.ts";

const MOST_SLOTS = 64;
const MOST_CHANNELS = 32;

const address = whole(0, MEDIUM_SIZES.R - 1);
const symbolName = z
  .string()
  .regex(/^(?:[\p{L}_][\p{L}\d_]*(?:\.[\p{L}\d_]+)*)?$/u, "Must be a symbol name such as Hall.Door");

const mediaMap = object<MediaMap>({
  type: z.enum(["F", "R"]).optional(),
  address: address.optional().describe("The first address. Default: the linker chooses"),
  symbols: list(symbolName, MOST_CHANNELS).describe("A symbol for each flag or register"),
}).optional();

const ranges = list(
  z.union([word, object<ScaledRange>({ range: word, min: z.int32(), max: z.int32() })]),
  MOST_CHANNELS,
);

const slotModule = object<SlotModule>({
  slot: whole(0, MOST_SLOTS - 1).describe("Counted from 0. The base address is 16 times the slot"),
  type: word.describe("A catalogue type, such as PCD3.E110"),
  card: word.optional(),
  mapping: z
    .union([z.boolean(), object<ModuleMapping>({ inputs: mediaMap, outputs: mediaMap })])
    .optional()
    .describe("Copies the channels to and from flags and registers"),
  inputRanges: ranges.describe("The range of each analogue input, such as 0..10V"),
  outputRanges: ranges.describe("The range of each analogue output"),
  labels: list(z.string(), MOST_CHANNELS).describe("The label's text for each channel"),
});

const holders = list(word, MOST_SLOTS).describe("Expansion holders, in the order of the chain");
const modules = list(slotModule, MOST_SLOTS);

const rioStation = object<RioStation>({
  name: z
    .string()
    .regex(/^[A-Za-z_]\w+$/, "Must be two or more letters, digits or _, since it is part of symbol names"),
  type: word,
  address: profibusAddress,
  holders,
  modules,
});

const range = object<AddressRange>({ first: address, last: address }).optional();

const buildOptions = object<BuildSettings>({
  lastTimer: whole(-1, MEDIUM_SIZES.T - 1)
    .optional()
    .describe("Default 31. Counters follow the timers"),
  timeBaseMs: whole(10, 10_000).multipleOf(10, "Must be a multiple of 10").optional().describe("Default 100"),
  volatileFlags: whole(0, MEDIUM_SIZES.F).optional().describe("Flags below this number are cleared at power-up"),
  dynamicRanges: object<NonNullable<BuildSettings["dynamicRanges"]>>({
    R: range,
    F: range,
    T: range,
    C: range,
    TEXT: range,
    DB: range,
    "RAM TEXT": range,
    "RAM DB": range,
  }).optional(),
  callSequentialBlocks: flag,
  encoding: z.union([z.int().positive(), word]).optional().describe("The code page of sources and texts. Default 1252"),
});

const kilobytes = whole(0, 1_048_576).optional();

/** The zod schema of a device. */
export const deviceSchema: z.ZodType<Device> = object<Device>({
  name: fileName,
  description: note,
  folder: filePath.optional().describe("From the project's folder. Default: the device's name"),
  programVersion: note,
  cpu: word.describe("A catalogue type, such as PCD3.M5540"),
  station: station.optional().describe("The S-Bus station number"),
  files: list(
    z.union([filePath, object<ProgramFile>({ path: filePath, linked: flag, description: note })]),
    MOST_FILES,
  ).describe("The program's files in link order, from the device's folder"),
  memory: object<MemorySettings>({ programKb: kilobytes, extensionKb: kilobytes }).optional(),
  password: object<PasswordSettings>({
    variable: z
      .string()
      .regex(/^PCD_\w+$/, "Must be the name of an environment variable that starts with PCD_")
      .describe("The environment variable that holds the password"),
    timeoutMinutes: whole(1, 255).optional(),
  }).optional(),
  holders,
  modules,
  cards: list(object<RackCard>({ socket: word, type: word }), MOST_CHANNELS).describe(
    "PCD7 cards in the CPU's sockets",
  ),
  channels: list(channelSchema, MOST_CHANNELS),
  ipNodes: list(ipNodeSchema, 256).describe("Ethernet stations outside the project"),
  rioStations: list(rioStation, 126).describe("The Profi-S-IO stations of this master"),
  build: buildOptions.optional(),
  online: object<OnlineSettings>({
    url: z.string().regex(/^[A-Za-z][\w+-]*:/, "Must be a URL such as udp://127.0.0.1:5050?station=10"),
    timeoutMs: milliseconds,
    retries: whole(0, 100).optional(),
  }).optional(),
});
