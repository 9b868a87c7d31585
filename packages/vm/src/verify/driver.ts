/* The basic moves of a stimulus, and the account of the cycles that are left for them. */
import type { Machine } from "../machine/machine.ts";
import { REGISTER_BASE, TIMER_BASE } from "../machine/memory.ts";
import { Random } from "../random.ts";
import type { Input, Step } from "./lock-step.ts";
import type { Point } from "./points.ts";
import type { Scope } from "./scope.ts";
import type { Both } from "./types.ts";
import { chooseWord } from "./values.ts";

export interface StimulusPlan extends Pick<Scope, "inputs" | "points" | "near" | "constants" | "linkages" | "written"> {
  readonly seed: number;
  readonly cycles: number;
  /** The cycles of the waits between episodes, all together. */
  readonly waitCycles: number;
  /** The cycles that may pass besides, so that long timers run out. */
  readonly restCycles: number;
  readonly cycleMs: number;
  readonly toleranceCycles: number;
}

export class Driver {
  readonly plan: StimulusPlan;
  readonly machines: Both<Machine>;
  readonly random: Random;
  readonly bits: readonly Input[];
  readonly words: readonly Input[];
  cyclesLeft: number;
  readonly #registers: readonly Point[];

  constructor(plan: StimulusPlan, machines: Both<Machine>) {
    this.plan = plan;
    this.machines = machines;
    this.random = new Random(plan.seed);
    this.bits = plan.inputs.filter(([point]) => point.tag.type === "F");
    this.words = plan.inputs.filter(([point]) => point.tag.type !== "F");
    this.cyclesLeft = plan.cycles;
    this.#registers = plan.points.filter(({ cells: [cell = 0] = [] }) => cell >= REGISTER_BASE && cell < TIMER_BASE);
  }

  /** A bit gets the level, or toggles without one. A register gets a new word. */
  change(input: Input, level?: boolean): Generator<Step> {
    const isBit = input[0].tag.type === "F";
    return this.set(input, isBit ? Number(level ?? !this.#read(input)) : this.chooseWord(input));
  }

  *set(input: Input, word: number): Generator<Step> {
    if (word !== this.#read(input)) yield { kind: "set", input, word };
  }

  chooseWord(input: Input): number {
    const { near, constants } = this.plan;
    const other = this.random.pick(this.#registers)?.read(this.machines[0], 0) ?? 0;
    const hints = { current: this.#read(input), near: near.get(input) ?? [], constants, other };
    return chooseWord(input[0], hints, this.random);
  }

  /** By default just long enough for a change to show in both programs. */
  *scan(wanted: number = 1 + this.plan.toleranceCycles): Generator<Step> {
    const cycles = Math.min(wanted, this.cyclesLeft);
    this.cyclesLeft -= cycles;
    if (cycles > 0) yield { kind: "scan", cycles };
  }

  /** Lets time pass, and compares the cycles around its end. Returns the others, which are at most `mostCycles`. */
  *wait(ms: number, mostCycles: number): Generator<Step, number> {
    const margin = 2 + 2 * this.plan.toleranceCycles;
    yield* this.scan(margin);
    const wanted = this.cyclesLeft > 0 ? Math.round(ms / this.plan.cycleMs) - 2 * margin : 0;
    const cycles = Math.max(0, Math.min(wanted, mostCycles));
    if (cycles > 0) yield { kind: "wait", cycles };
    yield* this.scan(2 * margin);
    return cycles;
  }

  #read([point]: Input): number {
    return point.read(this.machines[0], 0);
  }
}

/** For each running timer of both programs, the time from now at which it reaches 0. */
export function timerEndsMs(machines: Both<Machine>): number[] {
  return machines.flatMap((machine) => {
    const { timerCount, tickUs, tickAmount } = machine.code.definitions;
    const untilTickUs = machine.state.system.nextTickUs - machine.nowUs;
    const counts = machine.words.subarray(TIMER_BASE, TIMER_BASE + timerCount).filter((count) => count > 0);
    return Array.from(counts, (count) => (untilTickUs + (Math.ceil(count / tickAmount) - 1) * tickUs) / 1000);
  });
}
