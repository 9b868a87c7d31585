import type { JsonPath } from "@pcd-sdk/core";
import { type Claim, type Finding, findRepeats } from "../finding.ts";
import type { Channel } from "../types/channel.ts";
import type { Device } from "../types/device.ts";
import type { Project } from "../types/project.ts";

interface AddressClaim extends Claim {
  readonly what: string;
  readonly owner: string;
}

/** Station numbers, IP addresses, IP nodes and Profibus addresses: each once on a network. */
export function networkFindings({ devices }: Project): Finding[] {
  const describe = ({ what, owner }: AddressClaim, first: AddressClaim): string =>
    `${what} of ${owner} is already that of ${first.owner}`;
  const claims = devices.map((device, index) => claimsOf(device, ["devices", index]));
  const shared = findRepeats(claims.flat(), "model/duplicate-address", describe);
  // Two devices that meet on several networks clash on each.
  const once = new Map(shared.map((finding) => [finding.path.join(), finding]));
  const holders = new Map(claims.flat().map((held) => [held.key, held]));
  return [...once.values(), ...devices.flatMap((device, index) => nodeFindings(device, ["devices", index], holders))];
}

function claim(network: string | undefined, what: string, owner: string, path: JsonPath): AddressClaim {
  return { key: `${network ?? ""}\n${what}`, what, owner, path };
}

function claimsOf({ name, station, channels = [], rioStations = [] }: Device, path: JsonPath): AddressClaim[] {
  const networks = channels.length > 0 ? [...new Set(channels.map(({ network }) => network))] : [undefined];
  const profi = channels.find((channel) => channel.kind === "profi");
  // Without a Profi-S-Bus channel, the RIO stations are on a cable of their own.
  const rioNetwork = profi ? profi.network : `\n${name}`;
  return [
    ...(station === undefined
      ? []
      : networks.map((network) => claim(network, `Station ${station}`, name, [...path, "station"]))),
    ...channels.flatMap((channel, index) => channelClaims(channel, name, [...path, "channels", index])),
    ...rioStations.map((rio, index) =>
      claim(rioNetwork, `Profibus address ${rio.address}`, rio.name, [...path, "rioStations", index, "address"]),
    ),
  ];
}

function channelClaims(channel: Channel, owner: string, path: JsonPath): AddressClaim[] {
  if (channel.kind === "profi")
    return [claim(channel.network, `Profibus address ${channel.address}`, owner, [...path, "address"])];
  if (channel.kind !== "ether") return [];
  const node = claim(channel.network, `IP node ${channel.ipNode}`, owner, [...path, "ipNode"]);
  return channel.dhcp
    ? [node]
    : [claim(channel.network, `IP address ${channel.ipAddress}`, owner, [...path, "ipAddress"]), node];
}

/** Several devices may list the same outside station, but none may give a node of the project another address. */
function nodeFindings(
  { ipNodes = [], channels = [] }: Device,
  parent: JsonPath,
  holders: ReadonlyMap<string, AddressClaim>,
): Finding[] {
  const network = channels.find((channel) => channel.kind === "ether")?.network;
  const holderOf = (what: string): AddressClaim | undefined => holders.get(claim(network, what, "", []).key);
  const rows = ipNodes.map((row, index) => ({
    ...row,
    key: `${row.node}`,
    path: [...parent, "ipNodes", index, "node"],
  }));
  const taken = rows.flatMap(({ node, ipAddress, path }): Finding[] => {
    const holder = holderOf(`IP node ${node}`);
    if (!holder || holder.owner === holderOf(`IP address ${ipAddress}`)?.owner) return [];
    return [
      {
        code: "model/duplicate-address",
        path,
        message: `IP node ${node} is already that of ${holder.owner}`,
        other: holder.path,
      },
    ];
  });
  return [...findRepeats(rows, "model/duplicate-address", ({ node }) => `IP node ${node} is listed twice`), ...taken];
}
