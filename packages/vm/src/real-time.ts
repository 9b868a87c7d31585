import { checkOptions } from "@pcd-sdk/core";
import { requireNumber } from "./host/arguments.ts";
import { machineOf } from "./host/machine-of.ts";
import type { VirtualPcd } from "./virtual-pcd.ts";

/** The options of {@link runInRealTime}. */
export interface RealTimeOptions {
  /** Virtual time for each unit of real time, from 0 (paused) to a million. Default 1. */
  readonly speed?: number;
  /** Hears what a cycle hook or system function throws, which stops the PCD. Without it, the error is uncaught. */
  readonly onError?: (error: unknown) => void;
}

/** Keeps a PCD in step with the host's clock. The host may still read, write and advance it in between. */
export interface RealTimeRunner {
  /** May be changed at any time. A host that cannot keep up runs the PCD as fast as it can. */
  speed: number;
  /** Ends the runner. The PCD keeps its status. */
  stop(): void;
}

export const REAL_TIME_OPTIONS = { speed: "number", onError: "function" } as const;

const MAX_SPEED = 1_000_000;
const TICK_MS = 5;
/** The longest that one tick keeps the event loop from answering telegrams. */
const MAX_BUSY_MS = 20;
const FIRST_PORTION_MS = 10;
const MAX_PORTION_MS = 10_000;
/** Virtual time that is further behind than this much real time is given up rather than caught up. */
const MAX_BACKLOG_MS = 5000;

/** The runners of each PCD. It may be served on several ports, and its time must not pass once for each. */
const runnersByPcd = new WeakMap<object, Set<RealTimeRunner>>();

/** Runs the PCD in real time until the runner is stopped. Of several runners of one PCD, the fastest counts. */
export function runInRealTime(plc: VirtualPcd, options: RealTimeOptions = {}): RealTimeRunner {
  machineOf(plc);
  return keepPace(plc, options);
}

/** A PCD or a network of them. */
type Paced = Pick<VirtualPcd, "advance" | "stop">;

export function keepPace(plc: Paced, options: RealTimeOptions): RealTimeRunner {
  checkOptions(options, REAL_TIME_OPTIONS);
  const { onError } = options;
  let speed = requireNumber("speed", options.speed ?? 1, 0, MAX_SPEED);
  let lastTickMs = performance.now();
  let owedMs = 0;
  const runners = runnersByPcd.get(plc) ?? new Set();

  function tick(): void {
    const nowMs = performance.now();
    owedMs = Math.min(owedMs + (nowMs - lastTickMs) * speed, MAX_BACKLOG_MS * speed);
    lastTickMs = nowMs;
    if (fastestOf(runners) !== runner) owedMs = 0;
    try {
      owedMs = catchUp(plc, owedMs, nowMs + MAX_BUSY_MS);
    } catch (error) {
      owedMs = 0;
      plc.stop();
      if (!onError) throw error;
      onError(error);
    }
  }

  const timer = setInterval(tick, TICK_MS);
  const runner: RealTimeRunner = {
    get speed() {
      return speed;
    },
    set speed(value) {
      speed = requireNumber("speed", value, 0, MAX_SPEED);
      owedMs = 0;
    },
    stop() {
      clearInterval(timer);
      runners.delete(runner);
    },
  };
  runnersByPcd.set(plc, runners.add(runner));
  return runner;
}

function fastestOf(runners: ReadonlySet<RealTimeRunner>): RealTimeRunner {
  return [...runners].reduce((fastest, runner) => (runner.speed > fastest.speed ? runner : fastest));
}

/** Advances in growing portions, since their cost is not known beforehand. Returns the virtual time still owed. */
function catchUp(plc: Paced, owedMs: number, deadlineMs: number): number {
  let leftMs = owedMs;
  for (let portionMs = FIRST_PORTION_MS; leftMs >= 1; portionMs = Math.min(2 * portionMs, MAX_PORTION_MS)) {
    const stepMs = Math.min(Math.floor(leftMs), portionMs);
    plc.advance(stepMs);
    leftMs -= stepMs;
    if (performance.now() >= deadlineMs) break;
  }
  return leftMs;
}
