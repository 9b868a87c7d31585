import {
  checkOptions,
  decodeString,
  type Encoding,
  encodeString,
  invalidArgument,
  PcdError,
  type Reference,
  type RestartKind,
  requireArray,
  requireBytes,
  requireInteger,
  requireRange,
  resolveReference,
  type Tag,
  tagWidth,
  type Value,
  type ValueOf,
} from "@pcd-sdk/core";
import { concat, encodeWords } from "../protocol/bytes.ts";
import { createClock } from "../protocol/clock.ts";
import { encodeRequest } from "../protocol/codec.ts";
import { MAX_BYTES } from "../protocol/commands/definition.ts";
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
import type { Client, TextOptions, ValuesOf } from "./client-interface.ts";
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
import { readInParts, readMany, readRange } from "./reading.ts";
import { Session } from "./session.ts";
import type { SubscribeOptions, Subscription, SubscriptionItem } from "./subscription.ts";
import { planWrites } from "./writing.ts";

/** Element and character positions are 16 bits on the wire. */
const BLOCK_POSITIONS = 0x10000;

export class StationClient implements Client {
  readonly #session: Session;
  readonly #operations: Operations;

  constructor(session: Session) {
    this.#session = session;
    this.#operations = new Operations(session);
  }

  get station(): number {
    return this.#session.station;
  }

  get counters(): Readonly<Counters> {
    return this.#session.channel.counters;
  }

  forStation(number: number, options: StationClientOptions = {}): Client {
    checkOptions(options, STATION_CLIENT_OPTION_TYPES);
    const { channel, window, settings } = this.#session;
    const own = stationSettings({ ...options, readOnly: settings.readOnly || options.readOnly });
    return new StationClient(new Session(channel, requireInteger("The station", number, 0, BROADCAST), own, window));
  }

  resolve(reference: Reference): Tag {
    return resolveReference(reference, this.#session.settings.symbols);
  }

  async read<const Ref extends Reference>(reference: Ref, options: CallOptions = {}): Promise<ValueOf<Ref>> {
    const [value] = await this.readRange(reference, 1, options);
    return value as ValueOf<Ref>;
  }

  async readRange<const Ref extends Reference>(
    first: Ref,
    count?: number,
    options: CallOptions = {},
  ): Promise<ValueOf<Ref>[]> {
    const tag = this.resolve(first);
    const length = checkExtent(tag, count ?? tag.count ?? 1);
    const values = await this.#operations.read(() => readRange(this.#session, tag, length, options), options);
    return values as ValueOf<Ref>[];
  }

  async readMany<const Refs extends readonly Reference[]>(
    references: Refs,
    options: CallOptions = {},
  ): Promise<ValuesOf<Refs>> {
    const tags = Array.from(requireArray("The references", references), (reference) => this.resolve(reference));
    return (await this.#operations.read(() => readMany(this.#session, tags, options), options)) as ValuesOf<Refs>;
  }

  write(reference: Reference, value: Value, options: CallOptions = {}): Promise<void> {
    return this.writeMany([[reference, value]], options);
  }

  async writeRange(first: Reference, values: ArrayLike<Value>, options: CallOptions = {}): Promise<void> {
    const tag = this.resolve(first);
    checkExtent(tag, requireList(values).length);
    const element = (i: number): Tag => (i === 0 ? tag : { ...tag, address: tag.address + i * tagWidth(tag) });
    const entries = Array.from(values, (value, i) => [element(i), value] as const);
    return this.#operations.write(planWrites(this.#session, entries), options);
  }

  async writeMany(entries: readonly (readonly [Reference, Value])[], options: CallOptions = {}): Promise<void> {
    const resolved = Array.from(requireArray("The entries", entries), (entry) => {
      requireArray("An entry", entry);
      return [this.resolve(entry[0]), entry[1]] as const;
    });
    return this.#operations.write(planWrites(this.#session, resolved), options);
  }

  subscribe(references: readonly (Reference | SubscriptionItem)[], options: SubscribeOptions = {}): Subscription {
    return startPolling(this.#session, this.#operations, references, options);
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
    const steps = inParts(words.length, this.#session.settings.maxWriteWords, (start, end) => ({
      request: { command: "writeDataBlock", db, element: element + start, values: words.slice(start, end) } as const,
      carries: end - start,
    }));
    return this.#operations.write(steps, options);
  }

  async readText(text: number, position: number, count: number, options: TextOptions = {}): Promise<string> {
    checkBlockExtent(position, count);
    const read = (offset: number, part: number): Promise<Uint8Array> =>
      this.#session.send({ command: "readText", text, position: position + offset, count: part }, options);
    const parts = await this.#operations.read(() => readInParts(this.#session, count, MAX_BYTES, read), options);
    return decodeString(concat(...parts), options.encoding);
  }

  async writeText(text: number, position: number, content: string, options: TextOptions = {}): Promise<void> {
    const bytes = encodeText(content, options?.encoding);
    checkBlockExtent(position, bytes.length);
    const steps = inParts(bytes.length, MAX_BYTES, (start, end) => ({
      request: { command: "writeText", text, position: position + start, bytes: bytes.subarray(start, end) } as const,
      carries: end - start,
    }));
    return this.#operations.write(steps, options);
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

function checkExtent(tag: Tag, count: number): number {
  requireInteger("The count", count, 0, Number.MAX_SAFE_INTEGER);
  requireRange(tag, count * tagWidth(tag));
  if (tag.count === undefined || count <= tag.count) return count;
  throw new PcdError("core/invalid-address", `${tag.name ?? "The tag"} has ${tag.count} element(s), not ${count}`);
}

function checkBlockExtent(first: number, count: number): void {
  requireInteger(
    "The count",
    count,
    0,
    BLOCK_POSITIONS - requireInteger("The position", first, 0, BLOCK_POSITIONS - 1),
  );
}

function requireList<Item>(values: ArrayLike<Item>): ArrayLike<Item> {
  if (Array.isArray(values) || (ArrayBuffer.isView(values) && "length" in values)) return values;
  throw invalidArgument("The values must be an array");
}

function encodeText(content: string, encoding: Encoding | undefined): Uint8Array {
  if (typeof content === "string") return encodeString(content, encoding);
  throw invalidArgument("The content must be a string");
}

function inParts<Part>(length: number, most: number, make: (start: number, end: number) => Part): Part[] {
  return Array.from({ length: Math.ceil(length / most) }, (_, i) => make(i * most, Math.min(length, (i + 1) * most)));
}
