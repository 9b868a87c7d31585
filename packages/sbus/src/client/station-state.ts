import type { PcdError } from "@pcd-sdk/core";
import type { StationStatus } from "../protocol/messages.ts";

/** What a client knows of its station. It learns from calls and polls, and sends nothing for this by itself. */
export interface StationState {
  /** `unknown` until the first request has been answered or has failed. */
  readonly connection: "unknown" | "connected" | "lost";
  /** As it was last read. Absent while the station is lost, and where it does not tell. */
  readonly status?: StationStatus;
}

type Change =
  | { readonly kind: "connected" }
  | { readonly kind: "lost"; readonly error: PcdError }
  | { readonly kind: "status"; readonly status: StationStatus }
  | { readonly kind: "program-changed"; readonly id: string | undefined; readonly crc: string | undefined };

/** A change of a station's state. `time` is as `Date.now()` gives it. */
export type StationEvent = { readonly station: number; readonly time: number } & Change;

/** The state of one station, shared by all its clients. */
export class StateTracker {
  connection: StationState["connection"] = "unknown";
  status: StationStatus | undefined;
  readonly listeners = new Set<(event: StationEvent) => void>();
  readonly #station: number;

  constructor(station: number) {
    this.#station = station;
  }

  connected(): void {
    if (this.connection === "connected") return;
    this.connection = "connected";
    this.announce({ kind: "connected" });
  }

  lost(error: PcdError): void {
    if (this.connection === "lost") return;
    this.connection = "lost";
    this.status = undefined;
    this.announce({ kind: "lost", error });
  }

  statusRead(status: StationStatus): void {
    if (this.status === status) return;
    this.status = status;
    this.announce({ kind: "status", status });
  }

  /** Each listener runs outside the queue, which it therefore cannot damage. */
  announce(change: Change): void {
    const event = { station: this.#station, time: Date.now(), ...change };
    for (const listener of this.listeners) queueMicrotask(() => this.listeners.has(listener) && listener(event));
  }
}
