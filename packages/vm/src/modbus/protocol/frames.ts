// The three envelopes of a PDU: the MBAP header of TCP and UDP, RTU with its CRC, and ASCII with its LRC.
import { bytesOf, type Pdu, wordAt } from "./pdu.ts";

export type Framing = "mbap" | "rtu" | "ascii";

export interface Frame {
  /** Pairs an answer with its request. Only MBAP carries it; elsewhere it is 0. */
  readonly transaction: number;
  readonly unit: number;
  readonly pdu: Pdu;
}

export const MAX_PDU_BYTES = 253;
/** The transaction, the protocol and the length of the rest. */
export const MBAP_PREFIX_BYTES = 6;
/** The unit and the CRC. */
export const RTU_OVERHEAD_BYTES = 3;

const ASCII_FRAME = /^:((?:[\dA-F]{2}){3,255})\r\n$/i;

export function encodeFrame(framing: Framing, { transaction, unit, pdu }: Frame): Uint8Array {
  const body = [unit, ...pdu];
  if (framing === "mbap") return Uint8Array.from([...bytesOf(transaction), 0, 0, ...bytesOf(body.length), ...body]);
  if (framing === "rtu") return Uint8Array.from([...body, ...bytesOf(crcOf(body)).reverse()]);
  const digits = [...body, lrcOf(body)].map((byte) => byte.toString(16).toUpperCase().padStart(2, "0"));
  return Uint8Array.from(`:${digits.join("")}\r\n`, (character) => character.charCodeAt(0));
}

/** Undefined unless the bytes are exactly one good frame. */
export function decodeFrame(framing: Framing, bytes: readonly number[]): Frame | undefined {
  const [unit = 0, ...pdu] = BODIES[framing](bytes) ?? [];
  if (pdu.length < 1 || pdu.length > MAX_PDU_BYTES) return undefined;
  return { transaction: framing === "mbap" ? wordAt(bytes, 0) : 0, unit, pdu };
}

/** The unit and the PDU, if the envelope is in order. A check value makes the sum over itself and its body 0. */
const BODIES: Readonly<Record<Framing, (bytes: readonly number[]) => number[] | undefined>> = {
  mbap(bytes) {
    const isWhole = wordAt(bytes, 2) === 0 && wordAt(bytes, 4) === bytes.length - MBAP_PREFIX_BYTES;
    return isWhole ? bytes.slice(MBAP_PREFIX_BYTES) : undefined;
  },
  rtu: (bytes) => (crcOf(bytes) === 0 ? bytes.slice(0, -2) : undefined),
  ascii(bytes) {
    const [, digits = ""] = ASCII_FRAME.exec(bytes.map((byte) => String.fromCharCode(byte)).join("")) ?? [];
    const decoded = (digits.match(/../g) ?? []).map((pair) => Number.parseInt(pair, 16));
    return lrcOf(decoded) === 0 ? decoded.slice(0, -1) : undefined;
  },
};

function crcOf(bytes: readonly number[]): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc;
}

function lrcOf(bytes: readonly number[]): number {
  return -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}
