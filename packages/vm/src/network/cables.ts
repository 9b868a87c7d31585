import { orUndefined } from "@pcd-sdk/core/internal";
import type { ProgramChannel } from "@pcd-sdk/isa";
import { ACK_CODES, BROADCAST, type Framing, formatRequest, type Reply, type Telegram } from "@pcd-sdk/sbus";
import {
  defaultTimeoutMs,
  framingOf,
  type Link,
  linkOf,
  MAX_FDL_ADDRESS,
  type Packet,
  wireTimeUs,
} from "./channels/link.ts";
import type { FaultModel } from "./faults.ts";
import { changesSomething, type Entrance, type NetworkNode, type Respond, requestIn, type SlavePort } from "./node.ts";
import type { Timeline } from "./timeline.ts";

/** A telegram as it is put on a cable. */
export interface TelegramEvent {
  readonly timeMs: number;
  /** The name of the device that sends it. Absent for an answer that comes from outside the network or from a scripted slave. */
  readonly from?: string;
  /** The name of the network, or else `ether`, `profi` or `serial`. */
  readonly cable: string;
  /** Absent for S-Bus. */
  readonly protocol?: "modbus";
  readonly direction: "request" | "reply";
  /** The station or Modbus unit that is asked, or that answers. */
  readonly station: number;
  /** Such as `read R 20..23`, `ACK` or `4 bytes`. */
  readonly text: string;
  /** The whole frame. */
  readonly bytes: Uint8Array;
  /** It will not arrive, by chance or because the sender's cable is cut. */
  readonly lost: boolean;
}

/** The time that a PCD takes to get a telegram out. No PCD can affect another one sooner than this. */
export const LATENCY_US = 500;
/** A telegram that gateways pass round in a circle ends here. */
const MAX_GATEWAYS = 4;

/** One request, with the way back for its answer. */
interface Exchange {
  readonly sender: NetworkNode;
  readonly packet: Packet;
  readonly telegram: Telegram;
  readonly cable: string;
  readonly gateways: number;
  readonly takeReply: (frame: Uint8Array) => void;
}

/** Carries frames between the nodes, and through their gateways. */
export class Cables {
  hooks: readonly ((event: TelegramEvent) => void)[] = [];
  readonly #nodes: readonly NetworkNode[];
  readonly #timeline: Timeline;
  readonly #faults: FaultModel;

  constructor(nodes: readonly NetworkNode[], timeline: Timeline, faults: FaultModel) {
    this.#nodes = nodes;
    this.#timeline = timeline;
    this.#faults = faults;
  }

