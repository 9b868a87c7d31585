import type { Encoding, Reference, RestartKind, Tag, Value, ValueOf } from "@pcd-sdk/core";
import type { Extension } from "../protocol/extension.ts";
import type { ProgramInfo } from "../protocol/identity.ts";
import type {
  CommandName,
  CommandRequest,
  CommandResult,
  Firmware,
  HistoryLine,
  PcdClock,
  StationStatus,
} from "../protocol/messages.ts";
import type { Reply, Telegram } from "../protocol/telegram.ts";
import type { StationInfo } from "./inspecting.ts";
import type { CallOptions, Counters, StationClientOptions } from "./options.ts";
import type { SubscribeOptions, Subscription, SubscriptionItem } from "./subscription.ts";

/** The values of a list of references, each with its own type. */
export type ValuesOf<Refs extends readonly Reference[]> = { -readonly [Index in keyof Refs]: ValueOf<Refs[Index]> };

/** The options for reading and writing texts. */
export interface TextOptions extends CallOptions {
  /** Default Windows-1252. */
  readonly encoding?: Encoding;
}

/**
 * One station. A call resolves only on an answer that was checked against it, and otherwise rejects with a PcdError.
 * A change that was sent but not acknowledged rejects with `sbus/outcome-unknown`.
 */
export interface Client extends AsyncDisposable {
  readonly station: number;
  /** For the whole socket or line. */
  readonly counters: Readonly<Counters>;
  /** Another station on the same socket or line, with options of its own; only `readOnly` is inherited. 255 broadcasts. */
  forStation(number: number, options?: StationClientOptions): Client;
  /** The tag behind an address or symbol. Sends nothing. */
  resolve(reference: Reference): Tag;

  /** One value. */
  read<const Ref extends Reference>(reference: Ref, options?: CallOptions): Promise<ValueOf<Ref>>;
  /** `count` values like `first`, or all of an array symbol, in as many telegrams as it takes. */
  readRange<const Ref extends Reference>(first: Ref, count?: number, options?: CallOptions): Promise<ValueOf<Ref>[]>;
  /** The values in the order asked, read in the fewest telegrams. */
  readMany<const Refs extends readonly Reference[]>(references: Refs, options?: CallOptions): Promise<ValuesOf<Refs>>;
  /** One value. For a bit of a register, the register is read and written back. */
  write(reference: Reference, value: Value, options?: CallOptions): Promise<void>;
  /** Checks all values before the first telegram. On an error, `details.written` counts those acknowledged. */
  writeRange(first: Reference, values: ArrayLike<Value>, options?: CallOptions): Promise<void>;
  /** Like `writeRange`, in the order given. Neighbours share a telegram. */
  writeMany(entries: readonly (readonly [Reference, Value])[], options?: CallOptions): Promise<void>;
  /** Polls the references until the subscription or the client is closed. */
  subscribe(references: readonly (Reference | SubscriptionItem)[], options?: SubscribeOptions): Subscription;

  /** Elements of a data block, as signed words. */
  readDataBlock(db: number, element: number, count: number, options?: CallOptions): Promise<number[]>;
  /** Experimental. */
  writeDataBlock(db: number, element: number, values: ArrayLike<number>, options?: CallOptions): Promise<void>;
  /** Characters of a text, counted from 0. */
  readText(text: number, position: number, count: number, options?: TextOptions): Promise<string>;
  /** Experimental. */
  writeText(text: number, position: number, content: string, options?: TextOptions): Promise<void>;

  /** The status of the CPU that serves the port. */
  readStatus(options?: CallOptions): Promise<StationStatus>;
  /** The CPU type and firmware version. */
  readFirmware(options?: CallOptions): Promise<Firmware>;
  /** The PCD's local time. */
  readClock(options?: CallOptions): Promise<PcdClock>;
  /** Takes `2024-02-14T09:35:10`, or a Date, which is read in the host's time zone. */
  writeClock(time: string | Date, options?: CallOptions): Promise<void>;
  /** Status, firmware, identity and program at once. */
  readInfo(options?: CallOptions): Promise<StationInfo>;
  /** DBX 6, or undefined where the station has none. */
  readProgramInfo(options?: CallOptions): Promise<ProgramInfo | undefined>;
  /** The used lines of the history table. */
  readHistory(options?: CallOptions): Promise<HistoryLine[]>;
  /** Whether the station is this SDK's virtual PCD. It takes one read. */
  isVirtual(options?: CallOptions): Promise<boolean>;

  /** Puts all CPUs in Run. */
  run(options?: CallOptions): Promise<void>;
  /** Puts all CPUs in Stop. */
  stop(options?: CallOptions): Promise<void>;
  /** Never retried. A real PCD may stay in Stop after it. */
  restart(kind: RestartKind, options?: CallOptions): Promise<void>;
  /** Sets a whole medium to 0. */
  clear(media: CommandRequest<"clear">["media"], options?: CallOptions): Promise<void>;
  /** Experimental, and never retried. */
  triggerXob(xob: 17 | 18 | 19, options?: CallOptions): Promise<void>;

  /** Any command of the table, as one telegram. A pinned program is not checked. */
  send<Name extends CommandName>(
    request: CommandRequest<Name> & { readonly command: Name },
    options?: CallOptions,
  ): Promise<CommandResult<Name>>;
  /** A command of the virtual PCD. Any other station gets one read, and the call fails with `sbus/not-virtual`. */
  call<Input, Output>(extension: Extension<Input, Output>, input: Input, options?: CallOptions): Promise<Output>;
  /** Passes on another master's telegram, to the station that it names. A NAK is a reply, and a broadcast has none. */
  forward(telegram: Telegram, options?: CallOptions): Promise<Reply | undefined>;

  /** Closes the socket or line for all its stations. Every open call rejects and every subscription ends. */
  close(): Promise<void>;
}
