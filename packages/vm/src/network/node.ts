import { requireInteger } from "@pcd-sdk/core";
import { orUndefined } from "@pcd-sdk/core/internal";
import type { ProgramChannel } from "@pcd-sdk/isa";
import {
  ACK_CODES,
  BROADCAST,
  type CommandRequest,
  createStation,
  decodeRequest,
  effectOf,
  type Reply,
  type StationBackend,
  type Telegram,
} from "@pcd-sdk/sbus";
import { machineOf } from "../host/machine-of.ts";
import { POWER_FAILED } from "../machine/exceptions.ts";
import type { Machine } from "../machine/machine.ts";
import type { ModbusOutlet } from "../modbus/link.ts";
import { createPcdBackend } from "../station/backend.ts";
import type { VirtualPcd } from "../virtual-pcd.ts";
import { Flag, setFlag } from "./channels/diagnostics.ts";
import { configuredChannel, type Link, linkOf, MAX_CHANNEL } from "./channels/link.ts";
import { findChannel } from "./channels/state.ts";

export type Respond = (reply: Reply) => void;

/** Where a telegram enters a PCD. */
export interface Entrance {
  /** Absent for the programming port. */
  readonly channel?: number;
  readonly protocol: "full" | "reduced";
  /** Telegrams for other stations go on to the gateway's master channel. */
  readonly forwards: boolean;
  readonly readOnly?: boolean;
}

/** A channel that answers masters. */
export interface SlavePort extends Entrance {
  readonly channel: number;
  readonly link: Link;
}

/** A real socket or port that takes a channel's requests for one station, or for all. */
export interface Outlet {
  readonly channel: number;
  readonly station: number | undefined;
  send(telegram: Telegram, respond: Respond): void;
}

export const PROGRAMMING_PORT: Entrance = { protocol: "full", forwards: true };

const EVERY_CHANNEL = Array.from({ length: MAX_CHANNEL + 1 }, (_, channel) => channel);

/** One PCD, as the network sees it. */
export class NetworkNode {
  readonly name: string;
  readonly plc: VirtualPcd;
  readonly machine: Machine;
  /** Its position in the network. */
  readonly rank: number;
  readonly outlets = new Set<Outlet>();
  readonly modbusOutlets = new Set<ModbusOutlet>();
  readonly cutChannels = new Set<number>();
  /** The cables that the caller has named, by channel. */
  readonly cableNames = new Map<number, string>();
  readonly #backend: StationBackend;

  constructor(plc: VirtualPcd, rank: number) {
    this.name = plc.program.device?.name ?? plc.program.name;
    this.plc = plc;
    this.machine = machineOf(plc);
    this.rank = rank;
    this.#backend = createPcdBackend(plc);
  }

  get #isPowered(): boolean {
    return this.machine.state.haltReason !== POWER_FAILED;
  }

  configuration(channel: number): ProgramChannel | undefined {
    return configuredChannel(this.plc.program.device, channel);
  }

  /** Channels of one kind that name no network share a cable. */
  cableOf(channel: number, { protocol }: Pick<Link, "protocol">): string {
    const kind = protocol === "ether" || protocol === "profi" ? protocol : "serial";
    return this.cableNames.get(channel) ?? this.configuration(channel)?.network ?? kind;
  }

  /** Connects or cuts one channel, or all. */
  plug(channel: number | undefined, connected: boolean): void {
    const numbers = channel === undefined ? EVERY_CHANNEL : [requireInteger("The channel", channel, 0, MAX_CHANNEL)];
    for (const number of numbers) this.cutChannels[connected ? "delete" : "add"](number);
    if (channel !== undefined && this.configuration(channel)?.kind !== "profi") return;
    for (const { name } of this.plc.program.device?.rioStations ?? []) this.plc.rio(name).connected = connected;
  }

  slavePorts(): SlavePort[] {
    const configured = (this.plc.program.device?.channels ?? []).map(({ channel }) => channel);
    const assigned = this.machine.state.system.channels.map(({ number }) => number);
    return [...new Set([...configured, ...assigned])].flatMap((channel) => this.slavePort(channel) ?? []);
  }

  /** Undefined unless the channel answers masters now. On a serial channel, SASI overrules the configuration. */
  slavePort(channel: number): SlavePort | undefined {
    if (this.cutChannels.has(channel)) return undefined;
    const assigned = findChannel(this.machine.state.system.channels, channel);
    if (assigned?.role === "slave") {
      return { channel, link: assigned.link, protocol: "reduced", forwards: assigned.forwards };
    }
    const configured = this.configuration(channel);
    if (!configured || !("slave" in configured ? configured.slave : !assigned && !configured.gateway)) return undefined;
    return { channel, link: linkOf(configured), protocol: configured.pgu ? "full" : "reduced", forwards: true };
  }

  /** Carries out a telegram for this station or a broadcast. */
  answer(telegram: Telegram, { channel, protocol, readOnly }: Entrance): Reply | undefined {
    const { station } = this.plc;
    if (!this.#isPowered || (telegram.station !== station && telegram.station !== BROADCAST)) return undefined;
    const reply = createStation(this.#backend, { station, protocol, readOnly }).answer(telegram);
    const assigned = this.machine.state.system.channels.find(({ number }) => number === channel);
    const wasRefused = readOnly || (reply?.kind === "ack" && reply.code !== ACK_CODES.done);
    if (assigned?.role === "slave" && !wasRefused && changesSomething(telegram)) {
      setFlag(this.machine, assigned, Flag.RFUL, true);
    }
    return reply;
  }

  /** The master channels that pass on a telegram for this station number. */
  gatewaysFor(station: number, entrance: Entrance): ProgramChannel[] {
    if (!entrance.forwards || !this.#isPowered || station === this.plc.station) return [];
    return (this.plc.program.device?.channels ?? []).filter(({ channel, gateway }) => {
      if (!gateway || channel === entrance.channel) return false;
      return station === BROADCAST || (station >= gateway.firstStation && station <= gateway.lastStation);
    });
  }
}

export function requestIn({ body }: Telegram): CommandRequest | undefined {
  return orUndefined(() => decodeRequest(body));
}

/** An unknown command is taken to do so. */
export function changesSomething(telegram: Telegram): boolean {
  const request = requestIn(telegram);
  return !request || effectOf(request) !== "read";
}
