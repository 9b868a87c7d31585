/** Every station executes a request for this number, and none answers. */
export const BROADCAST = 255;
/** The most registers, timers, counters or DB elements in one telegram. @internal */
export const MAX_WORDS = 32;
/** The most inputs, outputs or flags in one telegram. @internal */
export const MAX_BITS = 128;

/** The codes of an ACK or NAK. */
export const ACK_CODES = { done: 0, refused: 1, password: 2, reducedProtocol: 3, portInUse: 4 } as const;

/** A request as every transport carries it. */
export interface Telegram {
  readonly station: number;
  /** The command code and its parameters. */
  readonly body: Uint8Array;
  /** Where the framing has one. */
  readonly sequence?: number;
}

/** An answer as every transport carries it. It names neither station nor command. Code 0 is an ACK, others a NAK. */
export type Reply =
  | { readonly kind: "data"; readonly data: Uint8Array }
  | { readonly kind: "ack"; readonly code: number };

/** What answers telegrams on a listener: a station, a gateway or your own. No reply is silence. */
export interface Responder {
  answer(telegram: Telegram): Reply | undefined | Promise<Reply | undefined>;
}

/** What a command does to the station. A `trigger` does harm when it is executed twice, so it is never retried. */
export type Effect = "read" | "write" | "trigger";

const READ_STATION_NUMBER = 0x1d;

/** The question for the station number is the one broadcast that is answered. */
export function expectsReply({ station, body }: Telegram): boolean {
  return station !== BROADCAST || body[0] === READ_STATION_NUMBER;
}
