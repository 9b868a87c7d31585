/** One record of a pcap or pcapng file. */
export interface Packet {
  /** Milliseconds since 1970. */
  readonly time: number | undefined;
  readonly linkType: number;
  readonly bytes: Uint8Array;
}

/** The packets up to the end of the file, or up to the damage. */
export interface PacketFile {
  readonly packets: readonly Packet[];
  readonly isComplete: boolean;
}

interface PcapKind {
  readonly ticksPerMs: number;
  readonly recordSize: number;
}

/** By their magic number. The last is the "modified" format of some routers. */
const PCAP_KINDS = new Map<number, PcapKind>([
  [0xa1b2c3d4, { ticksPerMs: 1e3, recordSize: 16 }],
  [0xa1b23c4d, { ticksPerMs: 1e6, recordSize: 16 }],
  [0xa1b2cd34, { ticksPerMs: 1e3, recordSize: 24 }],
]);
const PCAP_HEADER = 24;

const SECTION_BLOCK = 0x0a0d0d0a;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const INTERFACE_BLOCK = 1;
const OLD_PACKET_BLOCK = 2;
const SIMPLE_PACKET_BLOCK = 3;
const PACKET_BLOCK = 6;
const RESOLUTION_OPTION = 9;

/** Undefined for a file of another kind. */
export function readPackets(bytes: Uint8Array): PacketFile | undefined {
  if (bytes.length < 4) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const isLittle of [true, false]) {
    const kind = PCAP_KINDS.get(view.getUint32(0, isLittle));
    if (kind) return readPcap(bytes, (offset) => view.getUint32(offset, isLittle), kind);
  }
  // A text that starts with empty lines can have the block type, but not the magic.
  const isPcapng = bytes.length >= 12 && [true, false].some((order) => view.getUint32(8, order) === BYTE_ORDER_MAGIC);
  return isPcapng && view.getUint32(0) === SECTION_BLOCK ? readPcapng(bytes, view) : undefined;
}

function readPcap(
  bytes: Uint8Array,
  word: (offset: number) => number,
  { ticksPerMs, recordSize }: PcapKind,
): PacketFile {
  const packets: Packet[] = [];
  let offset = PCAP_HEADER;
  while (offset + recordSize <= bytes.length) {
    const end = offset + recordSize + word(offset + 8);
    if (end > bytes.length) break;
    const time = 1000 * word(offset) + word(offset + 4) / ticksPerMs;
    packets.push({ time, linkType: word(20) & 0xffff, bytes: bytes.subarray(offset + recordSize, end) });
    offset = end;
  }
  return { packets, isComplete: offset === bytes.length };
}

function readPcapng(bytes: Uint8Array, view: DataView): PacketFile {
  const packets: Packet[] = [];
  let interfaces: { linkType: number; ticksPerMs: number }[] = [];
  let isLittle = true;
  let offset = 0;
  const word = (at: number): number => view.getUint32(offset + at, isLittle);
  for (; offset + 12 <= bytes.length; offset += word(4)) {
    if (word(0) === SECTION_BLOCK) {
      isLittle = view.getUint32(offset + 8, true) === BYTE_ORDER_MAGIC;
      interfaces = [];
    }
    const [type, length] = [word(0), word(4)];
    if (length < 12 || offset + length > bytes.length) break;
    const block = bytes.subarray(offset, offset + length - 4);
    if (type === INTERFACE_BLOCK && length >= 20) {
      const options = new DataView(view.buffer, view.byteOffset + offset + 16, length - 20);
      interfaces.push({ linkType: view.getUint16(offset + 8, isLittle), ticksPerMs: resolution(options, isLittle) });
    } else if ((type === PACKET_BLOCK || type === OLD_PACKET_BLOCK) && length >= 32) {
      const index = type === PACKET_BLOCK ? word(8) : view.getUint16(offset + 8, isLittle);
      const { linkType = -1, ticksPerMs = 1e3 } = interfaces[index] ?? {};
      packets.push({
        time: (word(12) * 2 ** 32 + word(16)) / ticksPerMs,
        linkType,
        bytes: block.subarray(28, 28 + word(20)),
      });
    } else if (type === SIMPLE_PACKET_BLOCK) {
      packets.push({ time: undefined, linkType: interfaces[0]?.linkType ?? -1, bytes: block.subarray(12) });
    }
  }
  return { packets, isComplete: offset === bytes.length };
}

function resolution(options: DataView, isLittle: boolean): number {
  for (let at = 0; at + 5 <= options.byteLength; at += 4 + ((options.getUint16(at + 2, isLittle) + 3) & ~3)) {
    if (options.getUint16(at, isLittle) !== RESOLUTION_OPTION) continue;
    const exponent = options.getUint8(at + 4);
    return (exponent & 0x80 ? 2 ** (exponent & 0x7f) : 10 ** exponent) / 1000;
  }
  return 1e3;
}
