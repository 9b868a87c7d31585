import { DataModeReader } from "../framing/data-mode.ts";
import type { Frame } from "../framing/framing.ts";
import { FRAMINGS } from "../framing/framings.ts";
import { MarkedRequestReader } from "../framing/marked-mode.ts";
import type { FrameReader } from "../framing/reader.ts";
import type { Telegram } from "../protocol/telegram.ts";
import type { Serve } from "../transport/transport.ts";
import { isMarkedMode } from "./line.ts";
import type { LineTiming } from "./timing.ts";

/** The slave's end of a byte stream. */
export interface StreamServer {
  data(bytes: Uint8Array, isMarked?: boolean): void;
  /** Forgets what is under way. It can be used again afterwards. */
  reset(): void;
}

export function serveStream(timing: LineTiming, serve: Serve, write: (frame: Uint8Array) => void): StreamServer {
  let latest: Telegram | undefined;
  let silence: NodeJS.Timeout | undefined;
  let turnaround: NodeJS.Timeout | undefined;

  function onFrame(frame: Frame | undefined): void {
    const telegram = frame?.telegram;
    if (!telegram) return;
    // The master has moved on, and would take a reply to its earlier request for the reply to this one.
    clearTimeout(turnaround);
    latest = telegram;
    serve(telegram, (reply) => {
      if (latest !== telegram) return;
      const bytes = FRAMINGS[timing.mode].encodeReply(reply, telegram);
      if (timing.turnaroundMs === 0) write(bytes);
      else turnaround = setTimeout(write, timing.turnaroundMs, bytes);
    });
  }

  const reader: FrameReader = new (isMarkedMode(timing.mode) ? MarkedRequestReader : DataModeReader)(onFrame);
  return {
    data(bytes, isMarked = false) {
      reader.push(bytes, isMarked);
      clearTimeout(silence);
      if (reader.isReceiving) silence = setTimeout(() => reader.silence(), timing.silenceMs);
    },
    reset() {
      latest = undefined;
      reader.reset();
      clearTimeout(silence);
      clearTimeout(turnaround);
    },
  };
}
