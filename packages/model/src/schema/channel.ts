import { BAUD_RATES } from "@pcd-sdk/isa";
import * as z from "zod";
import {
  type Channel,
  type EtherChannel,
  type Gateway,
  type IpNode,
  type Modem,
  PROFI_BAUD_RATES,
  type ProfiChannel,
  type SerialChannel,
} from "../types/channel.ts";
import { flag, list, milliseconds, note, object, station, whole, word } from "./fields.ts";

const ipAddress = z.ipv4("Must be an IPv4 address such as 127.0.0.2");
const ipNode = whole(0, 255);
const channel = whole(0, 255).describe("The channel number, as SASI uses it");
const groups = list(whole(0, 31), 32);

export const profibusAddress: z.ZodInt = whole(0, 126);

const common = {
  pgu: flag.describe("The full protocol, with run, stop and download. Default true"),
  network: word.optional().describe("Names the network, where a project has several of one kind"),
  gateway: object<Gateway>({
    firstStation: station.optional(),
    lastStation: station.optional(),
    timeoutMs: milliseconds,
  })
    .optional()
    .describe("Passes telegrams for other stations on to this channel"),
};

const serial = object<SerialChannel>({
  kind: z.enum(["serial", "modem"]),
  channel,
  baud: z.literal(BAUD_RATES).optional(),
  mode: z.enum(["data", "parity", "break"]).optional(),
  timeoutMs: milliseconds,
  tsDelayMs: milliseconds,
  tnDelayMs: milliseconds,
  modem: object<Modem>({ name: note, init: note, reset: note }).optional(),
  ...common,
});

const profi = object<ProfiChannel>({
  kind: z.literal("profi"),
  channel,
  address: profibusAddress.describe("The FDL address"),
  baud: z.literal(PROFI_BAUD_RATES).optional(),
  profile: z.enum(["s-net", "dp"]).optional(),
  slave: flag,
  ...common,
});

const ether = object<EtherChannel>({
  kind: z.literal("ether"),
  channel: channel.optional(),
  ipAddress,
  ipNode: ipNode.describe("The number by which other stations reach this one"),
  subnetMask: ipAddress.optional(),
  router: ipAddress.optional(),
  dhcp: flag,
  slave: flag,
  clientGroups: groups.describe("The network groups whose servers enter this device's IP node table"),
  serverGroups: groups.describe("The network groups that this device serves"),
  ...common,
});

export const channelSchema = z.discriminatedUnion("kind", [serial, profi, ether], {
  error: 'A channel needs a kind: "serial", "modem", "profi" or "ether"',
}) as z.ZodType<Channel>;

export const ipNodeSchema: z.ZodType<IpNode> = object<IpNode>({ node: ipNode, ipAddress, station: station.optional() });
