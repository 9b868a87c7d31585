import type {
  AnyReference,
  AnyTag,
  ElementOf,
  Encoding,
  PcdError,
  RestartKind,
  Tag,
  TagOf,
  Value,
  ValueOf,
} from "@pcd-sdk/core";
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
import type { BindingOptions } from "./binding.ts";
import type { StationInfo } from "./inspecting.ts";
import type { CallOptions, Counters, StationClientOptions } from "./options.ts";
import type { StationEvent, StationState } from "./station-state.ts";
import type { SubscribeOptions, Subscription } from "./subscription.ts";

/** The values of a list of references, each with its own type. */
export type ValuesOf<Refs extends readonly AnyReference[]> = { -readonly [Index in keyof Refs]: ValueOf<Refs[Index]> };

/** A value, or the reason why it could not be read. */
export type ReadResult<Read = Value> =
  | { readonly ok: true; readonly value: Read; readonly error?: undefined }
  | { readonly ok: false; readonly value?: undefined; readonly error: PcdError };

/** The results for a list of references, each with its own type. */
export type ResultsOf<Refs extends readonly AnyReference[]> = {
  -readonly [Index in keyof Refs]: ReadResult<ValueOf<Refs[Index]>>;
};

/** A string is for a text. A range takes one value for all its elements, or one for each. */
export type WriteValue = Value | string | ArrayLike<Value>;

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
  readonly state: StationState;
  /** Hears when the station is connected or lost, when its CPU has another status, and of another program than the pinned one. */
  on(event: "state", listener: (event: StationEvent) => void): this;
  off(event: "state", listener: (event: StationEvent) => void): this;
  /** Another station on the same socket or line, with options of its own; only `readOnly` is inherited. 255 broadcasts. */
  forStation(number: number, options?: StationClientOptions): Client;
  /** The tag behind an address or symbol; for a range, the first with a `count`. Sends nothing. */
  resolve<const Ref extends AnyReference>(reference: Ref): TagOf<Ref>;
  /** A tag for each value of a range or an array symbol, or the one tag of anything else. Sends nothing. */
  resolveAll(reference: AnyReference): AnyTag[];
  /** Replaces both the symbols and the pin. Subscriptions stay open, and look their names up anew. */
  rebind(options: BindingOptions): void;

  /** One value, or the values of a range such as `R 10..19`. */
  read<const Ref extends AnyReference>(reference: Ref, options?: CallOptions): Promise<ValueOf<Ref>>;
  /** `count` values like `first`, or all of a range or an array symbol, in as many telegrams as it takes. */
  readRange<const Ref extends AnyReference>(
    first: Ref,
    count?: number,
    options?: CallOptions,
  ): Promise<ElementOf<Ref>[]>;
  /** The values in the order asked, read in the fewest telegrams. A range gives an array. */
  readMany<const Refs extends readonly AnyReference[]>(
    references: Refs,
    options?: CallOptions,
  ): Promise<ValuesOf<Refs>>;
  /** Like `readMany`, but a reference that fails has its own error. It rejects only when aborted, closed or misused. */
  readEach<const Refs extends readonly AnyReference[]>(
    references: Refs,
    options?: CallOptions,
  ): Promise<ResultsOf<Refs>>;
  /** For a bit or a half of a word, the word is read and written back. */
  write(reference: AnyReference, value: WriteValue, options?: CallOptions): Promise<void>;
  /** Checks all values before the first telegram. On an error, `details.written` counts those acknowledged. */
  writeRange(first: AnyReference, values: ArrayLike<Value>, options?: CallOptions): Promise<void>;
  /** Like `writeRange`, in the order given. Neighbours share a telegram. */
  writeMany(entries: readonly (readonly [AnyReference, WriteValue])[], options?: CallOptions): Promise<void>;
  /** Polls the references until the subscription or the client is closed. */
  subscribe<const Ref extends AnyReference = string>(
    references: readonly Ref[],
    options?: SubscribeOptions,
  ): Subscription<TagOf<Ref> | Tag>;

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
