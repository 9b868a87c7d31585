import {
  checkOptions,
  decodeValue,
  encodeValue,
  PcdError,
  requireInteger,
  resolveReference,
  type SymbolLookup,
  type Tag,
  tagField,
  type Value,
} from "@pcd-sdk/core";
import { encodeAnswer, tryDecodeRequest } from "../protocol/codec.ts";
import type { CommandRequest } from "../protocol/messages.ts";
import { ACK_CODES, BROADCAST, expectsReply, type Reply, type Telegram } from "../protocol/telegram.ts";
import type { Station } from "../station/station.ts";
import { encodeMeterType, READ_METER_TYPE } from "./meter-type.ts";
import { getMeter, METER_MAX_WORDS, type Meter } from "./meters.ts";

/** The options of {@link createVirtualMeter}. */
export interface VirtualMeterOptions {
  /** 0 to 254. Default 1. */
  readonly station?: number;
  /** The first values, by the names of the tags. Without them the meter is at 230 V, with no load. */
  readonly values?: Readonly<Record<string, Value>>;
}

/** An energy meter with no I/O, for `openListener`. Its values change only when they are written. */
export interface VirtualMeter extends Station {
  /** By a tag's name, or a register's address. */
  read(reference: string): Value;
  /** Also what a master cannot write. */
  write(reference: string, value: Value): void;
}

/** What follows a meter's type in its order number, with MID approval. */
const VARIANTS: Readonly<Record<string, string>> = { ALE3: "10C3A00", ALD1: "00A3A00" };
const IDLE_VALUES: Readonly<Record<string, number>> = {
  firmwareVersion: 1.1,
  hardwareVersion: 1.1,
  baud: 9600,
  voltage: 230,
  cosPhi: 1,
};
const REGISTER_COUNT = 1;

/** A meter for tests, by the name that {@link getMeter} takes. Like a real one, it ignores all but register commands. */
export function createVirtualMeter(name: string, options: VirtualMeterOptions = {}): VirtualMeter {
  checkOptions(options, { station: "number", values: "object" });
  const meter = new RegisterMeter(getMeter(name));
  meter.write("station", requireInteger("station", options.station ?? 1, 0, BROADCAST - 1));
  for (const [reference, value] of Object.entries(options.values ?? {})) meter.write(reference, value);
  return meter;
}

class RegisterMeter implements VirtualMeter {
  readonly #meter: Meter;
  readonly #registers: Int32Array;

  constructor(meter: Meter) {
    this.#meter = meter;
    this.#registers = new Int32Array(1 + Math.max(...Object.values(meter.tags).map(({ address }) => address)));
    this.#registers[REGISTER_COUNT] = this.#registers.length;
    this.#registers.set(encodeMeterType(meter.type + VARIANTS[meter.name]), READ_METER_TYPE.address);
    for (const name of Object.keys(meter.tags)) {
      const value = IDLE_VALUES[name.replace(/L\d$/, "")];
      if (value !== undefined) this.write(name, value);
    }
  }

  get station(): number {
    return Number(this.read("station"));
  }

  read(reference: string): Value {
    const tag = this.#resolve(reference);
    return decodeValue(tag, this.#registers, tag.address);
  }

  write(reference: string, value: Value): void {
    const tag = this.#resolve(reference);
    const [raw = 0] = encodeValue({ ...tag, min: undefined, max: undefined }, value);
    const { mask, shift } = tagField(tag);
    this.#registers[tag.address] = ((this.#registers[tag.address] ?? 0) & ~mask) | ((raw << shift) & mask);
  }

  answer(telegram: Telegram): Reply | undefined {
    if (telegram.station !== this.station && telegram.station !== BROADCAST) return undefined;
    const request = tryDecodeRequest(telegram.body);
    if ((request?.command !== "readMedia" && request?.command !== "writeMedia") || request.type !== "R")
      return undefined;
    const result = request.command === "readMedia" ? this.#readRegisters(request) : this.#writeRegister(request);
    this.write("requestFailed", !result);
    if (!expectsReply(telegram)) return undefined;
    return result
      ? encodeAnswer<"readMedia" | "writeMedia">(request, result)
      : { kind: "ack", code: ACK_CODES.refused };
  }

  #readRegisters({ address, count }: CommandRequest<"readMedia">): number[] | false {
    const end = address + count;
    return count <= METER_MAX_WORDS && end <= this.#registers.length && [...this.#registers.subarray(address, end)];
  }

  /** Of the values that a register may take, only those within its tag's limits are known to work. */
  #writeRegister({ address, values }: CommandRequest<"writeMedia">): boolean {
    const tag = Object.values(this.#meter.tags).find((each) => each.address === address);
    if (tag?.access !== "read-write" || values.length !== 1) return false;
    const value = Number(decodeValue(tag, values));
    if (value < (tag.min ?? value) || value > (tag.max ?? value)) return false;
    this.#registers.set(values, address);
    return true;
  }

  #resolve(reference: string): Tag {
    const tag = resolveReference(reference, this.#meter.clientOptions.symbols as SymbolLookup);
    if (tag.type === "R" && tag.address < this.#registers.length) return tag;
    throw new PcdError("core/invalid-address", `An ${this.#meter.name} has only R 0..${this.#registers.length - 1}`);
  }
}
