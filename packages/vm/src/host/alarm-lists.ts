import { PcdError, requireInteger } from "@pcd-sdk/core";
import { formatClock } from "@pcd-sdk/core/internal";
import { type AlarmEventKind, type AlarmListState, acknowledgeAlarms, clearAlarms } from "../machine/alarm-list.ts";
import type { Machine } from "../machine/machine.ts";

/** An entry of an {@link AlarmList}. */
export interface Alarm {
  /** Counted from 1. */
  readonly number: number;
  /** Its cause was present when the program last updated the list. */
  readonly active: boolean;
  readonly acknowledged: boolean;
  /** How often it has come since it entered the list. */
  readonly count: number;
  /** When it last came, on the PCD's clock. */
  readonly time: string;
}

/** An entry of the history of an {@link AlarmList}. */
export interface AlarmEvent {
  readonly number: number;
  readonly kind: AlarmEventKind;
  /** On the PCD's clock. */
  readonly time: string;
}

/** An alarm list that the program has created, as an operator sees it in the PCD's web server. */
export interface AlarmList {
  readonly name: string;
  /** In the order of their numbers. */
  readonly alarms: readonly Alarm[];
  /** The latest last. */
  readonly history: readonly AlarmEvent[];
  /** Acknowledges one alarm, or all. */
  acknowledge(number?: number): void;
  /** Removes one alarm, or all. One that is still active comes back with the program's next update. */
  clear(number?: number): void;
}

export function listAlarmLists(machine: Machine): AlarmList[] {
  return machine.state.alarmLists.map(({ name }) => openList(machine, name));
}

/** The list is looked up at each use, since a restart or a restored state replaces its data. */
function openList(machine: Machine, name: string): AlarmList {
  const state = (): AlarmListState => {
    const list = machine.state.alarmLists.find((candidate) => candidate.name === name);
    if (list) return list;
    throw new PcdError("vm/unknown-alarm-list", `The PCD no longer has the alarm list ${JSON.stringify(name)}`);
  };
  const checked = (number: number | undefined): number | undefined =>
    number === undefined ? number : requireInteger("The alarm number", number, 1, state().size);
  return {
    name,
    get alarms() {
      return Object.values(state().alarms).map(({ raisedMs, ...alarm }) => ({ ...alarm, time: formatClock(raisedMs) }));
    },
    get history() {
      return state().history.map(({ clockMs, ...event }) => ({ ...event, time: formatClock(clockMs) }));
    },
    acknowledge: (number) => acknowledgeAlarms(state(), checked(number), machine.clockMs),
    clear: (number) => clearAlarms(state(), checked(number), machine.clockMs),
  };
}
