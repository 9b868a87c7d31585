import { PcdError } from "@pcd-sdk/core";
import type { Code, Statement } from "../code/code.ts";
import { advance, hostTimeUs } from "../host/running.ts";
import { nextEventUs } from "../machine/events.ts";
import type { Machine } from "../machine/machine.ts";
import { MODBUS_LIBRARY } from "../modbus/link.ts";
import { LATENCY_US } from "./cables.ts";
import type { NetworkNode } from "./node.ts";
import type { Timeline } from "./timeline.ts";

const SENDING: readonly string[] = ["STXM", "SRXM", "STXMI", "SRXMI"];
const sendingCodes = new WeakMap<Code, boolean>();

/**
 * Keeps the PCDs in one time. Each step ends before anything that one of them sends during it could arrive, so every
 * telegram arrives at its exact microsecond, however the host divides the time.
 */
export class LockStep {
  readonly #nodes: readonly NetworkNode[];
  readonly #timeline: Timeline;
  /** The node that is being advanced, and how far its own time is ahead of the network's. */
  #current: { readonly node: NetworkNode; readonly leadUs: number } | undefined;
  #isRunning = false;

  constructor(nodes: readonly NetworkNode[], timeline: Timeline) {
    this.#nodes = nodes;
    this.#timeline = timeline;
  }

  /** The network's time at the instruction that the node is executing. */
  timeOf(node: NetworkNode): number {
    return this.#current?.node === node ? node.machine.nowUs - this.#current.leadUs : this.#timeline.nowUs;
  }

  runUntil(endUs: number): void {
    if (this.#isRunning) throw new PcdError("vm/already-running", "A hook cannot advance its own network");
    const timeline = this.#timeline;
    this.#isRunning = true;
    try {
      while (timeline.nowUs < endUs) {
        let untilUs = Math.min(endUs, timeline.nextUs);
        for (const { machine } of this.#nodes)
          untilUs = Math.min(untilUs, timeline.nowUs + silenceUs(machine) + LATENCY_US);
        for (const node of this.#nodes) this.#advance(node, untilUs);
        timeline.nowUs = untilUs;
        timeline.runDue();
      }
    } finally {
      this.#isRunning = false;
      this.#current = undefined;
    }
  }

  #advance(node: NetworkNode, untilUs: number): void {
    const { machine } = node;
    const leadUs = hostTimeUs(machine) - this.#timeline.nowUs;
    this.#current = { node, leadUs };
    // A PCD that meets a breakpoint returns early, and spends the rest of the step in Stop.
    while (hostTimeUs(machine) < untilUs + leadUs) advance(machine, untilUs + leadUs - hostTimeUs(machine));
    this.#current = undefined;
  }
}

/** For how long the PCD is sure to send nothing. */
function silenceUs(machine: Machine): number {
  const { status, run } = machine.state;
  if (status !== "run" || !maySend(machine.code)) return Number.POSITIVE_INFINITY;
  if (run.phase !== "idle" || run.queuedXobs.length + run.runningXobs.length > 0) return 0;
  return Math.max(0, Math.min(run.cycleEndUs, nextEventUs(machine)) - hostTimeUs(machine));
}

function isSending({ instruction: { info, operands } }: Statement): boolean {
  if (info.base !== "CSF") return SENDING.includes(info.base);
  return operands[0]?.type === "parameter" || operands[0]?.value === MODBUS_LIBRARY;
}

function maySend(code: Code): boolean {
  const sends = sendingCodes.get(code) ?? code.statements.some((statement) => statement && isSending(statement));
  sendingCodes.set(code, sends);
  return sends;
}
