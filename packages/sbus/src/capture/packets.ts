import { parseIpAddress, toHex } from "@pcd-sdk/core/internal";
import { layout } from "../protocol/bytes.ts";

/** A UDP payload with its two ends, each as `host:port`. */
export interface Datagram {
  readonly from: string;
  readonly to: string;
  readonly payload: Uint8Array;
  /** As it was sent. The capture has less of a first fragment, and of a packet cut to the snapshot length. */
  readonly length: number;
}

const UDP = 17;
const IPV4 = layout({ sizes: 1, service: 1, length: 2, id: 2, fragment: 2, hops: 1, protocol: 1 });
const FRAGMENT_OFFSET = 0x1fff;
const IPV6_SIZE = 40;
/** Hop-by-hop, routing and destination options. */
const IPV6_EXTENSIONS: readonly unknown[] = [0, 43, 60];
const UDP_HEADER = layout({ from: 2, to: 2, length: 2, checksum: 2 });

function formatIpv6(bytes: Uint8Array): string {
  const groups = toHex(bytes).replace(/(.{4})(?!$)/g, "$1:");
  return new URL(`udp://[${groups}]`).host;
}

/** The UDP datagram that starts in an IP packet. */
export function datagramIn(ip: Uint8Array): Datagram | undefined {
  const version = (ip[0] ?? 0) >> 4;
  if (version === 6 && ip.length > IPV6_SIZE) return datagramInIpv6(ip);
  if (version !== 4 || ip.length < 20) return undefined;
  const { sizes, fragment, protocol } = IPV4.read(ip);
  if (protocol !== UDP || (fragment & FRAGMENT_OFFSET) !== 0) return undefined;
  return udpIn(ip.subarray(4 * (sizes & 15)), ip.subarray(12, 16).join("."), ip.subarray(16, 20).join("."));
}

function datagramInIpv6(ip: Uint8Array): Datagram | undefined {
  let protocol = ip[6];
  let offset = IPV6_SIZE;
  while (IPV6_EXTENSIONS.includes(protocol)) {
    protocol = ip[offset];
    offset += 8 * (1 + (ip[offset + 1] ?? 0));
  }
  if (protocol !== UDP) return undefined;
  return udpIn(ip.subarray(offset), formatIpv6(ip.subarray(8, 24)), formatIpv6(ip.subarray(24, 40)));
}

function udpIn(bytes: Uint8Array, fromHost: string, toHost: string): Datagram | undefined {
  if (bytes.length < UDP_HEADER.size) return undefined;
  const { from, to, length } = UDP_HEADER.read(bytes);
  const payload = bytes.subarray(UDP_HEADER.size, length);
  return { from: `${fromHost}:${from}`, to: `${toHost}:${to}`, payload, length: length - UDP_HEADER.size };
}

/** Whether what was sent to one `host:port` may have reached another as a broadcast. A capture has no net masks. */
export function mayReach(to: string, other: string): boolean {
  const [address, host] = [to, other].map((end) => end.slice(0, end.lastIndexOf(":"))) as [string, string];
  if (to.slice(address.length) !== other.slice(host.length)) return false;
  if (address.startsWith("[")) return address.startsWith("[ff");
  const [target = 0, member = 0] = [address, host].map((text) => (parseIpAddress(text) ?? 0) >>> 0);
  const hostBits = (target ^ (target + 1)) >>> 1;
  const isMulticast = target >>> 28 === 14;
  return isMulticast || hostBits >= 255 || (hostBits >= 3 && (member | hostBits) >>> 0 === target);
}
