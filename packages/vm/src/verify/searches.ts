/* Stimuli that aim at what random ones hardly reach: a computed limit, a high count, a sequence, a long time. */
import { REGISTER_BASE, TIMER_BASE } from "../machine/memory.ts";
import { type Driver, timerEndsMs } from "./driver.ts";
import type { Input, Step } from "./lock-step.ts";
import { chooseClockMs, halfway } from "./values.ts";

/** Something that can be set to any number between two others: a register or the clock. */
interface Dial {
  choose(): number;
  /** Undefined for two neighbours. */
  between(first: number, second: number): number | undefined;
  turnTo(value: number): Iterable<Step>;
}

const SECOND_MS = 1000;
const LIMIT_ATTEMPTS = 6;
const SEQUENCE_PULSES = 100;
const MOST_KEYS = 6;
/** During a rest, the values are compared each time that it has grown by this share. */
const REST_GROWTH = 0.03;
/** How often timers of about the same length are waited for. */
const RESTS_PER_LENGTH = { short: 6, long: 2 } as const;
const LONG_TIMER_MS = 100_000;
/** The share of the time for rests that one rest spends on a program that counts the periods of a timer. */
const LINGERING_SHARE = 1 / 14;
const LINGERING_RESTS = 2;

export class Searches {
  readonly #driver: Driver;
  /** The bits and timers of the first program, whose levels show that it has reacted. */
  readonly #signals: readonly number[];
  /** Its registers and counters. */
  readonly #counts: readonly number[];
  /** By the rounded logarithm of their length. */
  readonly #rests = new Map<number, number>();
  #lingeringRestsLeft = LINGERING_RESTS;
  #restCyclesLeft: number;

  constructor(driver: Driver) {
    const { written, restCycles } = driver.plan;
    const firstCounter = TIMER_BASE + driver.machines[0].code.definitions.timerCount;
    this.#driver = driver;
    this.#signals = written.filter((cell) => cell < REGISTER_BASE || cell >= TIMER_BASE);
    this.#counts = written.filter((cell) => cell >= REGISTER_BASE && (cell < TIMER_BASE || cell >= firstCounter));
    this.#restCyclesLeft = restCycles;
  }

  /** One search of each kind. */
  *run(): Generator<Step> {
    const { random, words, bits } = this.#driver;
    const [word, bit] = [random.pick(words), random.pick(bits)];
    yield* this.#rest();
    yield* this.#satisfyLinkage();
    if (word) yield* this.#findLimit(this.#dialOf(word));
    if (word && !word[0].range) yield* this.#walkBit(word);
    yield* this.#findLimit(this.#clockDial());
    if (bit) yield* this.#count(bit);
    if (bits.length > 1) yield* this.#pressKeys();
    yield* this.#failPower();
  }

