import { concat } from "../protocol/bytes.ts";
import { requestLength } from "../protocol/codec.ts";
import { ATTRIBUTES, crc16, decodePayload, type Frame, type Framing, replyPayload, withCrc } from "./framing.ts";
import { type DataLength, dataLengthFor, type FrameReader, MAX_FRAME_BYTES } from "./reader.ts";

export const START = 0xb5;
export const ESCAPE = 0xc5;
const SECURE_REQUEST = 0x10;
const SECURE_REPLY = 0x11;

function escapeFrame(frame: ArrayLike<number>): number[] {
  const bytes = [START];
  for (let i = 1; i < frame.length; i++) {
    const byte = frame[i] ?? 0;
    if (byte === START || byte === ESCAPE) bytes.push(ESCAPE, byte === START ? 0 : 1);
    else bytes.push(byte);
  }
  return bytes;
}

/** With a sequence, the telegram gets the header of secure data mode. */
function encodeFrame(attribute: number, payload: ArrayLike<number>, sequence: number | undefined): Uint8Array {
  const frame = withCrc([START, attribute], payload);
  const kind = attribute === ATTRIBUTES.request ? SECURE_REQUEST : SECURE_REPLY;
  const header = sequence === undefined ? [] : escapeFrame([START, kind, frame.length & 255, sequence & 255]);
  return concat(header, escapeFrame(frame));
}

/** Finds plain and secure frames in a stream. A bare B5 always starts a frame, so it needs no pause to resynchronise. */
export class DataModeReader implements FrameReader {
  dataLength: DataLength = () => undefined;
  readonly #onFrame: (frame: Frame | undefined) => void;
  readonly #readsAnyLength: boolean;
  readonly #frame = new Uint8Array(MAX_FRAME_BYTES);
  #length = 0;
  #isEscaped = false;
  #header: { readonly kind: number; readonly sequence: number } | undefined;

  /**
   * `onFrame` gets undefined for a damaged frame. With `readsAnyLength` it also gets intact data of another length than
   * `dataLength` gives, such as a late answer, as soon as the next frame or a pause has ended it.
   */
  constructor(onFrame: (frame: Frame | undefined) => void, readsAnyLength = false) {
    this.#readsAnyLength = readsAnyLength;
    this.#onFrame = onFrame;
  }

  get isReceiving(): boolean {
    return this.#length > 0;
  }

  push(bytes: Uint8Array): void {
    for (const byte of bytes) {
      if (byte === START) this.#start();
      else if (this.#length > 0) this.#unescape(byte);
    }
  }

  silence(): void {
    if (this.#length <= 4) return;
    const expected = this.#expectedLength();
    if (expected === undefined ? this.#isWhole : this.#mayHaveAnyLength && this.#length >= expected) this.#finish();
  }

  reset(): void {
    this.#length = 0;
    this.#isEscaped = false;
    this.#header = undefined;
  }

  get #isWhole(): boolean {
    return this.#length > 4 && crc16(this.#frame, this.#length) === 0;
  }

  get #mayHaveAnyLength(): boolean {
    return this.#readsAnyLength && this.#frame[1] === ATTRIBUTES.data;
  }

  #start(): void {
    if (this.#mayHaveAnyLength && this.#isWhole) this.#finish();
    this.silence();
    const [, kind = 0, , sequence = 0] = this.#frame;
    const isHeader = this.#length === 4 && !this.#isEscaped && (kind === SECURE_REQUEST || kind === SECURE_REPLY);
    if (this.#length > 0 && !isHeader) this.#onFrame(undefined);
    this.reset();
    if (isHeader) this.#header = { kind, sequence };
    this.#frame[this.#length++] = START;
  }

  #unescape(byte: number): void {
    if (!this.#isEscaped && byte === ESCAPE) {
      this.#isEscaped = true;
    } else if ((this.#isEscaped && byte > 1) || this.#length === MAX_FRAME_BYTES) {
      this.reset();
      this.#onFrame(undefined);
    } else {
      this.#frame[this.#length++] = this.#isEscaped ? (byte === 0 ? START : ESCAPE) : byte;
      this.#isEscaped = false;
      if (this.#length > 4) this.#finishIfComplete();
    }
  }

  #finishIfComplete(): void {
    const expected = this.#expectedLength() ?? Number.POSITIVE_INFINITY;
    if (this.#mayHaveAnyLength ? this.#length === expected && this.#isWhole : this.#length >= expected) this.#finish();
  }

  #expectedLength(): number | undefined {
    const attribute = this.#frame[1];
    if (attribute === ATTRIBUTES.ack) return 6;
    const isRequest = attribute === ATTRIBUTES.request;
    const headLength = isRequest ? 3 : 2;
    const length = (isRequest ? requestLength : this.dataLength)(this.#frame.subarray(headLength, this.#length));
    return length === undefined ? undefined : headLength + length + 2;
  }

  #finish(): void {
    const bytes = this.#frame.slice(0, this.#length);
    const header = this.#header;
    this.reset();
    const fitsHeader = !header || (header.kind === SECURE_REQUEST) === (bytes[1] === ATTRIBUTES.request);
    const isIntact = fitsHeader && crc16(bytes) === 0;
    this.#onFrame(isIntact ? decodePayload(bytes[1], bytes.subarray(2, -2), header?.sequence) : undefined);
  }
}

function decodeWhole(bytes: Uint8Array, dataLength: DataLength): Frame | undefined {
  const frames: (Frame | undefined)[] = [];
  const reader = new DataModeReader((frame) => frames.push(frame));
  reader.dataLength = dataLength;
  reader.push(bytes);
  reader.silence();
  return frames.length === 1 ? frames[0] : undefined;
}

/** Either mode reads both forms, and replies in the form of the request. */
function dataModeFraming(isSecure: boolean): Framing {
  return {
    encodeRequest: ({ station, body, sequence = 0 }) =>
      encodeFrame(ATTRIBUTES.request, concat([station], body), isSecure ? sequence : undefined),
    decodeRequest: (bytes) => decodeWhole(bytes, () => undefined)?.telegram,
    encodeReply: (reply, { sequence }) => encodeFrame(ATTRIBUTES[reply.kind], replyPayload(reply), sequence),
    decodeReply(bytes, telegram) {
      const frame = decodeWhole(bytes, dataLengthFor(telegram));
      const isForAnother = frame?.sequence !== undefined && frame.sequence !== ((telegram.sequence ?? 0) & 255);
      return isForAnother ? undefined : frame?.reply;
    },
  };
}

export const DATA_FRAMING: Framing = dataModeFraming(false);
export const SECURE_FRAMING: Framing = dataModeFraming(true);
