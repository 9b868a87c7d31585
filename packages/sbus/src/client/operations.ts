import { checkOptions, invalidArgument } from "@pcd-sdk/core";
import { unlessAborted } from "./abort.ts";
import type { Binding } from "./binding.ts";
import type { StationHealth } from "./health.ts";
import { type CallOptions, checkCallOptions } from "./options.ts";
import { ProgramGuard } from "./program-guard.ts";
import type { Session } from "./session.ts";
import { runWrites, type WriteStep } from "./writing.ts";

interface Order {
  change: Promise<unknown> | undefined;
  waiting: number;
}

/** All clients of one station on one link share the order, or two could read and write back the same register. */
const orders = new WeakMap<StationHealth, Order>();

/**
 * Keeps a station's operations in the order in which they were called. The queue does that for single telegrams; a
 * change that takes several makes all later calls wait until it is complete.
 */
export class Operations {
  /** Each is told of the binding that has been replaced. */
  readonly rebindListeners: Set<(previous: Binding) => void> = new Set();
  readonly #session: Session;
  readonly #order: Order;
  #binding: Binding;
  #guard: ProgramGuard | undefined;

  constructor(session: Session, binding: Binding) {
    this.#session = session;
    this.#binding = binding;
    this.#guard = binding.program && new ProgramGuard(session, binding.program);
    this.#order = orders.get(session.health) ?? { change: undefined, waiting: 0 };
    orders.set(session.health, this.#order);
  }

  get binding(): Binding {
    return this.#binding;
  }

  /** Operations that have been called keep the pin that their addresses belong to. */
  rebind(binding: Binding): void {
    const previous = this.#binding;
    this.#binding = binding;
    this.#guard = binding.program && new ProgramGuard(this.#session, binding.program);
    for (const listener of this.rebindListeners) listener(previous);
  }

  /** Starts `work` in its turn. With `holdsBack`, later calls wait for its end. */
  run<Value>(work: () => Promise<Value>, options: CallOptions, holdsBack = false): Promise<Value> {
    if (typeof options !== "object" || options === null) throw invalidArgument("The options must be an object");
    checkOptions(options, ["signal", "priority"]);
    checkCallOptions(options);
    const earlier = options.priority === "poll" && !holdsBack ? undefined : this.#order.change;
    const result = earlier ? this.#after(earlier, work, options) : work();
    if (holdsBack) this.#holdBack(Promise.allSettled([earlier, result]));
    return result;
  }

  /** Reads data whose meaning depends on the program. */
  read<Value>(work: () => Promise<Value>, options: CallOptions): Promise<Value> {
    const guard = this.#guard;
    return this.run(guard ? () => guard.around(work, options) : work, options);
  }

  write(steps: readonly WriteStep[], options: CallOptions): Promise<void> {
    const session = this.#session;
    session.checkWritable("the write");
    const guard = this.#guard;
    const isSingle = steps.length === 1 && steps.every((step) => !step.field && !session.needsIdentity(step.request));
    const work = async (): Promise<void> => {
      if (guard) await guard.check(options);
      await runWrites(session, steps, options);
    };
    return this.run(work, options, !isSingle || guard !== undefined);
  }

  #after<Value>(earlier: Promise<unknown>, work: () => Promise<Value>, options: CallOptions): Promise<Value> {
    const order = this.#order;
    this.#session.channel.admit(order.waiting);
    order.waiting++;
    const { signal } = options;
    return new Promise((resolve, reject) => {
      unlessAborted(earlier, signal).catch(reject);
      // Once the work has begun, only it can tell what an abort means for its outcome.
      void earlier.then(() => {
        order.waiting--;
        if (!signal?.aborted) resolve(work());
      });
    });
  }

  #holdBack(change: Promise<unknown>): void {
    const order = this.#order;
    order.change = change;
    // One step later than the calls that wait for it, so that no new call slips in before them.
    void change
      .then(() => undefined)
      .then(() => {
        if (order.change === change) order.change = undefined;
      });
  }
}
