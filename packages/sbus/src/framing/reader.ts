import { answerForm, tryDecodeRequest } from "../protocol/codec.ts";
import type { CommandRequest } from "../protocol/messages.ts";
import type { Telegram } from "../protocol/telegram.ts";

/** Twice the longest telegram that a count byte allows. */
export const MAX_FRAME_BYTES = 528;

/** The least length of an answer's data that starts so, or undefined where only a pause can tell its end. */
export type DataLength = (start: Uint8Array) => number | undefined;

/** Cuts frames out of serial bytes, however they were split or joined. */
export interface FrameReader {
  readonly isReceiving: boolean;
  /** `isMarked` says that the first byte had the ninth bit set, or followed a break. */
  push(bytes: Uint8Array, isMarked: boolean): void;
  /** The line has paused. This ends a frame of unknown length, and never throws one away. */
  silence(): void;
  reset(): void;
}

/** 0 where the answer is an ACK. */
export function dataLengthFor({ body }: Telegram): DataLength {
  return dataLengthOf(tryDecodeRequest(body));
}

export function dataLengthOf(request: CommandRequest | undefined): DataLength {
  return (start) => request && (answerForm(request)?.length(start, request) ?? 0);
}
