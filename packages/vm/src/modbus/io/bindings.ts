// Ties a PCD's Modbus server and client channels to real sockets and ports.

import { invalidArgument } from "@pcd-sdk/core";
import type { Connection } from "@pcd-sdk/sbus/internal";
import type { Machine } from "../../machine/machine.ts";
import type { NetworkNode } from "../../network/node.ts";
import type { ServeOptions } from "../../station/serve.ts";
import { isBroadcast, type ModbusOutlet, type ModbusPacket } from "../link.ts";
import { partnerTest } from "../partner.ts";
import { encodeFrame, type Frame } from "../protocol/frames.ts";
import { encodeRequest, type Pdu } from "../protocol/pdu.ts";
import { answerRequest } from "../server.ts";
import { type ModbusListener, openModbusListener } from "./listener.ts";
import { Receiver } from "./receiver.ts";
import { type ModbusUrl, parseModbusUrl } from "./url.ts";
import { createWire } from "./wire.ts";

const MAX_START_UP_MS = 10_000;

/** The URL decides the framing, whatever protocol and port the program has asked for. */
export function listenForModbus(
  machine: Machine,
  endpoint: string,
  { readOnly, onError }: ServeOptions,
  isCut: () => boolean = () => false,
): Promise<ModbusListener> {
  const url = parseModbusUrl(endpoint, "server");
  const entrance = { isSerial: url.framing !== "mbap", readOnly };
  const answer = ({ unit, pdu }: Frame): Pdu | undefined =>
    isCut() ? undefined : answerRequest(machine, unit, pdu, entrance);
  return openModbusListener(url, answer, onError);
}

/** A program sets its server up in its first cycle, and the first request must not come before that. */
export function runStartUp(machines: readonly Machine[], time: { advance(ms: number): void }): void {
  const isStarting = ({ state }: Machine): boolean => state.status === "run" && state.cycles === 0;
  for (let ms = 0; ms < MAX_START_UP_MS && machines.some(isStarting); ms++) time.advance(1);
}

/** Sends the requests of a client channel to the endpoint. Returns the function that ends this. */
export async function connectModbus(
  node: NetworkNode,
  channel: number,
  endpoint: string,
): Promise<() => Promise<void>> {
  const url = parseModbusUrl(endpoint, "client");
  const outlet = new RealPartner(node.machine, channel, url);
  if ([...node.modbusOutlets].some((other) => other.name === outlet.name)) {
    throw invalidArgument(`${outlet.name} of ${node.name} is bound twice`);
  }
  await outlet.wire.open();
  node.modbusOutlets.add(outlet);
  return () => {
    node.modbusOutlets.delete(outlet);
    return outlet.close();
  };
}

/** The program does the timing. To it, a failure on the real link is a lost request. */
class RealPartner implements ModbusOutlet {
  readonly name: string;
  readonly precision: number;
  readonly takes: (packet: ModbusPacket) => boolean;
  readonly wire: Connection;
  readonly #machine: Machine;
  readonly #url: ModbusUrl;
  readonly #receiver: Receiver;
  #transaction = 0;
  #awaited: { readonly unit: number; readonly respond: (pdu: Pdu) => void } | undefined;

  constructor(machine: Machine, channel: number, url: ModbusUrl) {
    const { unit, ipAddress } = url.partner;
    const limits = [...(ipAddress === undefined ? [] : [ipAddress]), ...(unit === undefined ? [] : [`unit ${unit}`])];
    this.name = [`Modbus channel ${channel}`, ...limits].join(", ");
    this.precision = limits.length;
    this.takes = partnerTest({ channel, unit, ipAddress });
    this.#machine = machine;
    this.#url = url;
    this.#receiver = new Receiver(url, "answers", (frame) => this.#take(frame));
    this.wire = createWire(url, {
      data: (bytes) => {
        this.#receiver.receive(bytes);
        if (!this.#receiver.isLost) return;
        this.wire.drop();
        this.#receiver.reset();
      },
      lost: () => this.#receiver.reset(),
    });
  }

  send(packet: ModbusPacket, respond: (pdu: Pdu) => void): void {
    const { request } = packet;
    const { framing } = this.#url;
    const transaction = (this.#transaction + 1) & 0xffff;
    this.#transaction = transaction;
    this.#awaited = undefined;
    const write = (): void => {
      // Without transaction numbers, what has come so far could be taken for the answer.
      if (framing !== "mbap") this.#receiver.reset();
      if (!isBroadcast(packet)) this.#awaited = { unit: request.unit, respond };
      this.wire.write(encodeFrame(framing, { transaction, unit: request.unit, pdu: encodeRequest(request) }));
    };
    // A write must not be carried out after the program has given it up.
    const writeIfWanted = (): void => {
      const isWanted = this.#machine.state.system.modbus.channels.some(({ transfer }) => transfer?.request === request);
      if (isWanted && transaction === this.#transaction) write();
    };
    if (this.wire.isOpen) write();
    else this.wire.open().then(writeIfWanted, () => undefined);
  }

  async close(): Promise<void> {
    await this.wire.close();
    this.#receiver.reset();
  }

  #take({ transaction, unit, pdu }: Frame): void {
    const awaited = this.#awaited;
    const fits = this.#url.framing === "mbap" ? transaction === this.#transaction : unit === awaited?.unit;
    if (!awaited || !fits) return;
    this.#awaited = undefined;
    awaited.respond(pdu);
  }
}
