// An alarm list of the firmware, as plain JSON data. Times are the clock's milliseconds.

/** What can happen to an alarm. */
export type AlarmEventKind = "raised" | "gone" | "acknowledged" | "cleared";

export interface AlarmRecord {
  readonly number: number;
  active: boolean;
  acknowledged: boolean;
  count: number;
  raisedMs: number;
}

export interface AlarmListState {
  readonly name: string;
  readonly size: number;
  /** The address of the flag of alarm 1. */
  readonly firstFlag: number;
  /** An alarm leaves the list once it is both gone and acknowledged. */
  readonly removesFinished: boolean;
  readonly historySize: number;
  /** By alarm number. */
  readonly alarms: Record<number, AlarmRecord>;
  readonly history: { readonly number: number; readonly kind: AlarmEventKind; readonly clockMs: number }[];
}

/** Brings the list in line with `flags`, the first of which belongs to alarm 1. */
export function updateAlarms(list: AlarmListState, flags: Int32Array, clockMs: number): void {
  for (const alarm of Object.values(list.alarms)) {
    if (!alarm.active || flags[alarm.number - 1] !== 0) continue;
    alarm.active = false;
    record(list, alarm, "gone", clockMs);
  }
  for (let index = flags.indexOf(1); index >= 0; index = flags.indexOf(1, index + 1)) {
    const number = index + 1;
    const { active = false, count = 0 } = list.alarms[number] ?? {};
    if (active) continue;
    const alarm = { number, active: true, acknowledged: false, count: count + 1, raisedMs: clockMs };
    list.alarms[number] = alarm;
    record(list, alarm, "raised", clockMs);
  }
}

/** Acknowledges one alarm, or all without a number. */
export function acknowledgeAlarms(list: AlarmListState, number: number | undefined, clockMs: number): void {
  for (const alarm of select(list, number)) {
    if (alarm.acknowledged) continue;
    alarm.acknowledged = true;
    record(list, alarm, "acknowledged", clockMs);
  }
}

/** Removes one alarm, or all without a number. One whose flag is still high comes back with the next update. */
export function clearAlarms(list: AlarmListState, number: number | undefined, clockMs: number): void {
  for (const alarm of select(list, number)) record(list, alarm, "cleared", clockMs);
}

function select({ alarms }: AlarmListState, number: number | undefined): AlarmRecord[] {
  return Object.values(alarms).filter((alarm) => number === undefined || alarm.number === number);
}

/** Notes the event, and removes the alarm if that was its last. */
function record(list: AlarmListState, alarm: AlarmRecord, kind: AlarmEventKind, clockMs: number): void {
  const { number, active, acknowledged } = alarm;
  if (list.history.push({ number, kind, clockMs }) > list.historySize) list.history.shift();
  if (kind === "cleared" || (list.removesFinished && acknowledged && !active)) delete list.alarms[number];
}
