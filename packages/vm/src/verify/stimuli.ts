/* Makes the stimuli: episodes in which each input has its own pace, with waits, clock jumps and power cycles between. */
import type { Machine } from "../machine/machine.ts";
import { Driver, type StimulusPlan, timerEndsMs } from "./driver.ts";
import type { Step } from "./lock-step.ts";
import { Searches } from "./searches.ts";
import type { Both } from "./types.ts";
import { chooseClockMs } from "./values.ts";

/** The length of the basic test. A longer one goes on with searches between its episodes. */
export const BASIC_CYCLES = 6000;

/** The mean number of cycles between two changes of an input. */
const PACES = { fast: [1, 3], medium: [4, 30], slow: [30, 300] } as const;
const CLOCK_EVERY = 3;
const POWER_CYCLE_EVERY = 8;
const LONGEST_IDLE_WAIT_MS = 3_600_000;

/** The steps depend on the state of the PCDs, so apply each before asking for the next. */
export function* createStimuli(plan: StimulusPlan, machines: Both<Machine>): Generator<Step> {
  const driver = new Driver(plan, machines);
  const searches = new Searches(driver);
  const { random } = driver;
  let waitCyclesLeft = plan.waitCycles;
  function* wait(ms: number): Generator<Step> {
    const waited = yield* driver.wait(ms, waitCyclesLeft);
    waitCyclesLeft -= waited;
  }

  yield* driver.scan(3);
  yield* combineBits(driver);
  for (let episode = 1; driver.cyclesLeft > 0; episode++) {
    yield* runEpisode(driver);
    if (episode % CLOCK_EVERY === 0 && driver.cyclesLeft > 0) {
      // The clock is set to a second before a moment that matters, and runs through it.
      yield { kind: "clock", clockMs: chooseClockMs(plan.constants, random) };
      yield* wait(1000);
    }
    if (episode % POWER_CYCLE_EVERY === 0 && driver.cyclesLeft > 0) yield { kind: "power-cycle" };
    else
      for (let left = random.pick([0, 1, 1, 2, 4]); left > 0; left--) yield* wait(chooseWaitMs(driver, waitCyclesLeft));
    if (plan.cycles - driver.cyclesLeft > BASIC_CYCLES) yield* searches.run();
  }
}

/** All combinations of a few bits. Of many: all low and all high, each with one bit turned over at a time. */
function* combineBits(driver: Driver): Generator<Step> {
  const { bits } = driver;
  const room = Math.floor(driver.cyclesLeft / 4 / (1 + driver.plan.toleranceCycles));
  const isComplete = 2 ** bits.length <= room;
  const levelAt = (pattern: number, bit: number): boolean =>
    isComplete ? ((pattern ^ (pattern >> 1)) >> bit) % 2 === 1 : (pattern % 2 === 1) !== (pattern >> 1 === bit + 1);
  const patterns = isComplete ? 2 ** bits.length : Math.min(room, 2 * (bits.length + 1));
  for (let pattern = 0; pattern < patterns; pattern++) {
    for (const [bit, input] of bits.entries()) yield* driver.change(input, levelAt(pattern, bit));
    yield* driver.scan();
  }
}

/** Some episodes move all inputs, and others a few while the rest hold, so that counts and sequences get far. */
function* runEpisode(driver: Driver): Generator<Step> {
  const { random } = driver;
  const { inputs } = driver.plan;
  const highShare = random.pick([0.1, 0.5, 0.5, 0.9]);
  for (const input of inputs) if (random.chance(0.6)) yield* driver.change(input, random.chance(highShare));
  const isFocused = random.chance(0.3);
  const movingShare = isFocused ? Math.min(0.5, 2 / inputs.length) : random.pick([0.3, 1]);
  const moving = inputs
    .filter(() => random.chance(movingShare))
    .map((input) => {
      const [min, max] = PACES[isFocused ? "fast" : random.pick(["fast", "medium", "medium", "slow"] as const)];
      return { input, share: 1 / random.between(min, max), keepsLevel: !isFocused && random.chance(0.5) };
    });
  const length = random.magnitude(5, isFocused && moving.length > 0 ? 500 : 150);
  for (let cycle = 0; cycle < length && driver.cyclesLeft > 0; cycle++) {
    yield* driver.scan(1);
    for (const { input, share, keepsLevel } of moving) {
      if (random.chance(share)) yield* driver.change(input, keepsLevel ? random.chance(highShare) : undefined);
    }
  }
  yield* driver.scan(1);
}

/** Mostly until a running timer of either program runs out, which shows a time that differs by a single tick. */
function chooseWaitMs(driver: Driver, waitCyclesLeft: number): number {
  const { random, plan } = driver;
  // A few long timers must not use up the time of all later waits.
  const limitMs = (waitCyclesLeft * plan.cycleMs) / 3;
  const running = timerEndsMs(driver.machines).filter((endMs) => endMs <= limitMs);
  const untilTimer = random.chance(0.75) ? random.pick(running) : undefined;
  return untilTimer ?? random.magnitude(1, Math.max(1, Math.min(limitMs / 4, LONGEST_IDLE_WAIT_MS)));
}
