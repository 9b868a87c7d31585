import { FrameReader } from "../protocol/frame-reader.ts";
import { decodeFrame, type Frame } from "../protocol/frames.ts";
import type { ModbusUrl } from "./url.ts";

/** Far more than RTU's 3.5 characters, because USB adapters and serial servers hand bytes over in bursts. */
const MIN_PAUSE_MS = 50;
const PAUSE_BITS = 40;

/** Turns what one socket or port receives into frames. */
export class Receiver {
  readonly #url: ModbusUrl;
  readonly #expects: "requests" | "answers";
  readonly #take: (frame: Frame) => void;
  #reader: FrameReader;
  #pause: NodeJS.Timeout | undefined;
  #pieces = 0;

  constructor(url: ModbusUrl, expects: "requests" | "answers", take: (frame: Frame) => void) {
    this.#url = url;
    this.#expects = expects;
    this.#take = take;
    this.#reader = new FrameReader(url.framing, expects);
  }

  /** No further frame can be found on this connection. */
  get isLost(): boolean {
    return this.#reader.isLost;
  }

  receive(bytes: Uint8Array): void {
    const url = this.#url;
    const frames = url.kind === "udp" ? [decodeFrame(url.framing, [...bytes])] : this.#reader.push(bytes);
    if (url.kind !== "udp" && url.framing === "rtu") this.#awaitPause();
    for (const frame of frames) if (frame) this.#take(frame);
  }

  /** Forgets the start of a frame. */
  reset(): void {
    clearTimeout(this.#pause);
    this.#pieces++;
    this.#reader = new FrameReader(this.#url.framing, this.#expects);
  }

  #awaitPause(): void {
    const url = this.#url;
    const piece = ++this.#pieces;
    const pauseMs = MIN_PAUSE_MS + (url.kind === "serial" ? (1000 * PAUSE_BITS) / url.baud : 0);
    const endFrame = (): void => {
      const frame = piece === this.#pieces ? this.#reader.pause() : undefined;
      if (frame) this.#take(frame);
    };
    clearTimeout(this.#pause);
    // After a busy spell timers run before waiting bytes are read, so those get their turn first.
    this.#pause = setTimeout(() => setImmediate(endFrame), pauseMs);
  }
}
