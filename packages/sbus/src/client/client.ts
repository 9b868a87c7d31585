import {
  type AnyReference,
  type AnyTag,
  checkOptions,
  decodeString,
  type ElementOf,
  type Encoding,
  encodeString,
  invalidArgument,
  listElements,
  type RestartKind,
  requireBytes,
  requireInteger,
  requireOneOf,
  requireType,
  resolveSelection,
  resolveTag,
  type Tag,
  type TagOf,
  type Value,
  type ValueOf,
} from "@pcd-sdk/core";
import { encodeWords } from "../protocol/bytes.ts";
import { createClock } from "../protocol/clock.ts";
import { encodeRequest } from "../protocol/codec.ts";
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
import { BROADCAST, type Reply, type Telegram } from "../protocol/telegram.ts";
import { type Binding, type BindingOptions, toBinding } from "./binding.ts";
import type { Client, ResultsOf, TextOptions, ValuesOf, WriteValue } from "./client-interface.ts";
import { readHistory, readInfo, readProgramInfo, type StationInfo } from "./inspecting.ts";
import { Operations } from "./operations.ts";
import {
  type CallOptions,
  type Counters,
  STATION_CLIENT_OPTION_TYPES,
  type StationClientOptions,
  stationSettings,
} from "./options.ts";
import { startPolling } from "./polling.ts";
import { readInParts, readTextBytes } from "./reading.ts";
import { Session } from "./session.ts";
import type { StationEvent, StationState } from "./station-state.ts";
import type { SubscribeOptions, Subscription } from "./subscription.ts";
import { requireList, ValueAccess } from "./values.ts";
import { planBlockWords, planTextBytes } from "./writing.ts";

/** Element and character positions are 16 bits on the wire. */
const BLOCK_POSITIONS = 0x10000;

export class StationClient implements Client {
  readonly #session: Session;
  readonly #operations: Operations;
  readonly #values: ValueAccess;

  constructor(session: Session, binding: Binding) {
    this.#session = session;
    this.#operations = new Operations(session, binding);
    this.#values = new ValueAccess(session, this.#operations);
  }

  get station(): number {
    return this.#session.station;
  }

