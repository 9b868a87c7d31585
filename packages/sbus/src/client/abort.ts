import { invalidArgument, PcdError } from "@pcd-sdk/core";

const actionsBySignal = new WeakMap<AbortSignal, Set<() => void>>();

export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw invalidArgument("The option signal must be an AbortSignal");
  }
}

/**
 * Runs `action` when the signal fires, or now if it has, and returns how to call that off. All requests with one
 * signal share a listener, because Node warns of a leak beyond ten.
 */
export function onAbort(signal: AbortSignal, action: () => void): () => void {
  const actions = actionsBySignal.get(signal) ?? listenTo(signal);
  if (signal.aborted) action();
  else actions.add(action);
  return () => void actions.delete(action);
}

function listenTo(signal: AbortSignal): Set<() => void> {
  const actions = new Set<() => void>();
  actionsBySignal.set(signal, actions);
  // Newest first: ending a request lets the next one out, which must be gone by then if it has the same signal.
  const abortAll = (): void => {
    for (const action of [...actions].reverse()) action();
  };
  signal.addEventListener("abort", abortAll, { once: true });
  return actions;
}

export function abortError(signal: AbortSignal): PcdError {
  return new PcdError("core/aborted", "The operation was aborted", { cause: signal.reason });
}

/** Stops waiting for `work` when the signal fires. */
export function unlessAborted<Value>(work: Promise<Value>, signal: AbortSignal | undefined): Promise<Value> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const stopWatching = onAbort(signal, () => reject(abortError(signal)));
    work.then(resolve, reject).finally(stopWatching);
  });
}
