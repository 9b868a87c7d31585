import { setImmediate as turn } from "node:timers/promises";
import { onTestFinished, vi } from "vitest";

/**
 * A two-wire bus: what one port writes, all others hear a millisecond later, in pieces. It is strict about locking,
 * overlapping writes and use after close. Set `carry` to tamper with the traffic.
 */
export function createWire({ echo = false, pieceSize = 5 } = {}) {
  const listeners = new Map();
  const wire = {
    log: [],
    carry: (_from, _bytes, deliver) => deliver(),
    inject(bytes, { from = undefined, isMarked = false, delayMs = 1 } = {}) {
      setTimeout(() => {
        for (let at = 0; at < bytes.length; at += pieceSize) {
          for (const [name, events] of listeners) {
            if (name !== from || echo) events.data(bytes.slice(at, at + pieceSize), isMarked && at === 0);
          }
        }
      }, delayMs);
    },
    port(name) {
      const port = {
        name,
        isPlugged: true,
        isOpen: () => listeners.has(name),
        unplug() {
          port.isPlugged = false;
          listeners.get(name)?.lost(new Error("unplugged"));
        },
        async open(events) {
          if (!port.isPlugged) throw new Error("no such port");
          if (listeners.has(name)) throw new Error("the port is locked");
          listeners.set(name, events);
          return openLine(name, events);
        },
      };
      return port;
    },
  };

  function openLine(from, events) {
    let isWriting = false;
    return {
      canMark: true,
      async write(data, isMarked) {
        if (isWriting || listeners.get(from) !== events) throw new Error("overlapping write, or write after close");
        isWriting = true;
        await Promise.resolve();
        isWriting = false;
        const bytes = Uint8Array.from(data);
        wire.log?.push({ from, bytes, time: performance.now() });
        wire.carry(from, bytes, (options = {}) => wire.inject(options.bytes ?? bytes, { from, isMarked, ...options }));
      },
      close: async () => void listeners.delete(from),
    };
  }

  return wire;
}

/** Runs the test on a fake clock. */
export function useFakeClock() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setImmediate", "performance", "Date"] });
  onTestFinished(() => void vi.useRealTimers());
}

/** Moves the fake clock from timer to timer until `work` has settled. */
export async function settle(work) {
  let isSettled = false;
  const result = Promise.resolve(work).finally(() => {
    isSettled = true;
  });
  result.catch(() => {});
  for (await turn(); !isSettled; await turn()) {
    if (vi.getTimerCount() === 0) throw new Error("The promise can never settle");
    vi.advanceTimersToNextTimer();
  }
  return result;
}

export const pass = (ms) => settle(new Promise((resolve) => setTimeout(resolve, ms)));
