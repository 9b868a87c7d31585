import { concat, NO_BYTES } from "../protocol/bytes.ts";

export const FDL_BROADCAST = 127;
/** What is left of the longest frame after addresses, control byte and two SAPs. */
export const MAX_FDL_DATA = 244;

/** Frame control bytes. Ours carry no frame count: the sequence inside tells a repetition. */
export const CONTROL = {
  isRequest: 0x40,
  sendWithoutAck: 0x44,
  status: 0x49,
  sendAndRequest: 0x6c,
  passiveStation: 0x00,
  masterNotReady: 0x10,
  masterReady: 0x20,
  masterInRing: 0x30,
  sapNotActive: 0x03,
  data: 0x08,
} as const;

export interface FdlMessage {
  readonly kind: "message";
  readonly to: number;
  readonly from: number;
  readonly control: number;
  readonly toSap?: number;
  readonly fromSap?: number;
  readonly data: Uint8Array;
}

export type FdlFrame =
  | FdlMessage
  | { readonly kind: "token"; readonly to: number; readonly from: number }
  | { readonly kind: "short-ack" };

const NO_DATA = 0x10;
const VARIABLE = 0x68;
const EIGHT_BYTES = 0xa2;
const TOKEN = 0xdc;
const SHORT_ACK = 0xe5;
const END = 0x16;
const HAS_SAP = 0x80;
const FIXED_LENGTHS: Readonly<Record<number, number>> = { [NO_DATA]: 6, [EIGHT_BYTES]: 14, [TOKEN]: 3, [SHORT_ACK]: 1 };

function checksum(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => sum + byte, 0) & 255;
}

export function encodeFdl(frame: FdlFrame): Uint8Array {
  if (frame.kind === "short-ack") return concat([SHORT_ACK]);
  if (frame.kind === "token") return concat([TOKEN, frame.to, frame.from]);
  const { to, from, control, toSap, fromSap, data } = frame;
  const flagged = (address: number, sap?: number): number => (sap === undefined ? address : address | HAS_SAP);
  const saps = [toSap, fromSap].filter((sap) => sap !== undefined);
  const inner = concat([flagged(to, toSap), flagged(from, fromSap), control], saps, data);
  const head = inner.length === 3 ? [NO_DATA] : [VARIABLE, inner.length, inner.length, VARIABLE];
  return concat(head, inner, [checksum(inner), END]);
}

/** The least length of the frame that starts so, or undefined if none does. */
function frameLength([start = 0, length, repeated, again]: Uint8Array): number | undefined {
  if (start !== VARIABLE) return FIXED_LENGTHS[start];
  if (length === undefined || again === undefined) return 4;
  return length === repeated && again === VARIABLE && length >= 4 && length <= 249 ? length + 6 : undefined;
}

export function decodeFdl(bytes: Uint8Array): FdlFrame | undefined {
  const [start, second = 0, third = 0] = bytes;
  if (bytes.length !== frameLength(bytes)) return undefined;
  if (start === SHORT_ACK) return { kind: "short-ack" };
  if (start === TOKEN)
    return second < FDL_BROADCAST && third < FDL_BROADCAST ? { kind: "token", to: second, from: third } : undefined;
  const inner = bytes.subarray(start === VARIABLE ? 4 : 1, -2);
  if (bytes.at(-1) !== END || bytes.at(-2) !== checksum(inner)) return undefined;
  const [to = 0, from = 0, control = 0] = inner;
  let offset = 3;
  const sapOf = (address: number): number | undefined => (address & HAS_SAP ? (inner[offset++] ?? 0) & 63 : undefined);
  const saps = { toSap: sapOf(to), fromSap: sapOf(from) };
  if (offset > inner.length) return undefined;
  return { kind: "message", to: to & 127, from: from & 127, control, ...saps, data: inner.subarray(offset) };
}

export function isRequest({ control }: FdlMessage): boolean {
  return (control & CONTROL.isRequest) !== 0;
}

/** The function codes of high priority, each with that of low priority: SDA, SDN and SRD. */
const LOW_PRIORITY: Readonly<Record<number, number>> = { 5: 3, 6: 4, 13: 12 };

/** Whether a request is of the same service as `control`, whatever its frame count and priority. */
export function isService(message: FdlMessage, control: number): boolean {
  const code = message.control & 15;
  return isRequest(message) && (LOW_PRIORITY[code] ?? code) === (control & 15);
}

export function emptyAnswer(request: FdlMessage, control: number): FdlMessage {
  return { kind: "message", to: request.from, from: request.to, control, data: NO_BYTES };
}

/** Tokens have no checksum, so after damage nothing is believed until the line has paused. */
export class FdlReader {
  readonly #pauseMs: number;
  #bytes = NO_BYTES;
  #isLost = false;
  #heardAt = 0;

  constructor(pauseMs: number) {
    this.#pauseMs = pauseMs;
  }

  push(bytes: Uint8Array, nowMs: number): FdlFrame[] {
    const hasPaused = nowMs - this.#heardAt >= this.#pauseMs;
    this.#heardAt = nowMs;
    if (this.#isLost && !hasPaused) return [];
    this.#isLost = false;
    this.#bytes = concat(hasPaused ? NO_BYTES : this.#bytes, bytes);
    const frames: FdlFrame[] = [];
    while (this.#bytes.length > 0 && !this.#isLost) {
      const length = frameLength(this.#bytes) ?? 0;
      if (length > this.#bytes.length) break;
      const frame = decodeFdl(this.#bytes.subarray(0, length));
      this.#bytes = this.#bytes.subarray(length);
      if (frame) frames.push(frame);
      else this.#isLost = true;
    }
    return frames;
  }
}
