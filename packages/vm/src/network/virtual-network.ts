import { checkOptions, invalidArgument, PcdError, requireInteger, requireType, type Value } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import { requireDurationUs, requireList } from "../host/arguments.ts";
import { type DeadlineOptions, deadlinePassed, timeoutUs } from "../host/running.ts";
import { ModbusCables } from "../modbus/network.ts";
import { VirtualPcd, type VirtualPcdOptions } from "../virtual-pcd.ts";
import { Cables, type TelegramEvent } from "./cables.ts";
import { MAX_CHANNEL } from "./channels/link.ts";
import { receiveReply } from "./channels/master.ts";
import { FaultModel, type NetworkFaults } from "./faults.ts";
import { findByName } from "./find-by-name.ts";
import { LockStep } from "./lock-step.ts";
import { attachParts } from "./network-parts.ts";
import { NetworkNode } from "./node.ts";
import { Timeline } from "./timeline.ts";

/** A channel of a device. */
export interface DeviceChannel {
  readonly device: string;
  readonly channel: number;
}

/** The options of {@link VirtualNetwork}. `cycleMs` and `startTime` are for the PCDs that it makes from programs. */
export interface VirtualNetworkOptions extends NetworkFaults, Pick<VirtualPcdOptions, "cycleMs" | "startTime"> {
  /** The same seed loses and delays the same telegrams. Default 1. */
  readonly seed?: number;
  /** By the name of a cable, the channels on it. Others are on the `network` of their configuration. */
  readonly cables?: Readonly<Record<string, readonly DeviceChannel[]>>;
}

const FAULT_OPTIONS = { loss: "number", delayMs: "number", jitterMs: "number" } as const;
const CONDITION_INTERVAL_US = 1000;

/** PCDs that exchange telegrams in one repeatable virtual time. It opens no socket: see {@link serveNetwork}. */
export class VirtualNetwork {
  /** By the name of the program's device, or else of the program, in the order given. */
  readonly devices: ReadonlyMap<string, VirtualPcd>;
  readonly #nodes: readonly NetworkNode[];
  readonly #timeline = new Timeline();
  readonly #faults: FaultModel;
  readonly #cables: Cables;
  readonly #modbusCables: ModbusCables;
  readonly #lockStep: LockStep;

  constructor(devices: readonly (Program | VirtualPcd)[], options: VirtualNetworkOptions = {}) {
    requireList("The devices", devices);
    checkOptions(options, {
      ...FAULT_OPTIONS,
      cycleMs: "number",
      startTime: "string",
      seed: "number",
      cables: "object",
    });
    const { cycleMs, startTime, seed = 1, cables = {} } = options;
    this.#nodes = devices
      .map((device) => (device instanceof VirtualPcd ? device : new VirtualPcd(device, { cycleMs, startTime })))
      .map((plc, rank) => new NetworkNode(plc, rank));
    checkNodes(this.#nodes);
    this.devices = new Map(this.#nodes.map(({ name, plc }) => [name, plc]));
    this.#faults = new FaultModel(seed);
    this.#faults.set(options);
    this.#cables = new Cables(this.#nodes, this.#timeline, this.#faults);
    this.#modbusCables = new ModbusCables(this.#nodes, this.#timeline, this.#faults, this.#cables);
    this.#lockStep = new LockStep(this.#nodes, this.#timeline);
    for (const [name, ends] of Object.entries(cables)) this.#layCable(name, ends);
    for (const node of this.#nodes) this.#plugIn(node);
    attachParts(this, { nodes: this.#nodes, cables: this.#cables });
  }

  /** Virtual time since the network was made. */
  get timeMs(): number {
    return this.#timeline.nowUs / 1000;
  }

  /** Throws `net/unknown-device`. Let time pass through the network: a PCD that is advanced alone gets no answers. */
  device(name: string): VirtualPcd {
    return this.#node(name).plc;
  }

  /** Lets virtual time pass in all PCDs, as fast as the host can. One that stops or halts does not stop the others. */
  advance(ms: number): void {
    this.#lockStep.runUntil(this.#timeline.nowUs + requireDurationUs("ms", ms));
  }

  /** Tests the condition every virtual ms. Returns the ms until it held, or throws `vm/deadline-passed`. */
  runUntil(condition: () => Value, options: DeadlineOptions = {}): number {
    requireType("The condition", condition, "function");
    const timeline = this.#timeline;
    const [startUs, limitUs] = [timeline.nowUs, timeoutUs(options)];
    while (!condition()) {
      if (timeline.nowUs >= startUs + limitUs) throw deadlinePassed("The condition did not become true", limitUs);
      this.#lockStep.runUntil(Math.min(timeline.nowUs + CONDITION_INTERVAL_US, startUs + limitUs));
    }
    return (timeline.nowUs - startUs) / 1000;
  }

  /** Pulls the cable out of one channel of a device, or out of all. On Profibus, that also loses its remote I/O. */
  cut(device: string, channel?: number): void {
    this.#node(device).plug(channel, false);
  }

  /** Undoes {@link cut}. */
  repair(device: string, channel?: number): void {
    this.#node(device).plug(channel, true);
  }

  /** Replaces loss and delay from now on. What is left out is 0. */
  setFaults(faults: NetworkFaults): void {
    checkOptions(faults, FAULT_OPTIONS);
    this.#faults.set(faults);
  }

  /** Calls `hook` for each telegram that is put on a cable. Returns the function that removes it. */
  onTelegram(hook: (event: TelegramEvent) => void): () => void {
    requireType("The hook", hook, "function");
    const cables = this.#cables;
    const listener = (event: TelegramEvent): void => hook(event);
    cables.hooks = [...cables.hooks, listener];
    return () => {
      cables.hooks = cables.hooks.filter((other) => other !== listener);
    };
  }

  #node(name: string): NetworkNode {
    return findByName(this.#nodes, name, "device");
  }

  #layCable(name: string, ends: readonly DeviceChannel[]): void {
    requireList(`The cable ${name}`, ends);
    for (const end of ends) {
      this.#node(end?.device).cableNames.set(requireInteger("The channel", end.channel, 0, MAX_CHANNEL), name);
    }
  }

  #plugIn(node: NetworkNode): void {
    node.machine.transmit = (packet) =>
      this.#cables.send(node, packet, this.#lockStep.timeOf(node), (frame) =>
        receiveReply(node.machine, packet.channel, frame),
      );
    node.machine.modbus.transmit = (packet, takeAnswer) =>
      this.#modbusCables.send(node, packet, this.#lockStep.timeOf(node), takeAnswer);
  }
}

function checkNodes(nodes: readonly NetworkNode[]): void {
  for (const node of nodes) {
    if (node.machine.transmit) throw invalidArgument(`${node.name} is in another network already`);
    if (findByName(nodes, node.name, "device") === node) continue;
    throw new PcdError("net/duplicate-device", `Two devices are named ${node.name}. Give each program its own name`);
  }
}
