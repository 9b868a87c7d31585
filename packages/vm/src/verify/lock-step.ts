/* Runs two programs in step and compares their values after each cycle. */
import { isPcdError } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import { machineOf } from "../host/machine-of.ts";
import { failPower } from "../host/running.ts";
import type { Machine } from "../machine/machine.ts";
import { VirtualPcd } from "../virtual-pcd.ts";
import type { Point } from "./points.ts";
import { type Both, both, SIDES } from "./types.ts";

/** Points that get the same stimulus, since one program has them at one address. */
export type Input = readonly [Point, ...Point[]];

/** A `wait` runs cycles like a `scan`, but at full speed and without a look at their values. */
export type Step =
  | { readonly kind: "set"; readonly input: Input; readonly word: number }
  | { readonly kind: "scan" | "wait"; readonly cycles: number }
  | { readonly kind: "clock"; readonly clockMs: number }
  | { readonly kind: "power-cycle" };

/** What to run and compare. */
export interface Setup {
  readonly programs: Both<Program>;
  readonly points: readonly Point[];
  readonly cycleMs: number;
  readonly toleranceCycles: number;
  /** Attaches to each new pair of PCDs what some points need in order to be read. */
  readonly prepare?: (machines: Both<Machine>) => void;
}

export interface Mismatch {
  readonly point: Point;
  readonly words: Both<number>;
  /** Counted from 1. */
  readonly cycle: number;
  readonly timeMs: number;
}

/** The values of all points at the end of a cycle. */
interface Sample {
  readonly words: Both<Int32Array>;
  readonly cycle: number;
  readonly timeMs: number;
}

const IN_STEP_US = 1000;

export class LockStep {
  readonly plcs: Both<VirtualPcd>;
  readonly machines: Both<Machine>;
  /** The first of each point, the earliest first. */
  readonly mismatches = new Map<Point, Mismatch>();
  /** Called after each cycle that is compared. */
  onSample: ((words: Both<Int32Array>, timeMs: number) => void) | undefined;
  /** A cycle has taken longer in one program than in the other, so their timers and clocks are apart. */
  hasDrifted = false;
  /** A cycle has not ended, and the PCD was stopped. Nothing runs after that. */
  hasHung = false;
  readonly #setup: Setup;
  /** The latest samples: the one to judge, and the tolerance on both sides of it. */
  readonly #window: Sample[] = [];
  #samplesSinceWait = 0;
  #hasWaited = false;
  #cycle = 0;

  constructor(setup: Setup) {
    this.#setup = setup;
    this.plcs = both((side) => new VirtualPcd(setup.programs[side], { cycleMs: setup.cycleMs }));
    this.machines = both((side) => machineOf(this.plcs[side]));
    for (const machine of this.machines) machine.hidesLayout = true;
    setup.prepare?.(this.machines);
  }

  /** `beforeCycle` is called before each cycle that is compared. */
  apply(step: Step, beforeCycle?: () => void): void {
    if (this.hasHung) return;
    if (step.kind === "set") {
      for (const side of SIDES) for (const point of step.input) point.write?.(this.machines[side], side, step.word);
    } else if (step.kind === "clock") {
      for (const machine of this.machines) machine.clockMs = step.clockMs;
    } else if (step.kind === "power-cycle") {
      this.#powerCycle();
    } else if (step.kind === "wait") {
      this.#run(step.cycles);
      [this.#samplesSinceWait, this.#hasWaited] = [0, !this.hasHung];
      if (this.hasHung) this.#sample();
    } else {
      for (let left = step.cycles; left > 0 && !this.hasHung; left--) {
        beforeCycle?.();
        this.#run(1);
        this.#sample();
      }
    }
  }

  /** Runs on for as long as the tolerance needs to judge the last cycles. */
  finish(): void {
    this.apply({ kind: "scan", cycles: this.#setup.toleranceCycles });
    // After a hang the values stay as they are.
    for (let left = this.hasHung ? this.#setup.toleranceCycles : 0; left > 0; left--) this.#sample();
  }

  #run(cycles: number): void {
    for (const plc of this.plcs) {
      try {
        plc.scan(cycles);
      } catch (error) {
        if (!isPcdError(error, "vm/cycle-too-long")) throw error;
        plc.stop();
        this.hasHung = true;
      }
    }
    this.#cycle += cycles;
    const [first, second] = this.machines;
    const bothRun = this.plcs.every(({ status }) => status === "run");
    this.hasDrifted ||= bothRun && Math.abs(first.nowUs - second.nowUs) >= IN_STEP_US;
  }

  /** XOB 0 takes its own time in each program, so the power comes back for both at the start of a later cycle. */
  #powerCycle(): void {
    for (const machine of this.machines) failPower(machine);
    const { cycleMs } = this.#setup;
    const backMs = Math.ceil(Math.max(...this.plcs.map(({ timeMs }) => timeMs)) / cycleMs) * cycleMs;
    for (const plc of this.plcs) {
      plc.advance(Math.max(0, backMs - plc.timeMs));
      plc.restart("cold");
    }
  }

  #sample(): void {
    const { points, toleranceCycles } = this.#setup;
    const reused = this.#window.length > 2 * toleranceCycles ? this.#window.shift() : undefined;
    const words = reused?.words ?? both(() => new Int32Array(points.length));
    for (const side of SIDES) {
      const [machine, row] = [this.machines[side], words[side]];
      for (let index = 0; index < points.length; index++) row[index] = (points[index] as Point).read(machine, side);
    }
    const { timeMs } = this.plcs[0];
    this.#window.push({ words, cycle: this.#cycle, timeMs });
    this.onSample?.(words, timeMs);
    // The first cycles after a wait have no known past to be judged against.
    if (++this.#samplesSinceWait > (this.#hasWaited ? 2 : 1) * toleranceCycles) this.#judge();
  }

  /** Each program's value must occur in the other within the tolerance. So a delay passes, but a lost pulse does not. */
  #judge(): void {
    const { points, toleranceCycles } = this.#setup;
    const window = this.#window.slice(-this.#samplesSinceWait);
    const { words, cycle, timeMs } = window.at(-1 - toleranceCycles) as Sample;
    const [first, second] = words;
    for (let index = 0; index < points.length; index++) {
      if (first[index] === second[index]) continue;
      const point = points[index] as Point;
      const pair = both((side) => words[side][index] ?? 0);
      const occursInOther = SIDES.every((side) =>
        window.some((each) => each.words[side ? 0 : 1][index] === pair[side]),
      );
      if (occursInOther || this.mismatches.has(point)) continue;
      this.mismatches.set(point, { point, words: pair, cycle, timeMs });
    }
  }
}
