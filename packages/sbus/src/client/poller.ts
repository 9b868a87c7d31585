import { isPcdError } from "@pcd-sdk/core";
import type { Operations } from "./operations.ts";
import type { CallOptions } from "./options.ts";
import { type Batch, planReads } from "./plan.ts";
import { type AnyValue, inWindow, type Reading, readAround, readingOf } from "./reading.ts";
import type { SampleStore, Slot } from "./sample-store.ts";
import type { Session } from "./session.ts";

/** How long a plan that was split around a refusal is kept before the whole one is tried again. */
const REPLAN_MS = 60_000;
/** How long the first values wait for the status of the CPU. A station that ignores the question must not hold them. */
const STATUS_WAIT_MS = 100;

interface Plan {
  /** The store's slots when the plan was made. */
  readonly source: readonly Slot[];
  /** Those that an item's index points into. */
  readonly slots: readonly Slot[];
  readonly whole: readonly Batch[];
  readonly values: AnyValue[];
  batches: readonly Batch[];
  splitAt: number;
}

/** Reads the values of a subscription once for each call of `poll`. */
export class Poller {
  readonly #session: Session;
  readonly #operations: Operations;
  readonly #store: SampleStore;
  readonly #options: CallOptions;
  readonly #statusMs: number;
  #plan: Plan | undefined;

  constructor(session: Session, operations: Operations, store: SampleStore, statusMs: number) {
    this.#session = session;
    this.#operations = operations;
    this.#store = store;
    this.#statusMs = statusMs;
    this.#options = { priority: "poll", signal: store.closing };
  }

  async poll(): Promise<void> {
    const plan = this.#currentPlan();
    const { health } = this.#session;
    const awaitsStatus = this.#statusMs > 0 && health.statusCheck.isAwaited;
    // With a pinned program, no value is shown before the check that follows the poll.
    const holdsValues = awaitsStatus || this.#operations.binding.program !== undefined;
    const held: Reading[] = [];
    const publish = (reading: Reading): void => this.#publish(plan, reading);
    try {
      await this.#operations.read(
        () => this.#readAll(plan, holdsValues ? (each) => held.push(each) : publish),
        this.#options,
      );
      const status = health.isAlive && plan.batches.length > 0 ? this.#readStatus() : undefined;
      if (status && awaitsStatus) await within(STATUS_WAIT_MS, status);
      this.#store.setStatus(health.state.status);
      for (const reading of held) publish(reading);
    } catch (error) {
      for (const batch of plan.batches) publish(readingOf(batch, error));
    }
    this.#store.finishPoll();
  }

  #currentPlan(): Plan {
    const source = this.#store.slots;
    if (this.#plan?.source !== source) {
      const slots = source.every((slot) => slot.isPolled) ? source : source.filter((slot) => slot.isPolled);
      const tags = slots.map((slot) => slot.sample.tag);
      const whole = planReads(tags, this.#session.settings);
      this.#plan = { source, slots, whole, values: [], batches: whole, splitAt: 0 };
    }
    const plan = this.#plan;
    if (plan.batches !== plan.whole && performance.now() - plan.splitAt > REPLAN_MS) plan.batches = plan.whole;
    return plan;
  }

  async #readAll(plan: Plan, collect: (reading: Reading) => void): Promise<void> {
    const session = this.#session;
    const { batches, values } = plan;
    const readings: Reading[] = [];
    const note = (reading: Reading): void => {
      readings.push(reading);
      collect(reading);
    };
    await inWindow(batches.length, session.window, (i) =>
      readAround(session, batches[i] ?? [], values, this.#options, note),
    );
    if (readings.length !== batches.length) {
      plan.batches = readings.map(({ batch }) => batch);
      plan.splitAt = performance.now();
    }
    if (!session.health.isOffline || !this.#operations.binding.program) return;
    // The check of the program would only fail in another way, and hide the cause.
    const outage = readings.find(({ error }) => error && !isPcdError(error, "sbus/refused"));
    if (outage) throw outage.error;
  }

  #readStatus(): Promise<void> | undefined {
    if (this.#statusMs === 0) return undefined;
    const session = this.#session;
    const read = (): Promise<unknown> =>
      session.send({ command: "readStatus", cpu: "own" }, this.#options, undefined, "check");
    return session.health.statusCheck.readIfDue(this.#statusMs, read);
  }

  #publish({ slots, values }: Plan, { batch, error, time, at }: Reading): void {
    for (const span of batch) {
      for (const { index } of span.items) {
        this.#store.record(slots[index] as Slot, error ?? (values[index] as AnyValue), time, at);
      }
    }
  }
}

function within(ms: number, work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
