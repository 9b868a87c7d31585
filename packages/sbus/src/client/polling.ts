import { type AnyReference, type AnyTag, checkOptions, invalidArgument, requireInteger } from "@pcd-sdk/core";
import { BROADCAST } from "../protocol/telegram.ts";
import { checkSignal, onAbort } from "./abort.ts";
import type { Binding } from "./binding.ts";
import { closedError } from "./channel.ts";
import type { Operations } from "./operations.ts";
import { createRebinder, requireDeadband, toPoints } from "./points.ts";
import { Poller } from "./poller.ts";
import { SampleStore } from "./sample-store.ts";
import type { Session } from "./session.ts";
import type { StationEvent } from "./station-state.ts";
import type { SubscribeOptions, Subscription } from "./subscription.ts";

/** The longest delay that Node's timers take. */
const MAX_DELAY_MS = 2 ** 31 - 1;

export function startPolling(
  session: Session,
  operations: Operations,
  references: readonly AnyReference[],
  options: SubscribeOptions,
): Subscription<AnyTag> {
  checkOptions(options, { intervalMs: "number", deadband: "number", staleMs: "number", signal: "object" });
  checkSignal(options.signal);
  if (session.channel.closing.aborted) throw closedError();
  if (session.station === BROADCAST) throw invalidArgument("Station 255 is the broadcast, which cannot be polled");
  const intervalMs = requireInteger("intervalMs", options.intervalMs ?? 1000, 1, MAX_DELAY_MS);
  const defaultStaleMs = Math.min(Math.max(3 * intervalMs, 1000), MAX_DELAY_MS);
  const staleMs = requireInteger("staleMs", options.staleMs ?? defaultStaleMs, intervalMs, MAX_DELAY_MS);
  const { maxWords, statusMs = Math.min(Math.max(10 * intervalMs, 1000), 5000) } = session.settings;
  const resolve = (entry: AnyReference) => toPoints(entry, operations.binding.symbols, maxWords);
  const store = new SampleStore(resolve, requireDeadband(options.deadband ?? 0));
  store.add(references);
  follow(session, operations, store);
  schedule(new Poller(session, operations, store, statusMs), store, intervalMs, staleMs);
  for (const signal of [session.channel.closing, options.signal]) {
    if (signal)
      onAbort(
        store.closing,
        onAbort(signal, () => store.close()),
      );
  }
  return store;
}

/** Keeps the samples in line with the status of the CPU and with the client's symbols. */
function follow({ health: { state }, settings }: Session, operations: Operations, store: SampleStore): void {
  const onState = (event: StationEvent): void => {
    if (event.kind === "status") store.setStatus(event.status);
  };
  const onRebind = (previous: Binding): void =>
    store.rebind(createRebinder(previous.symbols, operations.binding.symbols, settings.maxWords));
  store.setStatus(state.status);
  state.listeners.add(onState);
  operations.rebindListeners.add(onRebind);
  onAbort(store.closing, () => {
    state.listeners.delete(onState);
    operations.rebindListeners.delete(onRebind);
  });
}

/** Polls on a fixed grid of times, so that delays do not add up. It starts with the first poll. */
function schedule(poller: Poller, store: SampleStore, intervalMs: number, staleMs: number): void {
  let dueAt: number | undefined;
  let pollTimer = setTimeout(poll, 0);
  let staleTimer = setTimeout(expire, staleMs);

  async function poll(): Promise<void> {
    dueAt ??= performance.now();
    await poller.poll();
    if (store.closing.aborted) return;
    const now = performance.now();
    const missed = Math.max(0, Math.floor((now - dueAt) / intervalMs));
    store.missedPolls += missed;
    dueAt += (missed + 1) * intervalMs;
    pollTimer = setTimeout(poll, Math.min(Math.ceil(dueAt - now), MAX_DELAY_MS));
  }

  function expire(): void {
    const nextMs = store.expire(staleMs);
    if (!store.closing.aborted) staleTimer = setTimeout(expire, Math.ceil(nextMs));
  }

  onAbort(store.closing, () => {
    clearTimeout(pollTimer);
    clearTimeout(staleTimer);
  });
}
