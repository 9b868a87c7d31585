import { concat, readUint16 } from "../protocol/bytes.ts";
import type { Reply, Telegram } from "../protocol/telegram.ts";

/** Whole frames of one kind of S-Bus, with no I/O. A damaged frame, or another request's reply, decodes to undefined. */
export interface Framing {
  encodeRequest(telegram: Telegram): Uint8Array;
  decodeRequest(frame: Uint8Array): Telegram | undefined;
  encodeReply(reply: Reply, telegram: Telegram): Uint8Array;
  decodeReply(frame: Uint8Array, telegram: Telegram): Reply | undefined;
}

export const ATTRIBUTES = { request: 0, data: 1, ack: 2 } as const;

/** A request or a reply, as it was found on a wire. */
export type Frame =
  | { readonly telegram: Telegram; readonly reply?: undefined; readonly sequence?: number }
  | { readonly reply: Reply; readonly telegram?: undefined; readonly sequence?: number };

export function replyPayload(reply: Reply): ArrayLike<number> {
  return reply.kind === "data" ? reply.data : [reply.code >> 8, reply.code & 255];
}

/** Reads what follows the attribute, up to the CRC. */
export function decodePayload(
  attribute: number | undefined,
  payload: Uint8Array,
  sequence?: number,
): Frame | undefined {
  const station = payload[0];
  if (station === undefined) return undefined;
  if (attribute === ATTRIBUTES.data) return { reply: { kind: "data", data: payload }, sequence };
  if (attribute === ATTRIBUTES.ack && payload.length === 2) {
    return { reply: { kind: "ack", code: readUint16(payload, 0) }, sequence };
  }
  if (attribute !== ATTRIBUTES.request || payload.length < 2) return undefined;
  return { telegram: { station, body: payload.subarray(1), sequence }, sequence };
}

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
  return crc;
});

/** CRC-16/XMODEM. Over a frame with its CRC it is 0. */
export function crc16(bytes: Uint8Array, length: number = bytes.length): number {
  let crc = 0;
  for (let i = 0; i < length; i++) crc = ((crc << 8) & 0xffff) ^ (CRC_TABLE[(crc >> 8) ^ (bytes[i] ?? 0)] ?? 0);
  return crc;
}

const CRC_SPACE = new Uint8Array(2);

export function withCrc(...parts: readonly ArrayLike<number>[]): Uint8Array {
  const frame = concat(...parts, CRC_SPACE);
  const crc = crc16(frame, frame.length - 2);
  frame[frame.length - 2] = crc >> 8;
  frame[frame.length - 1] = crc;
  return frame;
}
