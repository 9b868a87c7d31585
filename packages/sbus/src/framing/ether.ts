import { layout } from "../protocol/bytes.ts";
import { ATTRIBUTES, crc16, decodePayload, type Frame, type Framing, replyPayload, withCrc } from "./framing.ts";

export const ETHER_PORT = 5050;

const HEADER = layout({ length: 4, version: 1, protocol: 1, sequence: 2, attribute: 1 });
// Saia's PC software sends version 1, and a PCD answers with 0.
const REQUEST_VERSION = 1;
const REPLY_VERSION = 0;

function header(payloadLength: number, version: number, sequence: number, attribute: number): Uint8Array {
  return HEADER.write({ length: HEADER.size + payloadLength + 2, version, protocol: 0, sequence, attribute });
}

/** Whether bytes are the start of a datagram of `size` bytes, intact or not. */
export function hasEtherHeader(start: Uint8Array, size: number): boolean {
  return start.length >= HEADER.size && fitsSize(HEADER.read(start), size);
}

function fitsSize({ length, version, protocol }: ReturnType<typeof HEADER.read>, size: number): boolean {
  return length === size && version <= 1 && protocol === 0;
}

export function decodeDatagram(datagram: Uint8Array): Frame | undefined {
  if (datagram.length < HEADER.size + 2) return undefined;
  const fields = HEADER.read(datagram);
  if (!fitsSize(fields, datagram.length) || crc16(datagram) !== 0) return undefined;
  return decodePayload(fields.attribute, datagram.subarray(HEADER.size, -2), fields.sequence);
}

export const ETHER_FRAMING: Framing = {
  encodeRequest: ({ station, body, sequence = 0 }) =>
    withCrc(header(1 + body.length, REQUEST_VERSION, sequence, ATTRIBUTES.request), [station], body),
  decodeRequest: (frame) => decodeDatagram(frame)?.telegram,
  encodeReply(reply, { sequence = 0 }) {
    const payload = replyPayload(reply);
    return withCrc(header(payload.length, REPLY_VERSION, sequence, ATTRIBUTES[reply.kind]), payload);
  },
  decodeReply(frame, { sequence = 0 }) {
    const decoded = decodeDatagram(frame);
    return decoded?.sequence === sequence ? decoded.reply : undefined;
  },
};
