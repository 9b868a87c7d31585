import { checkOptions, PcdError } from "@pcd-sdk/core";
import { baseAddress, type CatalogOptions, findEntry } from "@pcd-sdk/device-catalog";
import {
  digestPassword,
  type ProgramChannel,
  type ProgramDevice,
  type ProgramIpNode,
  type ProgramModule,
  type ProgramPassword,
} from "@pcd-sdk/isa";
import { checkDevice } from "../checks/device.ts";
import { getDevice } from "../edit.ts";
import { NOWHERE } from "../finding.ts";
import { CHANNEL_DEFAULTS, type Channel, channelNumber, type EtherChannel } from "../types/channel.ts";
import type { Device, PasswordSettings, RioStation } from "../types/device.ts";
import type { Project } from "../types/project.ts";
import { type FittedModule, fittedModules, mappingsOf } from "./mappings.ts";
import { resolveAnalogue } from "./ranges.ts";
import { lostSymbol } from "./symbols.ts";

/** Options of {@link resolveDevice}. */
export interface ResolveDeviceOptions extends CatalogOptions {
  /** Where the password's variable is looked up, such as `process.env`. Default: nowhere. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

/**
 * The configuration that travels with a device's program, with defaults and catalogue data filled in.
 * Throws `model/invalid-project` if a type or an analogue range is unknown, and `model/password-missing`.
 */
export function resolveDevice(project: Project, name: string, options: ResolveDeviceOptions = {}): ProgramDevice {
  checkOptions(options, ["catalog", "env"]);
  const { catalog } = options;
  const device = getDevice(project, name);
  requireResolvable(project, device, { catalog });
  const fitted = fittedModules(device, { catalog });
  const modulesOf = (rio?: RioStation): ProgramModule[] =>
    fitted
      .filter((module) => module.rio === rio)
      .map(resolveModule)
      .sort((a, b) => a.slot - b.slot);
  const canonical = (type: string): string => findEntry(type, { catalog })?.type ?? type;
  return {
    name: device.name,
    cpu: canonical(device.cpu),
    ...(device.station !== undefined && { station: device.station }),
    modules: modulesOf(),
    channels: (device.channels ?? []).map(resolveChannel),
    ipNodes: ipNodeTable(project, device),
    rioStations: (device.rioStations ?? []).map((rio) => ({
      name: rio.name,
      type: canonical(rio.type),
      address: rio.address,
      modules: modulesOf(rio),
      lostSymbol: lostSymbol(rio),
    })),
    ...(device.password && { password: resolvePassword(device.name, device.password, options) }),
  };
}

/** Without these a module or a channel would be left out in silence. */
function requireResolvable(project: Project, device: Device, options: CatalogOptions): void {
  const diagnostics = checkDevice(device, ["devices", project.devices.indexOf(device)], NOWHERE, options).filter(
    ({ code, path = "" }) =>
      code === "catalog/unknown-type" || (code === "model/invalid-mapping" && path.includes("Ranges")),
  );
  if (diagnostics[0])
    throw new PcdError("model/invalid-project", `${device.name}: ${diagnostics[0].message}`, { diagnostics });
}

function resolveModule(module: FittedModule): ProgramModule {
  const { config, entry } = module;
  return {
    slot: config.slot,
    base: baseAddress(config.slot),
    type: entry.type,
    kind: entry.kind,
    inputs: entry.inputs ?? [],
    outputs: entry.outputs ?? [],
    analogue: [
      ...resolveAnalogue("input", entry.analogueInputs, config.inputRanges),
      ...resolveAnalogue("output", entry.analogueOutputs, config.outputRanges),
    ],
    mappings: mappingsOf(module).map(({ elements: _, ...mapping }) => mapping),
  };
}

function resolveChannel(channel: Channel): ProgramChannel {
  const {
    firstStation = CHANNEL_DEFAULTS.firstStation,
    lastStation = CHANNEL_DEFAULTS.lastStation,
    timeoutMs,
  } = channel.gateway ?? {};
  const gateway = channel.gateway && { gateway: { firstStation, lastStation, ...(timeoutMs ? { timeoutMs } : {}) } };
  const common = {
    channel: channelNumber(channel),
    pgu: channel.pgu ?? true,
    ...gateway,
    ...(channel.network !== undefined && { network: channel.network }),
  };
  switch (channel.kind) {
    case "ether":
      return {
        kind: "ether",
        ...common,
        ipAddress: channel.ipAddress,
        ipNode: channel.ipNode,
        slave: channel.slave ?? true,
      };
    case "profi":
      return {
        kind: "profi",
        ...common,
        address: channel.address,
        baud: channel.baud ?? CHANNEL_DEFAULTS.profiBaud,
        slave: channel.slave ?? true,
      };
    default:
      return {
        kind: channel.kind,
        ...common,
        pgu: common.pgu && !gateway,
        baud: channel.baud ?? CHANNEL_DEFAULTS.baud,
        mode: channel.mode ?? CHANNEL_DEFAULTS.mode,
      };
  }
}

function ipNodeTable(project: Project, device: Device): ProgramIpNode[] {
  const etherChannels = ({ channels = [] }: Device): EtherChannel[] =>
    channels.filter((channel) => channel.kind === "ether");
  const own = etherChannels(device);
  const inProject = project.devices.flatMap((other) =>
    etherChannels(other)
      .filter((server) => other === device || own.some((client) => reaches(client, server)))
      .map(({ ipNode, ipAddress }) => ({
        node: ipNode,
        ipAddress,
        ...(other.station !== undefined && { station: other.station }),
        device: other.name,
      })),
  );
  const outside = (device.ipNodes ?? []).filter(({ node }) => !inProject.some((row) => row.node === node));
  return [...inProject, ...outside].sort((a, b) => a.node - b.node);
}

function reaches(client: EtherChannel, server: EtherChannel): boolean {
  const served = server.serverGroups ?? CHANNEL_DEFAULTS.groups;
  return (
    client.network === server.network &&
    (client.clientGroups ?? CHANNEL_DEFAULTS.groups).some((group) => served.includes(group))
  );
}

function resolvePassword(
  name: string,
  { variable, timeoutMinutes = 1 }: PasswordSettings,
  { env = {} }: ResolveDeviceOptions,
): ProgramPassword {
  const password = env[variable];
  if (typeof password === "string" && password !== "")
    return { digest: digestPassword(name, password), timeoutMinutes };
  throw new PcdError(
    "model/password-missing",
    `${name} has a password: set the environment variable ${variable} to it`,
  );
}
