import { encodeString, invalidArgument, requireInteger, requireType } from "@pcd-sdk/core";
import type { Machine } from "../../machine/machine.ts";
import { MAX_PORT_BYTES, Signal, serviceCharacters } from "./characters.ts";
import { MAX_CHANNEL } from "./link.ts";
import { findChannel, type PortState, portOf } from "./state.ts";

/** The other end of a serial channel in character mode: a terminal, a printer or a meter. */
export interface VirtualSerialPort {
  /** Puts characters on the line. They arrive at the baud rate, once the channel is assigned. Text is Windows-1252. */
  feed(data: Uint8Array | string): void;
  /** Takes what the PCD has sent since the last call. When 65,536 bytes are unread, the older half is dropped. */
  read(): Uint8Array;
  /** The control lines that SICL reads. All are low at first. */
  cts: boolean;
  dsr: boolean;
  dcd: boolean;
  /** The control lines that SOCL drives. */
  readonly rts: boolean;
  readonly dtr: boolean;
}

export class MachinePort implements VirtualSerialPort {
  readonly #machine: Machine;
  readonly #number: number;

  constructor(machine: Machine, channel: number) {
    this.#machine = machine;
    this.#number = requireInteger("The channel", channel, 0, MAX_CHANNEL);
  }

  feed(data: Uint8Array | string): void {
    const bytes = typeof data === "string" ? encodeString(data) : data;
    if (!(bytes instanceof Uint8Array)) throw invalidArgument("A port is fed a string or a Uint8Array");
    const { incoming } = this.#state;
    if (incoming.length + bytes.length > MAX_PORT_BYTES) {
      throw invalidArgument(`At most ${MAX_PORT_BYTES} bytes can wait at a port. Advance the PCD before feeding more`);
    }
    for (const byte of bytes) incoming.push(byte);
    this.#wake();
  }

  read(): Uint8Array {
    return Uint8Array.from(this.#state.sent.splice(0));
  }

  get cts(): boolean {
    return this.#state.inputs[Signal.CTS] === true;
  }

  set cts(high: boolean) {
    this.#drive("CTS", high);
  }

  get dsr(): boolean {
    return this.#state.inputs[Signal.DSR] === true;
  }

  set dsr(high: boolean) {
    this.#drive("DSR", high);
  }

  get dcd(): boolean {
    return this.#state.inputs[Signal.DCD] === true;
  }

  set dcd(high: boolean) {
    this.#drive("DCD", high);
  }

  get rts(): boolean {
    return this.#state.outputs[Signal.RTS] === true;
  }

  get dtr(): boolean {
    return this.#state.outputs[Signal.DTR] === true;
  }

  get #state(): PortState {
    return portOf(this.#machine.state.ports, this.#number);
  }

  #drive(line: "CTS" | "DSR" | "DCD", high: boolean): void {
    requireType(line, high, "boolean");
    this.#state.inputs[Signal[line]] = high;
    this.#wake();
  }

  #wake(): void {
    const channel = findChannel(this.#machine.state.system.channels, this.#number);
    if (channel?.role === "characters") serviceCharacters(this.#machine, channel);
  }
}