  send(sender: NetworkNode, packet: Packet, sentUs: number, takeReply: Exchange["takeReply"], gateways = 0): void {
    const telegram = framingOf(packet.link, packet.to).decodeRequest(packet.bytes);
    if (!telegram) return;
    const cable = sender.cableOf(packet.channel, packet.link);
    const exchange = { sender, packet, telegram, cable, gateways, takeReply };
    this.#timeline.at(sentUs + LATENCY_US, sender.rank, () =>
      this.#carry(exchange, packet.bytes, { from: sender }, () => this.#deliver(exchange)),
    );
  }

  /** Has the node answer a telegram, or pass it on as a gateway. */
  enter(node: NetworkNode, telegram: Telegram, entrance: Entrance, respond: Respond, gateways = 0): void {
    const reply = node.answer(telegram, entrance);
    const onward = reply || gateways >= MAX_GATEWAYS ? [] : node.gatewaysFor(telegram.station, entrance);
    if (reply) respond(reply);
    else if (!entrance.readOnly || !changesSomething(telegram)) {
      for (const channel of onward) this.#forward(node, channel, telegram, respond, gateways + 1);
    } else if (onward.length > 0 && telegram.station !== BROADCAST) respond({ kind: "ack", code: ACK_CODES.refused });
  }

  #carry(
    exchange: Exchange,
    bytes: Uint8Array,
    origin: { from?: NetworkNode; reply?: Reply },
    arrive: () => void,
  ): void {
    const { sender, packet, telegram, cable } = exchange;
    const { nowUs } = this.#timeline;
    const isCut = (): boolean => sender.cutChannels.has(packet.channel);
    const delayUs = isCut() ? undefined : this.#faults.nextDelayUs();
    if (delayUs !== undefined) {
      this.#timeline.at(nowUs + wireTimeUs(packet.link, bytes.length) + delayUs, sender.rank, () => {
        if (!isCut()) arrive();
      });
    }
    for (const hook of this.hooks) {
      hook({
        timeMs: nowUs / 1000,
        ...(origin.from && { from: origin.from.name }),
        cable,
        direction: origin.reply ? "reply" : "request",
        station: telegram.station,
        text: describe(telegram, origin.reply),
        bytes: Uint8Array.from(bytes),
        lost: delayUs === undefined,
      });
    }
  }

  #deliver(exchange: Exchange): void {
    const { sender, packet, telegram, gateways } = exchange;
    const isBroadcast = telegram.station === BROADCAST;
    const outlets = [...sender.outlets].filter(({ channel }) => channel === packet.channel);
    const outlet =
      outlets.find(({ station }) => station === telegram.station) ??
      outlets.find(({ station }) => station === undefined);
    for (const chosen of isBroadcast ? outlets : outlet ? [outlet] : []) {
      chosen.send(telegram, (reply) => this.#reply(exchange, reply));
    }
    if (outlet && !isBroadcast) return;
    for (const [node, port] of this.#listeners(sender, packet.channel, packet.link)) {
      if (!isAddressed(exchange, node, port)) continue;
      this.enter(node, telegram, port, (reply) => this.#reply(exchange, reply, node), gateways);
    }
  }

  #reply(exchange: Exchange, reply: Reply, from?: NetworkNode): void {
    const { sender, packet, telegram, takeReply } = exchange;
    const frame = framingOf(packet.link, packet.to).encodeReply(reply, telegram);
    this.#timeline.at(this.#timeline.nowUs + LATENCY_US, sender.rank, () =>
      this.#carry(exchange, frame, { from, reply }, () => takeReply(frame)),
    );
  }

  /** The slave ports of other nodes that are on the channel's cable and understand it. */
  #listeners(sender: NetworkNode, channel: number, link: Link): (readonly [NetworkNode, SlavePort])[] {
    const cable = sender.cableOf(channel, link);
    return this.#nodes
      .flatMap((node) => (node === sender ? [] : node.slavePorts().map((port) => [node, port] as const)))
      .filter(([node, port]) => node.cableOf(port.channel, port.link) === cable && understands(port.link, link));
  }

  /** A gateway never repeats a request: that is left to the master, which knows what may be repeated. */
  #forward(node: NetworkNode, via: ProgramChannel, telegram: Telegram, respond: Respond, gateways: number): void {
    const link = linkOf(via);
    const to = this.#addressOf(node, via, telegram.station);
    const framing = framingOf(link, to);
    const bytes = frameIfItFits(framing, telegram);
    if (!bytes) return;
    const packet = { channel: via.channel, link, to, bytes };
    const { nowUs } = this.#timeline;
    const timeoutUs = (via.gateway?.timeoutMs || defaultTimeoutMs(link)) * 1000;
    const takeReply = (frame: Uint8Array): void => {
      const waitedUs = this.#timeline.nowUs - nowUs - wireTimeUs(link, packet.bytes.length + frame.length);
      const reply = framing.decodeReply(frame, telegram);
      if (reply && waitedUs <= timeoutUs) respond(reply);
    };
    this.send(node, packet, nowUs, takeReply, gateways);
  }

  /** A gateway is told only the station number. An address that nobody has stands for an unknown one. */
  #addressOf(node: NetworkNode, via: ProgramChannel, station: number): number {
    if (via.kind === "ether")
      return node.plc.program.device?.ipNodes?.find((row) => row.station === station)?.node ?? -1;
    const reaches = ([other, port]: readonly [NetworkNode, SlavePort]): boolean =>
      other.plc.station === station || other.gatewaysFor(station, port).length > 0;
    return this.#listeners(node, via.channel, linkOf(via)).find(reaches)?.[1].link.address ?? MAX_FDL_ADDRESS;
  }
}

/** A telegram from outside may be longer than a Profibus frame. */
function frameIfItFits(framing: Framing, telegram: Telegram): Uint8Array | undefined {
  return orUndefined(() => framing.encodeRequest(telegram));
}

/** A slave in data mode also answers secure data mode. */
function understands(slave: Link, master: Link): boolean {
  const protocol = master.protocol === "secure" ? "data" : master.protocol;
  return slave.protocol === protocol && slave.baud === master.baud;
}

function isAddressed({ sender, packet, telegram }: Exchange, node: NetworkNode, port: SlavePort): boolean {
  if (telegram.station === BROADCAST) return true;
  const configured = node.configuration(port.channel);
  if (configured?.kind === "profi") return configured.address === packet.to;
  if (configured?.kind !== "ether") return true;
  const table = sender.plc.program.device?.ipNodes ?? [];
  return table.some((row) => row.node === packet.to && row.ipAddress === configured.ipAddress);
}

function describe(telegram: Telegram, reply: Reply | undefined): string {
  if (reply?.kind === "data") return `${reply.data.length} ${reply.data.length === 1 ? "byte" : "bytes"}`;
  if (reply) return reply.code === ACK_CODES.done ? "ACK" : `NAK ${reply.code}`;
  const request = requestIn(telegram);
  return request ? formatRequest(request) : `command ${telegram.body[0]}`;
}
