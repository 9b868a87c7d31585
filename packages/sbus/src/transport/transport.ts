import { isPcdError, PcdError } from "@pcd-sdk/core";
import { messageOf } from "../message-of.ts";
import type { Reply, Telegram } from "../protocol/telegram.ts";

/** What a transport tells the owner of a transfer. */
export interface TransferEvents {
  /** An attempt is going out. `wireMs` is how long it and its answer occupy the wire. */
  sent(wireMs: number): void;
  /**
   * The transport is making sure whom an answer belongs to, and the attempt is to last a timeout and `extraMs` from now.
   * `hasSent` says that a telegram has gone out for that. An owner without this gets every answer unchecked.
   */
  checking?(extraMs: number, hasSent: boolean): void;
  /** An intact reply that belongs to this transfer, as far as the framing can tell. */
  reply(reply: Reply): void;
  fail(error: PcdError): void;
}

/** One request with all its attempts. */
export interface Transfer {
  send(): void;
  /** Whether an answer has begun and is worth waiting for. */
  isReceiving?(): boolean;
  /** What the user can check when no answer has come. */
  advise?(): string;
  /** `isAnswerOwed` says that some attempt got no answer, which may therefore still come. */
  end(isAnswerOwed: boolean): void;
}

/** The master's end of a network. Queue, timeouts and retries are the channel's business. */
export interface Transport {
  /** The most transfers at once. */
  readonly maxWindow: number;
  readonly defaultTimeoutMs: number;
  begin(telegram: Telegram, events: TransferEvents, timeoutMs: number): Transfer;
  close(): Promise<void>;
}

/** Sees all bytes, and all that a transport throws away. */
export interface Monitor {
  bytes(direction: "sent" | "received", bytes: Uint8Array): void;
  discarded(): void;
  /** A line that was lost, absent or silent is there again. */
  regained?(): void;
}

/** Takes a telegram, and calls `respond` now, later or never. */
export type Serve = (telegram: Telegram, respond: (reply: Reply) => void) => void;

/** The slave's end of a network. */
export interface Listening {
  /** The port, where the system chose it. */
  readonly port?: number;
  close(): Promise<void>;
}

/** Matched against the message, because serialport and usb give no error codes. */
const OPEN_ADVICE: readonly (readonly [RegExp, string])[] = [
  [/EADDRINUSE/, "Another program uses this port: stop it, or choose another port"],
  [/EADDRNOTAVAIL/, "Listen on an address of this computer"],
  [/ECONNREFUSED/, "Nothing listens there: check the port, and use udp:// for a PCD's own Ethernet port"],
  [/ENOTFOUND|EAI_AGAIN/, "Check the host name"],
  [/^open error: permission denied/i, "Give this user access to it, on Linux through a udev rule"],
  [/incompatible driver/i, "On Windows the device needs the WinUSB driver"],
  [/No such file|File not found/i, "Check the name of the port, and that the adapter is plugged in"],
  [/Cannot lock|busy|Access denied/i, "Close the program that uses it"],
  [/Permission denied/i, "Give this user access to it, on Linux through the group dialout"],
];

export function openFailure(name: string, cause: unknown): PcdError {
  if (isPcdError(cause)) return cause;
  const reason = messageOf(cause).replace(/^Error:? /, "");
  const advice = OPEN_ADVICE.find(([pattern]) => pattern.test(reason))?.[1];
  return new PcdError("sbus/open-failed", `${name} cannot be opened: ${reason}${advice ? `. ${advice}` : ""}`, {
    cause,
  });
}

export function disconnection(name: string, cause: unknown): PcdError {
  return new PcdError("sbus/disconnected", `${name} is not connected: ${messageOf(cause)}`, { cause });
}
