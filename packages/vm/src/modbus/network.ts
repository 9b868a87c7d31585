import { type Cables, LATENCY_US, type TelegramEvent } from "../network/cables.ts";
import type { FaultModel } from "../network/faults.ts";
import type { NetworkNode } from "../network/node.ts";
import type { Timeline } from "../network/timeline.ts";
import { askSlaves, frameOf, isBroadcast, isSerial, type ModbusLink, type ModbusPacket, wireTimeUs } from "./link.ts";
import { EXCEPTION_BIT, encodeRequest, functionOf, type ModbusRequest, type Pdu } from "./protocol/pdu.ts";
import { answerRequest } from "./server.ts";

/** The channel that Ethernet has in a device whose configuration names none. */
const DEFAULT_ETHER_CHANNEL = 9;

const TABLE_NAMES = {
  coils: "coil",
  discreteInputs: "discrete input",
  holdingRegisters: "holding register",
  inputRegisters: "input register",
} as const;

/** One request, with the way back for its answer. */
interface Exchange {
  readonly sender: NetworkNode;
  readonly packet: ModbusPacket;
  readonly takeAnswer: (pdu: Pdu) => void;
  /** It goes to a real socket or port, which takes its own time for the bytes. */
  readonly isBound: boolean;
}

/** Carries Modbus requests to real partners, scripted slaves and other nodes, in that order, and their answers back. */
export class ModbusCables {
  readonly #nodes: readonly NetworkNode[];
  readonly #timeline: Timeline;
  readonly #faults: FaultModel;
  readonly #observers: Pick<Cables, "hooks">;

  constructor(nodes: readonly NetworkNode[], timeline: Timeline, faults: FaultModel, observers: Pick<Cables, "hooks">) {
    this.#nodes = nodes;
    this.#timeline = timeline;
    this.#faults = faults;
    this.#observers = observers;
  }

  send(sender: NetworkNode, packet: ModbusPacket, sentUs: number, takeAnswer: Exchange["takeAnswer"]): void {
    const isBound = [...sender.modbusOutlets].some((outlet) => outlet.takes(packet));
    const exchange = { sender, packet, takeAnswer, isBound };
    this.#timeline.at(sentUs + LATENCY_US, sender.rank, () =>
      this.#carry(exchange, encodeRequest(packet.request), "request", sender, () => this.#deliver(exchange)),
    );
  }

  #carry(
    { sender, packet, isBound }: Exchange,
    pdu: Pdu,
    direction: TelegramEvent["direction"],
    from: NetworkNode | undefined,
    arrive: () => void,
  ): void {
    const { link, request } = packet;
    const { nowUs } = this.#timeline;
    const delayUs = isCut(sender, link) ? undefined : this.#faults.nextDelayUs();
    if (delayUs !== undefined) {
      this.#timeline.at(nowUs + (isBound ? 0 : wireTimeUs(link, pdu.length)) + delayUs, sender.rank, () => {
        if (!isCut(sender, link)) arrive();
      });
    }
    for (const hook of this.#observers.hooks) {
      hook({
        timeMs: nowUs / 1000,
        ...(from && { from: from.name }),
        cable: cableOf(sender, link),
        protocol: "modbus",
        direction,
        station: request.unit,
        text: direction === "request" ? describeRequest(request) : describeAnswer(request, pdu),
        bytes: frameOf(packet, pdu),
        lost: delayUs === undefined,
      });
    }
  }

  #deliver(exchange: Exchange): void {
    const { sender, packet } = exchange;
    const outlets = [...sender.modbusOutlets].filter((outlet) => outlet.takes(packet));
    const [outlet] = outlets.sort((a, b) => b.precision - a.precision);
    if (outlet && !isBroadcast(packet)) {
      outlet.send(packet, (pdu) => this.#reply(exchange, pdu));
      return;
    }
    for (const each of outlets) each.send(packet, () => undefined);
    const scripted = askSlaves(sender.machine.modbus, packet);
    if (!scripted) this.#askNodes(exchange);
    else if (scripted.pdu) this.#reply(exchange, scripted.pdu, undefined, scripted.delayUs);
  }

  #askNodes(exchange: Exchange): void {
    const { link, request } = exchange.packet;
    for (const node of this.#servers(exchange.sender, exchange.packet)) {
      const pdu = answerRequest(node.machine, request.unit, encodeRequest(request), { isSerial: isSerial(link) });
      if (!pdu) continue;
      this.#reply(exchange, pdu, node);
      return;
    }
  }

  #reply(exchange: Exchange, pdu: Pdu, from?: NetworkNode, delayUs = 0): void {
    this.#timeline.at(this.#timeline.nowUs + LATENCY_US + delayUs, exchange.sender.rank, () =>
      this.#carry(exchange, pdu, "reply", from, () => exchange.takeAnswer(pdu)),
    );
  }

  /** The other nodes whose server hears the request. One without an IP address takes any that no node has. */
  #servers(sender: NetworkNode, { link, ipAddress, request }: ModbusPacket): NetworkNode[] {
    const cable = cableOf(sender, link);
    const hears = (node: NetworkNode): boolean =>
      node !== sender &&
      node.machine.state.system.modbus.servers.some(
        (server) => understands(server, link) && cableOf(node, server) === cable && !isCut(node, server),
      );
    if (isSerial(link)) return this.#nodes.filter(hears);
    const owners = this.#nodes.filter((node) => ethernetOf(node)?.ipAddress === ipAddress);
    if (owners.length > 0) return owners.filter(hears);
    const hasUnit = ({ machine }: NetworkNode): boolean =>
      machine.state.system.modbus.units.some(({ number }) => number === request.unit);
    return this.#nodes.filter((node) => !ethernetOf(node) && hasUnit(node) && hears(node));
  }
}

function ethernetOf({ plc }: NetworkNode): { channel: number; ipAddress: string } | undefined {
  return plc.program.device?.channels?.find((channel) => channel.kind === "ether");
}

/** The device's channel, which for a serial port is the port's number. */
function deviceChannelOf(node: NetworkNode, link: ModbusLink): number {
  return isSerial(link) ? link.port : (ethernetOf(node)?.channel ?? DEFAULT_ETHER_CHANNEL);
}

function cableOf(node: NetworkNode, link: ModbusLink): string {
  return node.cableOf(deviceChannelOf(node, link), { protocol: isSerial(link) ? "data" : "ether" });
}

function isCut(node: NetworkNode, link: ModbusLink): boolean {
  return node.cutChannels.has(deviceChannelOf(node, link));
}

/** A receiver does not look at a second stop bit. */
function understands(server: ModbusLink, client: ModbusLink): boolean {
  if (server.protocol !== client.protocol) return false;
  if (!isSerial(server) || !isSerial(client)) return server.port === client.port;
  return server.baud === client.baud && server.dataBits === client.dataBits && server.parity === client.parity;
}

function describeRequest(request: ModbusRequest): string {
  const { table, writes } = functionOf(request);
  const { address, count } = request;
  const range = count === 1 ? ` ${address}` : `s ${address}..${address + count - 1}`;
  return `${writes ? "write" : "read"} ${TABLE_NAMES[table]}${range}`;
}

function describeAnswer(request: ModbusRequest, [functionCode = 0, second]: Pdu): string {
  if (functionCode & EXCEPTION_BIT) return `exception ${second}`;
  return functionOf(request).writes ? "done" : `${second} ${second === 1 ? "byte" : "bytes"}`;
}