  get counters(): Readonly<Counters> {
    return { ...this.#session.channel.counters };
  }

  get state(): StationState {
    const { connection, status } = this.#session.health.state;
    return status ? { connection, status } : { connection };
  }

  on(event: "state", listener: (event: StationEvent) => void): this {
    requireOneOf("The event", event, ["state"]);
    requireType("The listener", listener, "function");
    this.#session.health.state.listeners.add(listener);
    return this;
  }

  off(event: "state", listener: (event: StationEvent) => void): this {
    requireOneOf("The event", event, ["state"]);
    this.#session.health.state.listeners.delete(listener);
    return this;
  }

  forStation(number: number, options: StationClientOptions = {}): Client {
    checkOptions(options, STATION_CLIENT_OPTION_TYPES);
    const { channel, settings } = this.#session;
    const own = stationSettings({ ...options, readOnly: settings.readOnly || options.readOnly });
    const binding = toBinding(options);
    return new StationClient(new Session(channel, requireInteger("The station", number, 0, BROADCAST), own), binding);
  }

  resolve<const Ref extends AnyReference>(reference: Ref): TagOf<Ref> {
    return resolveTag(reference, this.#operations.binding.symbols) as TagOf<Ref>;
  }

  resolveAll(reference: AnyReference): AnyTag[] {
    return listElements(resolveSelection(reference, this.#operations.binding.symbols));
  }

  rebind(options: BindingOptions): void {
    checkOptions(options, { symbols: "object", program: "object" });
    this.#operations.rebind(toBinding(options));
  }

  read<const Ref extends AnyReference>(reference: Ref, options: CallOptions = {}): Promise<ValueOf<Ref>> {
    return this.#values.read(reference, options) as Promise<ValueOf<Ref>>;
  }

  async readRange<const Ref extends AnyReference>(
    first: Ref,
    count?: number,
    options: CallOptions = {},
  ): Promise<ElementOf<Ref>[]> {
    return (await this.#values.readRange(first, count ?? undefined, options)) as ElementOf<Ref>[];
  }

  readMany<const Refs extends readonly AnyReference[]>(
    references: Refs,
    options: CallOptions = {},
  ): Promise<ValuesOf<Refs>> {
    return this.#values.readMany(references, options) as Promise<ValuesOf<Refs>>;
  }

  readEach<const Refs extends readonly AnyReference[]>(
    references: Refs,
    options: CallOptions = {},
  ): Promise<ResultsOf<Refs>> {
    return this.#values.readEach(references, options) as Promise<ResultsOf<Refs>>;
  }

  write(reference: AnyReference, value: WriteValue, options: CallOptions = {}): Promise<void> {
    return this.writeMany([[reference, value]], options);
  }

  async writeRange(first: AnyReference, values: ArrayLike<Value>, options: CallOptions = {}): Promise<void> {
    return this.#values.writeRange(first, values, options);
  }

  async writeMany(entries: readonly (readonly [AnyReference, WriteValue])[], options: CallOptions = {}): Promise<void> {
    return this.#values.writeMany(entries, options);
  }

  subscribe<const Ref extends AnyReference = string>(
    references: readonly Ref[],
    options: SubscribeOptions = {},
  ): Subscription<TagOf<Ref> | Tag> {
    return startPolling(this.#session, this.#operations, references, options) as Subscription<TagOf<Ref> | Tag>;
  }

  async readDataBlock(db: number, element: number, count: number, options: CallOptions = {}): Promise<number[]> {
    checkBlockExtent(element, count);
    const session = this.#session;
    const read = (offset: number, part: number): Promise<readonly number[]> =>
      session.send({ command: "readDataBlock", db, element: element + offset, count: part }, options);
    return (
      await this.#operations.read(() => readInParts(session, count, session.settings.maxWords, read), options)
    ).flat();
  }

  async writeDataBlock(
    db: number,
    element: number,
    values: ArrayLike<number>,
    options: CallOptions = {},
  ): Promise<void> {
    checkBlockExtent(element, requireList(values).length);
    const words = Array.from(values);
    encodeWords(words);
    return this.#operations.write(planBlockWords(this.#session, db, element, words), options);
  }

  async readText(text: number, position: number, count: number, options: TextOptions = {}): Promise<string> {
    const { encoding, ...call } = checkTextOptions(options);
    checkBlockExtent(position, count);
    const read = (): Promise<Uint8Array> => readTextBytes(this.#session, { text, position, count }, call);
    return decodeString(await this.#operations.read(read, call), encoding);
  }

  async writeText(text: number, position: number, content: string, options: TextOptions = {}): Promise<void> {
    const { encoding, ...call } = checkTextOptions(options);
    const bytes = encodeText(content, encoding);
    checkBlockExtent(position, bytes.length);
    return this.#operations.write(planTextBytes(text, position, bytes), call);
  }

  readStatus(options?: CallOptions): Promise<StationStatus> {
    return this.send({ command: "readStatus", cpu: "own" }, options);
  }

  readFirmware(options?: CallOptions): Promise<Firmware> {
    return this.send({ command: "readFirmware" }, options);
  }

  readClock(options?: CallOptions): Promise<PcdClock> {
    return this.send({ command: "readClock" }, options);
  }

  async writeClock(time: string | Date, options?: CallOptions): Promise<void> {
    await this.send({ command: "writeClock", clock: createClock(time) }, options);
  }

  async readInfo(options: CallOptions = {}): Promise<StationInfo> {
    return this.#operations.run(() => readInfo(this.#session, options), options);
  }

  async readProgramInfo(options: CallOptions = {}): Promise<ProgramInfo | undefined> {
    return this.#operations.run(() => readProgramInfo(this.#session, options), options);
  }

  async readHistory(options: CallOptions = {}): Promise<HistoryLine[]> {
    return this.#operations.run(() => readHistory(this.#session, options), options);
  }

  async isVirtual(options: CallOptions = {}): Promise<boolean> {
    return this.#operations.run(() => this.#session.isVirtual(options), options);
  }

  async run(options?: CallOptions): Promise<void> {
    await this.send({ command: "run", cpu: "all" }, options);
  }

  async stop(options?: CallOptions): Promise<void> {
    await this.send({ command: "stop", cpu: "all" }, options);
  }

  async restart(kind: RestartKind, options?: CallOptions): Promise<void> {
    await this.send({ command: "restart", mode: kind, cpu: "all" }, options);
  }

  async clear(media: CommandRequest<"clear">["media"], options?: CallOptions): Promise<void> {
    await this.send({ command: "clear", media }, options);
  }

  async triggerXob(xob: 17 | 18 | 19, options?: CallOptions): Promise<void> {
    await this.send({ command: "triggerXob", xob }, options);
  }

  async send<Name extends CommandName>(
    request: CommandRequest<Name> & { readonly command: Name },
    options: CallOptions = {},
  ): Promise<CommandResult<Name>> {
    encodeRequest(request as CommandRequest);
    const holdsBack = this.#session.needsIdentity(request as CommandRequest);
    return this.#operations.run(() => this.#session.send<Name>(request, options), options, holdsBack);
  }

  async call<Input, Output>(
    extension: Extension<Input, Output>,
    input: Input,
    options: CallOptions = {},
  ): Promise<Output> {
    return this.#operations.run(() => this.#session.call(extension, input, options), options, true);
  }

  async forward(telegram: Telegram, options: CallOptions = {}): Promise<Reply | undefined> {
    requireInteger("The station", telegram?.station, 0, BROADCAST);
    requireInteger("The length of the body", requireBytes("The body", telegram.body).length, 1, 65_000);
    return this.#operations.run(() => this.#session.forward(telegram, options), options);
  }

  close(): Promise<void> {
    return this.#session.channel.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

function checkTextOptions(options: TextOptions): TextOptions {
  requireType("The options", options, "object");
  checkOptions(options, ["encoding", "signal", "priority"]);
  return options;
}

function checkBlockExtent(first: number, count: number): void {
  requireInteger(
    "The count",
    count,
    0,
    BLOCK_POSITIONS - requireInteger("The position", first, 0, BLOCK_POSITIONS - 1),
  );
}

function encodeText(content: string, encoding: Encoding | undefined): Uint8Array {
  if (typeof content === "string") return encodeString(content, encoding);
  throw invalidArgument("The content must be a string");
}
