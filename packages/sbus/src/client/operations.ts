import { invalidArgument } from "@pcd-sdk/core";
import { unlessAborted } from "./abort.ts";
import { type CallOptions, checkCallOptions } from "./options.ts";
import { ProgramGuard } from "./program-guard.ts";
import type { Session } from "./session.ts";
import { runWrites, type WriteStep } from "./writing.ts";

/**
 * Keeps a station's operations in the order in which they were called. The queue does that for single telegrams; a
 * change that takes several makes all later calls wait until it is complete.
 */
export class Operations {
  readonly #session: Session;
  readonly #guard: ProgramGuard | undefined;
  #change: Promise<unknown> | undefined;
  #waiting = 0;

  constructor(session: Session) {
    const { program } = session.settings;
    this.#session = session;
    this.#guard = program && new ProgramGuard(session, program);
  }

  /** Starts `work` in its turn. With `holdsBack`, later calls wait for its end. */
  run<Value>(work: () => Promise<Value>, options: CallOptions, holdsBack = false): Promise<Value> {
    if (typeof options !== "object" || options === null) throw invalidArgument("The options must be an object");
    checkCallOptions(options);
    const earlier = options.priority === "poll" && !holdsBack ? undefined : this.#change;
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
    this.#session.channel.admit(this.#waiting);
    this.#waiting++;
    const { signal } = options;
    return new Promise((resolve, reject) => {
      unlessAborted(earlier, signal).catch(reject);
      // Once the work has begun, only it can tell what an abort means for its outcome.
      void earlier.then(() => {
        this.#waiting--;
        if (!signal?.aborted) resolve(work());
      });
    });
  }

  #holdBack(change: Promise<unknown>): void {
    this.#change = change;
    // One step later than the calls that wait for it, so that no new call slips in before them.
    void change
      .then(() => undefined)
      .then(() => {
        if (this.#change === change) this.#change = undefined;
      });
  }
}
