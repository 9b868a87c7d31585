import { asBuffer, layout } from "../protocol/bytes.ts";

/** A UDP payload with its two ends. */
export interface Datagram {
  readonly from: string;
  readonly to: string;
  readonly payload: Uint8Array;
}

const ETHERNET = 1;
const ETHERNET_TYPE_OFFSET = 12;
const VLAN_TYPES = [0x8100, 0x88a8];
/** By link type: BSD loopback, raw IP, OpenBSD loopback, Linux cooked, raw IPv4, raw IPv6 and Linux cooked 2. */
const LINK_HEADER_SIZES: Readonly<Record<number, number>> = { 0: 4, 101: 0, 108: 4, 113: 16, 228: 0, 229: 0, 276: 20 };
const UDP = 17;
const IPV4 = layout({ sizes: 1, service: 1, length: 2, id: 2, fragment: 2, hops: 1, protocol: 1 });
const IPV6_SIZE = 40;
const UDP_HEADER = layout({ from: 2, to: 2, length: 2, checksum: 2 });

function linkHeaderSize(packet: Uint8Array, linkType: number): number | undefined {
  if (linkType !== ETHERNET) return LINK_HEADER_SIZES[linkType];
  const buffer = asBuffer(packet);
  let offset = ETHERNET_TYPE_OFFSET;
  while (offset + 2 <= packet.length && VLAN_TYPES.includes(buffer.readUInt16BE(offset))) offset += 4;
  return offset + 2;
}

function formatIpv6(bytes: Uint8Array): string {
  const groups = asBuffer(bytes)
    .toString("hex")
    .replace(/(.{4})(?!$)/g, "$1:");
  return new URL(`udp://[${groups}]`).host;
}

/** The UDP datagram in a captured packet, if it holds a whole one. */
export function datagramIn(packet: Uint8Array, linkType: number): Datagram | undefined {
  const ip = packet.subarray(linkHeaderSize(packet, linkType) ?? packet.length);
  const version = (ip[0] ?? 0) >> 4;
  if (version === 6 && ip.length > IPV6_SIZE && ip[6] === UDP) {
    return udpIn(ip.subarray(IPV6_SIZE), formatIpv6(ip.subarray(8, 24)), formatIpv6(ip.subarray(24, 40)));
  }
  if (version !== 4 || ip.length < 20) return undefined;
  const { sizes, fragment, protocol } = IPV4.read(ip);
  if (protocol !== UDP || (fragment & 0x3fff) !== 0) return undefined;
  return udpIn(ip.subarray(4 * (sizes & 15)), ip.subarray(12, 16).join("."), ip.subarray(16, 20).join("."));
}

function udpIn(bytes: Uint8Array, fromHost: string, toHost: string): Datagram | undefined {
  if (bytes.length < UDP_HEADER.size) return undefined;
  const { from, to, length } = UDP_HEADER.read(bytes);
  return { from: `${fromHost}:${from}`, to: `${toHost}:${to}`, payload: bytes.subarray(UDP_HEADER.size, length) };
}
