import { bytes } from "./plant.ts";

const hex16 = (value) => value.toString(16).padStart(4, "0");

/** An IPv4 packet in hex, with a UDP datagram between two `host:port`. Its checksums are left at zero. */
export function udpPacket(from, to, payload) {
  const [source, target] = [from, to].map((end) => end.split(/[.:]/).map(Number));
  const hosts = Buffer.from([...source.slice(0, 4), ...target.slice(0, 4)]).toString("hex");
  const length = 8 + payload.length / 2;
  return `4500${hex16(20 + length)}0000000040110000${hosts}${[source[4], target[4], length, 0].map(hex16).join("")}${payload}`;
}

/** A big-endian pcap file of frames in hex. */
export function pcapFile(linkType, frames, snapshotLength = 65_535) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
  const records = frames.map(bytes).flatMap((frame, i) => {
    const kept = frame.subarray(0, snapshotLength);
    return [words(1_700_000_000 + i, 0, kept.length, frame.length), kept];
  });
  return Buffer.concat([words(0xa1b2c3d4, 0x20004, 0, 0, snapshotLength, linkType), ...records]);
}
