// Parity and break mode: the line itself marks the start of a request, so frames have no header and no escapes.
import { decodeLatin1, sameBytes } from "@pcd-sdk/core/internal";
import { concat, NO_BYTES } from "../protocol/bytes.ts";
import { requestLength } from "../protocol/codec.ts";
import { ACK_CODES, type Reply, type Telegram } from "../protocol/telegram.ts";
import { ATTRIBUTES, crc16, decodePayload, type Frame, type Framing, withCrc } from "./framing.ts";
import { type DataLength, dataLengthFor, type FrameReader, MAX_FRAME_BYTES } from "./reader.ts";

const ACK = Uint8Array.of(0x06, 0);
const NAK = Uint8Array.of(0x15, 0);

function decodeRequest(frame: Uint8Array): Telegram | undefined {
  return crc16(frame) === 0 ? decodePayload(ATTRIBUTES.request, frame.subarray(0, -2))?.telegram : undefined;
}

/** Until the line is silent, an ACK or NAK may be the start of data. */
function decodeReply(frame: Uint8Array, dataLength: DataLength, isSilent: boolean): Reply | undefined {
  const length = dataLength(frame);
  if (length === 0 || isSilent) {
    if (sameBytes(frame, NAK)) return { kind: "ack", code: ACK_CODES.refused };
    if (sameBytes(frame, ACK) && !length) return { kind: "ack", code: ACK_CODES.done };
  }
  const isWhole = length === undefined ? isSilent : frame.length === length + 2;
  return isWhole && frame.length > 2 && crc16(frame) === 0 ? { kind: "data", data: frame.subarray(0, -2) } : undefined;
}

export const MARKED_FRAMING: Framing = {
  encodeRequest: ({ station, body }) => withCrc([station], body),
  decodeRequest,
  encodeReply: (reply) => (reply.kind === "data" ? withCrc(reply.data) : concat(reply.code === 0 ? ACK : NAK)),
  decodeReply: (frame, telegram) => decodeReply(frame, dataLengthFor(telegram), true),
};

/** The slave's reader. It ignores all that has no mark, such as other stations' answers and its own echo. */
export class MarkedRequestReader implements FrameReader {
  readonly #onFrame: (frame: Frame) => void;
  #bytes = NO_BYTES;

  constructor(onFrame: (frame: Frame) => void) {
    this.#onFrame = onFrame;
  }

  get isReceiving(): boolean {
    return this.#bytes.length > 0;
  }

  push(bytes: Uint8Array, isMarked: boolean): void {
    if (isMarked || this.#bytes.length > MAX_FRAME_BYTES) this.reset();
    if (!isMarked && !this.isReceiving) return;
    this.#bytes = concat(this.#bytes, bytes);
    const length = requestLength(this.#bytes.subarray(1));
    if (length !== undefined && this.#bytes.length >= length + 3) this.#finish(length + 3);
  }

  silence(): void {
    const isUnknown = this.#bytes.length >= 4 && requestLength(this.#bytes.subarray(1)) === undefined;
    if (isUnknown && crc16(this.#bytes) === 0) this.#finish(this.#bytes.length);
  }

  reset(): void {
    this.#bytes = NO_BYTES;
  }

  #finish(length: number): void {
    const telegram = decodeRequest(this.#bytes.subarray(0, length));
    this.reset();
    if (telegram) this.#onFrame({ telegram });
  }
}

const MAX_ECHOES = 8;

/**
 * The master's reader. It always drops a copy of what was sent, because an echoed request has a good CRC and would
 * pass for an answer of its length.
 */
export class MarkedReplyReader implements FrameReader {
  dataLength: DataLength = () => undefined;
  readonly #onFrame: (frame: Frame) => void;
  #bytes = NO_BYTES;
  #echoes: Uint8Array[] = [];

  constructor(onFrame: (frame: Frame) => void) {
    this.#onFrame = onFrame;
  }

  get isReceiving(): boolean {
    return this.#bytes.length > 0;
  }

  expectEcho(frame: Uint8Array): void {
    this.#echoes = [...this.#echoes.slice(1 - MAX_ECHOES), frame];
  }

  push(bytes: Uint8Array): void {
    this.#bytes = concat(this.#bytes, bytes).subarray(-MAX_FRAME_BYTES);
    for (const echo of this.#echoes) {
      const at = decodeLatin1(this.#bytes).indexOf(decodeLatin1(echo));
      if (at < 0) continue;
      this.#bytes = this.#bytes.subarray(at + echo.length);
      this.#echoes = this.#echoes.slice(this.#echoes.indexOf(echo) + 1);
    }
    if (!this.#mayBeEcho()) this.#decode(false);
  }

  silence(): void {
    this.#decode(true);
  }

  reset(): void {
    if (!this.#mayBeEcho()) this.#bytes = NO_BYTES;
  }

  #mayBeEcho(): boolean {
    return this.#echoes.some((echo) => sameBytes(this.#bytes, echo.subarray(0, this.#bytes.length)));
  }

  #decode(isSilent: boolean): void {
    const reply = decodeReply(this.#bytes, this.dataLength, isSilent);
    if (!reply) return;
    this.#bytes = NO_BYTES;
    this.#echoes = [];
    this.#onFrame({ reply });
  }
}
