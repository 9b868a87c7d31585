import { isPcdError, PcdError } from "@pcd-sdk/core";
import { disconnection, openFailure } from "../transport/transport.ts";
import type { SerialMode } from "../transport/url.ts";

/** What a line is opened for. `profi` has 8 data bits with even parity, the S-Bus modes none; all have one stop bit. */
export interface LineUse {
  readonly role: "client" | "server";
  readonly mode: SerialMode | "profi";
  readonly baud: number;
}

/** What an open line reports. */
export interface LineEvents {
  /** `isMarked` says that the first byte had the ninth bit set, or followed a break. */
  data(bytes: Uint8Array, isMarked?: boolean): void;
  /** The line is gone. It will be closed, and opened again. */
  lost(cause: unknown): void;
}

/** An open byte stream. */
export interface Line {
  /** True if it sends and reports the mark of the parity or break mode that it was opened for. */
  readonly canMark?: boolean;
  /** With `isMarked`, the first byte has the ninth bit set or follows a break. Writes never overlap. */
  write(bytes: Uint8Array, isMarked: boolean): Promise<void>;
  close(): Promise<void>;
}

/** A serial port or anything like it, which can be opened again after it was lost. */
export interface LineSource {
  /** For messages. */
  readonly name: string;
  /** True where a line can die unnoticed, as a TCP session does. A client then opens a long silent one anew. */
  readonly canGoSilent?: boolean;
  open(events: LineEvents, use: LineUse): Promise<Line>;
}

interface ConnectionEvents extends LineEvents {
  /** The line is open after a loss, or after it could not be opened. */
  regained?(): void;
}

const REOPEN_MS = 500;

export function isMarkedMode(mode: LineUse["mode"]): boolean {
  return mode === "parity" || mode === "break";
}

export function unsupportedMode(name: string, mode: string, cause: string): PcdError {
  return new PcdError("sbus/unsupported-mode", `${name} cannot run ${mode} mode: ${cause}. Use data mode`);
}

/** A line that comes back: a write opens it at once, and it is tried twice a second meanwhile. */
export class Connection {
  readonly #source: LineSource;
  readonly #use: LineUse;
  readonly #events: ConnectionEvents;
  #line: Line | undefined;
  #opening: Promise<void> | undefined;
  #released: Promise<unknown> = Promise.resolve();
  #writing: Promise<unknown> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;
  #isMissed = false;

  /** `events.lost` gets an `sbus/disconnected` error. */
  constructor(source: LineSource, use: LineUse, events: ConnectionEvents) {
    this.#source = source;
    this.#use = use;
    this.#events = events;
  }

  get isOpen(): boolean {
    return this.#line !== undefined;
  }

  async open(): Promise<void> {
    if (this.#line || this.#isClosed) return;
    this.#opening ??= this.#openLine().finally(() => {
      this.#opening = undefined;
    });
    await this.#opening;
  }

  /** Fails only for what waiting cannot mend, such as a missing driver. */
  async openOrKeepTrying(): Promise<void> {
    try {
      await this.open();
    } catch (error) {
      if (!isPcdError(error, "sbus/open-failed")) throw error;
      this.#reopenLater();
    }
  }

  reopen(): Promise<void> {
    return this.open().catch((error: unknown) => {
      if (!this.#isMissed) this.#reopenLater();
      throw disconnection(this.#source.name, error);
    });
  }

  /** Closes the line without a report, for `reopen` to make a new one. */
  drop(): void {
    this.#release();
  }

  /** Never fails by itself: a failure is the loss of the line. */
  write(bytes: Uint8Array, isMarked = false): void {
    const line = this.#line;
    this.#writing = this.#writing
      .then(() => (line === this.#line ? line?.write(bytes, isMarked) : undefined))
      .catch((error: unknown) => this.#lose(line, error));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#release();
    await this.#opening?.catch(() => undefined);
    await this.#released;
  }

  async #openLine(): Promise<void> {
    // A port stays locked until it has been closed.
    await this.#released;
    const { name } = this.#source;
    const { mode } = this.#use;
    let line: Line | undefined;
    const earlyLosses: unknown[] = [];
    const events: LineEvents = {
      data: (bytes, isMarked) => line && line === this.#line && this.#events.data(bytes, isMarked),
      lost: (cause) => (line ? this.#lose(line, cause) : earlyLosses.push(cause)),
    };
    try {
      line = await this.#source.open(events, this.#use);
    } catch (error) {
      throw openFailure(name, error);
    }
    this.#line = line;
    const lacksMark = isMarkedMode(mode) && !line.canMark;
    if (lacksMark || this.#isClosed || earlyLosses.length > 0) this.#release();
    if (earlyLosses.length > 0) throw openFailure(name, earlyLosses[0]);
    if (lacksMark) throw unsupportedMode(name, mode, "it cannot mark the start of a telegram");
    if (!this.#isMissed || this.#isClosed) return;
    this.#isMissed = false;
    this.#events.regained?.();
  }

  #release(): void {
    const line = this.#line;
    this.#line = undefined;
    this.#writing = Promise.resolve();
    // Closing what is already broken may fail, and there is nothing left to save.
    if (line) this.#released = line.close().catch(() => undefined);
  }

  #lose(line: Line | undefined, cause: unknown): void {
    if (!line || line !== this.#line) return;
    this.#release();
    this.#reopenLater();
    this.#events.lost(disconnection(this.#source.name, cause));
  }

  #reopenLater(): void {
    this.#isMissed = true;
    clearTimeout(this.#timer);
    if (!this.#isClosed) this.#timer = setTimeout(() => this.open().catch(() => this.#reopenLater()), REOPEN_MS);
  }
}