  /** Gives the inputs of a linkage the levels that it asks for, and turns them over one at a time. */
  *#satisfyLinkage(): Generator<Step> {
    const driver = this.#driver;
    const linkage = driver.random.pick(driver.plan.linkages) ?? [];
    for (const [input, level] of linkage) yield* driver.change(input, level);
    for (const [input] of linkage) yield* this.#pulse(input);
  }

  /** Looks for two values to which the program reacts differently, and halves the gap until they are neighbours. */
  *#findLimit(dial: Dial): Generator<Step> {
    const start = dial.choose();
    const levels = yield* this.#levelsAt(dial, start);
    for (let attempt = 0; attempt < LIMIT_ATTEMPTS; attempt++) {
      let [near, far] = [start, dial.choose()];
      const reached = yield* this.#levelsAt(dial, far);
      const signal = this.#driver.random.pick([...levels.keys()].filter((at) => levels[at] !== reached[at]));
      if (signal === undefined) continue;
      for (let middle = dial.between(near, far); middle !== undefined; middle = dial.between(near, far)) {
        // With a hysteresis, the limit depends on the side from which it is approached.
        yield* this.#levelsAt(dial, start);
        if ((yield* this.#levelsAt(dial, middle))[signal] === levels[signal]) near = middle;
        else far = middle;
      }
      return;
    }
  }

  *#levelsAt(dial: Dial, value: number): Generator<Step, boolean[]> {
    yield* dial.turnTo(value);
    yield* this.#driver.scan();
    return this.#signals.map((cell) => this.#driver.machines[0].get(cell) !== 0);
  }

  #dialOf(input: Input): Dial {
    return {
      choose: () => this.#driver.chooseWord(input),
      between: (first, second) => halfway(input[0], first, second),
      turnTo: (word) => this.#driver.set(input, word),
    };
  }

  #clockDial(): Dial {
    const { plan, random } = this.#driver;
    return {
      choose: () => chooseClockMs(plan.constants, random) / SECOND_MS,
      between: (first, second) => (Math.abs(first - second) > 1 ? Math.floor((first + second) / 2) : undefined),
      turnTo: (seconds) => [{ kind: "clock", clockMs: seconds * SECOND_MS }],
    };
  }

  /** For a register that is a set of bits. */
  *#walkBit(input: Input): Generator<Step> {
    if (input[0].tag.format !== undefined) return;
    for (let left = 4; left > 0; left--) {
      yield* this.#driver.set(input, 1 << this.#driver.random.between(0, 31));
      yield* this.#driver.scan();
    }
  }

  /** Pulses an input past one of the programs' constants, for as long as that moves a register or counter. */
  *#count(input: Input): Generator<Step> {
    const { random, plan, machines, cyclesLeft } = this.#driver;
    const mostPulses = cyclesLeft / 4 / (1 + plan.toleranceCycles);
    const target = random.pick(plan.constants.filter((value) => value > 0 && value < mostPulses)) ?? 0;
    let moving = this.#counts;
    for (let pulse = 0; pulse < target + 2 && moving.length > 0; pulse++) {
      const before = moving.map((cell) => machines[0].get(cell));
      yield* this.#pulse(input);
      moving = moving.filter((cell, at) => machines[0].get(cell) !== before[at]);
    }
  }

  /** Pulses a few inputs one at a time, as an operator presses buttons. */
  *#pressKeys(): Generator<Step> {
    const { random, bits } = this.#driver;
    const keys = bits.filter(() => random.chance(MOST_KEYS / bits.length));
    for (const key of keys) yield* this.#driver.change(key, false);
    for (let left = SEQUENCE_PULSES; left > 0; left--) {
      const key = random.pick(keys);
      if (key) yield* this.#pulse(key);
    }
  }

  /** Presses a button and lets all others rest, so that only what the program has stored can outlast the power cycle. */
  *#failPower(): Generator<Step> {
    const driver = this.#driver;
    const { random, bits } = driver;
    const restsHigh = random.chance(0.25);
    for (const bit of bits) yield* driver.change(bit, restsHigh);
    for (const bit of bits.filter(() => random.chance(1.5 / bits.length))) yield* this.#pulse(bit);
    if (driver.cyclesLeft > 0) yield { kind: "power-cycle" };
    yield* driver.scan();
  }

  *#pulse(input: Input): Generator<Step> {
    for (let edge = 0; edge < 2; edge++) {
      yield* this.#driver.change(input);
      yield* this.#driver.scan();
    }
  }

  /** Holds all inputs until the longest timer has run out, and much longer if the program counts its periods. */
  *#rest(): Generator<Step> {
    const { machines, plan } = this.#driver;
    const reachable = timerEndsMs(machines).filter((endMs) => endMs < this.#restCyclesLeft * plan.cycleMs);
    const longestMs = Math.max(0, ...reachable);
    const length = Math.round(Math.log2(longestMs));
    const earlier = this.#rests.get(length) ?? 0;
    if (longestMs === 0 || earlier >= (longestMs > LONG_TIMER_MS ? RESTS_PER_LENGTH.long : RESTS_PER_LENGTH.short))
      return;
    if (longestMs > LONG_TIMER_MS) {
      yield* this.#hold(2 * SECOND_MS);
      // A timer that is loaded in every cycle would never run out.
      if (timerEndsMs(machines).some((endMs) => Math.abs(endMs - longestMs) < SECOND_MS)) return;
    }
    this.#rests.set(length, earlier + 1);
    const before = this.#counts.map((cell) => machines[0].get(cell));
    yield* this.#hold(longestMs);
    const isCounting = this.#counts.some((cell, at) => machines[0].get(cell) !== before[at]);
    if (isCounting && this.#lingeringRestsLeft-- > 0)
      yield* this.#hold(LINGERING_SHARE * plan.restCycles * plan.cycleMs);
  }

  /** Waits in growing slices that end where a timer does. It stops early if no timer runs. */
  *#hold(ms: number): Generator<Step> {
    const driver = this.#driver;
    for (let passedMs = 0; passedMs < ms && driver.cyclesLeft > 0; ) {
      const ends = timerEndsMs(driver.machines);
      if (ends.length === 0) return;
      const sliceMs = Math.max(SECOND_MS, passedMs * REST_GROWTH);
      // The range is wider than a slice, so that the end of a long timer is never stepped over.
      const near = ends.filter((endMs) => endMs > sliceMs / 3 && endMs < 1.5 * sliceMs);
      const waitMs = near.length > 0 ? Math.min(...near) : sliceMs;
      const waited = yield* driver.wait(waitMs, this.#restCyclesLeft);
      this.#restCyclesLeft -= waited;
      passedMs += waitMs;
    }
  }
}
