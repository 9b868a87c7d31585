import {
  decodeFrame,
  type Frame,
  type Framing,
  MAX_PDU_BYTES,
  MBAP_PREFIX_BYTES,
  RTU_OVERHEAD_BYTES,
} from "./frames.ts";
import { answerLength, type Pdu, requestLength, wordAt } from "./pdu.ts";

const MAX_RTU_BYTES = MAX_PDU_BYTES + RTU_OVERHEAD_BYTES;
/** A colon, two digits for each byte of the unit, the PDU and the LRC, and the line end. */
const MAX_ASCII_BYTES = 1 + 2 * (MAX_PDU_BYTES + 2) + 2;
const COLON = 0x3a;
const LINE_FEED = 0x0a;

/** Finds the frames in a stream of bytes, however it is cut into pieces. What is damaged is dropped. */
export class FrameReader {
  /** An MBAP header has given an impossible length, so no later frame can be found. */
  isLost = false;
  readonly #framing: Framing;
  readonly #lengthOf: (start: Pdu) => number | undefined;
  #bytes: number[] = [];
  /** More bytes than fit an RTU frame have come without a pause, and the first have been dropped. */
  #overran = false;

  constructor(framing: Framing, expects: "requests" | "answers") {
    this.#framing = framing;
    this.#lengthOf = expects === "requests" ? requestLength : answerLength;
  }

  /** The frames that these bytes complete. */
  push(bytes: Iterable<number>): Frame[] {
    const frames: Frame[] = [];
    for (const byte of bytes) {
      if (this.isLost) break;
      this.#bytes.push(byte);
      const frame = this.#endedFrame();
      if (frame) frames.push(frame);
    }
    return frames;
  }

  /**
   * The line has fallen silent, which ends an RTU frame: one whose length could not be foreseen, or a good one that
   * came on the heels of noise or of another station's answer.
   */
  pause(): Frame | undefined {
    if (this.#framing !== "rtu") return undefined;
    const bytes = this.#take();
    const whole = this.#overran ? undefined : decodeFrame("rtu", bytes);
    this.#overran = false;
    if (whole) return whole;
    for (let start = 0; start < bytes.length; start++) {
      const frame = this.#foreseenFrame(bytes.slice(start));
      if (frame) return frame;
    }
    return undefined;
  }

  #endedFrame(): Frame | undefined {
    if (this.#framing === "mbap") return this.#endedMbap();
    return this.#framing === "rtu" ? this.#endedRtu() : this.#endedAscii();
  }

  #endedMbap(): Frame | undefined {
    if (this.#bytes.length < MBAP_PREFIX_BYTES) return undefined;
    const length = wordAt(this.#bytes, 4);
    this.isLost = length > 1 + MAX_PDU_BYTES;
    return this.#bytes.length === MBAP_PREFIX_BYTES + length ? decodeFrame("mbap", this.#take()) : undefined;
  }

  #endedRtu(): Frame | undefined {
    if (this.#bytes.length > MAX_RTU_BYTES) {
      this.#overran = true;
      this.#bytes.shift();
    }
    const frame = this.#overran ? undefined : this.#foreseenFrame(this.#bytes);
    if (frame) this.#take();
    return frame;
  }

  #endedAscii(): Frame | undefined {
    const last = this.#bytes.at(-1);
    if (last === COLON) this.#bytes = [COLON];
    if (last !== LINE_FEED && this.#bytes.length < MAX_ASCII_BYTES) return undefined;
    return decodeFrame("ascii", this.#take());
  }

  /** A serial driver hides the pauses between frames, so the end of a frame is told from its first bytes. */
  #foreseenFrame(bytes: readonly number[]): Frame | undefined {
    const length = this.#lengthOf(bytes.slice(1, 7));
    return length === bytes.length - RTU_OVERHEAD_BYTES ? decodeFrame("rtu", bytes) : undefined;
  }

  #take(): number[] {
    return this.#bytes.splice(0);
  }
}
