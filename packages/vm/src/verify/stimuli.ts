/* Makes the stimuli: episodes in which each input has its own pace, with waits, clock jumps and power cycles between. */
import type { Machine } from "../machine/machine.ts";
import { REGISTER_BASE, TIMER_BASE } from "../machine/memory.ts";
import { Random } from "../random.ts";
import type { Input, Step } from "./lock-step.ts";
import type { Point } from "./points.ts";
import type { Both } from "./types.ts";
import { chooseClockMs, chooseWord } from "./values.ts";

export interface StimulusPlan {
  readonly inputs: readonly Input[];
  readonly points: readonly Point[];
  /** By input, the constants in the code that reads it. */
  readonly near: ReadonlyMap<Input, readonly number[]>;
  readonly constants: readonly number[];
  readonly seed: number;
  readonly cycles: number;
  /** The cycles of all waits together. */
  readonly waitCycles: number;
  readonly cycleMs: number;
  readonly toleranceCycles: number;
}

/** The mean number of cycles between two changes of an input. */
const PACES = { fast: [1, 3], medium: [4, 30], slow: [30, 300] } as const;
const CLOCK_EVERY = 3;
const POWER_CYCLE_EVERY = 8;
const LONGEST_IDLE_WAIT_MS = 3_600_000;

/** The steps depend on the state of the PCDs, so apply each before asking for the next. */
export function createStimuli(plan: StimulusPlan, machines: Both<Machine>): Iterable<Step> {
  return new Stimuli(plan, machines).steps();
}

class Stimuli {
  readonly #plan: StimulusPlan;
  readonly #machines: Both<Machine>;
  readonly #random: Random;
  readonly #registers: readonly Point[];
  #cyclesLeft: number;
  #waitCyclesLeft: number;

  constructor(plan: StimulusPlan, machines: Both<Machine>) {
    this.#plan = plan;
    this.#machines = machines;
    this.#random = new Random(plan.seed);
    this.#registers = plan.points.filter(({ cells: [cell = 0] = [] }) => cell >= REGISTER_BASE && cell < TIMER_BASE);
    this.#cyclesLeft = plan.cycles;
    this.#waitCyclesLeft = plan.waitCycles;
  }

  *steps(): Generator<Step> {
    const random = this.#random;
    yield* this.#scan(3);
    yield* this.#combineBits();
    for (let episode = 1; this.#cyclesLeft > 0; episode++) {
      yield* this.#episode();
      if (episode % CLOCK_EVERY === 0) yield* this.#jumpClock();
      if (episode % POWER_CYCLE_EVERY === 0 && this.#cyclesLeft > 0) yield { kind: "power-cycle" };
      else for (let waits = random.pick([0, 1, 1, 2, 4]); waits > 0; waits--) yield* this.#wait(this.#chooseWaitMs());
    }
  }

  /** All combinations of a few bits. Of many: all low and all high, each with one bit turned over at a time. */
  *#combineBits(): Generator<Step> {
    const bits = this.#plan.inputs.filter(([point]) => point.tag.type === "F");
    const hold = 1 + this.#plan.toleranceCycles;
    const room = Math.floor(this.#cyclesLeft / 4 / hold);
    const isComplete = 2 ** bits.length <= room;
    const levelAt = (pattern: number, bit: number): boolean =>
      isComplete ? ((pattern ^ (pattern >> 1)) >> bit) % 2 === 1 : (pattern % 2 === 1) !== (pattern >> 1 === bit + 1);
    const patterns = isComplete ? 2 ** bits.length : Math.min(room, 2 * (bits.length + 1));
    for (let pattern = 0; pattern < patterns; pattern++) {
      for (const [bit, input] of bits.entries()) yield* this.#set(input, levelAt(pattern, bit));
      yield* this.#scan(hold);
    }
  }

  /** Some episodes move all inputs, and others a few while the rest hold, so that counts and sequences get far. */
  *#episode(): Generator<Step> {
    const random = this.#random;
    const { inputs } = this.#plan;
    const highShare = random.pick([0.1, 0.5, 0.5, 0.9]);
    for (const input of inputs) if (random.chance(0.6)) yield* this.#set(input, random.chance(highShare));
    const isFocused = random.chance(0.3);
    const movingShare = isFocused ? Math.min(0.5, 2 / inputs.length) : random.pick([0.3, 1]);
    const moving = inputs
      .filter(() => random.chance(movingShare))
      .map((input) => {
        const [min, max] = PACES[isFocused ? "fast" : random.pick(["fast", "medium", "medium", "slow"] as const)];
        return { input, share: 1 / random.between(min, max), keepsLevel: !isFocused && random.chance(0.5) };
      });
    const length = random.magnitude(5, isFocused && moving.length > 0 ? 500 : 150);
    for (let cycle = 0; cycle < length && this.#cyclesLeft > 0; cycle++) {
      yield* this.#scan(1);
      for (const { input, share, keepsLevel } of moving) {
        if (random.chance(share)) yield* this.#set(input, keepsLevel ? random.chance(highShare) : undefined);
      }
    }
    yield* this.#scan(1);
  }

