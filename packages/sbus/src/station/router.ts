import { invalidArgument, requireArray, requireInteger } from "@pcd-sdk/core";
import { BROADCAST } from "../protocol/telegram.ts";

/** The stations from `first` to `last` are reached through `target`. */
export interface Route<Target> {
  readonly first: number;
  readonly last: number;
  readonly target: Target;
}

/** Gives the targets of a station number: one or none, and all for a broadcast. Ranges must not overlap. */
export function createRouter<Target>(routes: readonly Route<Target>[]): (station: number) => readonly Target[] {
  const targets = new Map<number, readonly Target[]>();
  for (const route of requireArray("The routes", routes)) {
    const first = requireInteger("The first station of a route", route?.first, 0, BROADCAST - 1);
    const last = requireInteger("The last station of a route", route.last, first, BROADCAST - 1);
    for (let station = first; station <= last; station++) {
      if (targets.has(station)) throw invalidArgument(`Station ${station} is in two routes`);
      targets.set(station, [route.target]);
    }
  }
  targets.set(BROADCAST, [...new Set(routes.map((route) => route.target))]);
  return (station) => targets.get(station) ?? [];
}
