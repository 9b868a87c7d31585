import { NO_BYTES, readUint16 } from "../protocol/bytes.ts";

interface LinkHeader {
  readonly size: number;
  /** The offset of the Ethernet type. Without one, IP follows. */
  readonly typeAt?: number;
}

const RAW_IP: LinkHeader = { size: 0 };
const LOOPBACK: LinkHeader = { size: 4 };

/** By pcap's link type. Raw IP has had several numbers. */
const LINK_HEADERS: Readonly<Record<number, LinkHeader>> = {
  0: LOOPBACK,
  1: { size: 14, typeAt: 12 },
  12: RAW_IP,
  14: RAW_IP,
  101: RAW_IP,
  108: LOOPBACK,
  // Linux cooked, as `tcpdump -i any` writes it.
  113: { size: 16, typeAt: 14 },
  228: RAW_IP,
  229: RAW_IP,
  276: { size: 20, typeAt: 0 },
};

const IP_TYPES = [0x0800, 0x86dd];
const VLAN_TYPES = [0x8100, 0x88a8, 0x9100, 0x9200, 0x9300];
const VLAN_TAG_SIZE = 4;

/** The IP packet in a captured frame. Empty for another protocol, and undefined for an unknown link type. */
export function ipIn(frame: Uint8Array, linkType: number): Uint8Array | undefined {
  const header = LINK_HEADERS[linkType];
  if (header?.typeAt === undefined) return header && frame.subarray(header.size);
  for (let { size, typeAt } = header; size <= frame.length; size += VLAN_TAG_SIZE) {
    const type = readUint16(frame, typeAt);
    if (IP_TYPES.includes(type)) return frame.subarray(size);
    if (!VLAN_TYPES.includes(type)) break;
    typeAt = size + 2;
  }
  return NO_BYTES;
}