  /** Without a level, a bit toggles. */
  *#set(input: Input, level: boolean | undefined): Generator<Step> {
    const [point] = input;
    const current = point.read(this.#machines[0], 0);
    const word = point.tag.type === "F" ? Number(level ?? !current) : this.#chooseWord(input, current);
    if (word !== current) yield { kind: "set", input, word };
  }

  #chooseWord(input: Input, current: number): number {
    const { near, constants } = this.#plan;
    const other = this.#random.pick(this.#registers)?.read(this.#machines[0], 0) ?? 0;
    return chooseWord(input[0], { current, near: near.get(input) ?? [], constants, other }, this.#random);
  }

  *#scan(wanted: number): Generator<Step> {
    const cycles = Math.min(wanted, this.#cyclesLeft);
    this.#cyclesLeft -= cycles;
    if (cycles > 0) yield { kind: "scan", cycles };
  }

  /** The clock is set to a second before a moment that matters, and runs through it. */
  *#jumpClock(): Generator<Step> {
    if (this.#cyclesLeft === 0) return;
    yield { kind: "clock", clockMs: chooseClockMs(this.#plan.constants, this.#random) };
    yield* this.#wait(1000);
  }

  /** Mostly until a running timer of either program runs out, which shows a time that differs by a single tick. */
  #chooseWaitMs(): number {
    const { cycleMs } = this.#plan;
    // A few long timers must not use up the time of all later waits.
    const limitMs = (this.#waitCyclesLeft * cycleMs) / 3;
    const running = this.#machines.flatMap(timerEndsMs).filter((endMs) => endMs <= limitMs);
    const untilTimer = this.#random.chance(0.75) ? this.#random.pick(running) : undefined;
    return untilTimer ?? this.#random.magnitude(1, Math.max(1, Math.min(limitMs / 4, LONGEST_IDLE_WAIT_MS)));
  }

  /** Lets time pass, and compares the cycles around its end. */
  *#wait(ms: number): Generator<Step> {
    const margin = 2 + 2 * this.#plan.toleranceCycles;
    const cycles = Math.min(Math.round(ms / this.#plan.cycleMs) - 2 * margin, this.#waitCyclesLeft);
    yield* this.#scan(margin);
    if (cycles > 0 && this.#cyclesLeft > 0) {
      this.#waitCyclesLeft -= cycles;
      yield { kind: "wait", cycles };
    }
    yield* this.#scan(2 * margin);
  }
}

/** The time from now at which each running timer reaches 0. */
function timerEndsMs(machine: Machine): number[] {
  const { timerCount, tickUs, tickAmount } = machine.code.definitions;
  const untilTickUs = machine.state.system.nextTickUs - machine.nowUs;
  const counts = machine.words.subarray(TIMER_BASE, TIMER_BASE + timerCount).filter((count) => count > 0);
  return Array.from(counts, (count) => (untilTickUs + (Math.ceil(count / tickAmount) - 1) * tickUs) / 1000);
}
