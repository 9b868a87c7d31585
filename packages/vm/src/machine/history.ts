/** Why an entry is in the history. */
export type HistoryCause =
  | "power-failure"
  | "extension-power-failure"
  | "battery-low"
  | "hardware-fault"
  | "event-overload"
  | "invalid-instruction"
  | "too-many-transitions"
  | "call-depth"
  | "supervision"
  | "index-overflow"
  | "error-flag"
  | "missing-xob"
  | "remote-io-lost"
  | "modbus"
  | "watchdog"
  | "halt";

/** Something for the history. */
export interface Incident {
  readonly cause: HistoryCause;
  readonly message: string;
  /** The XOB that handles it, whether the program has that XOB or not. */
  readonly xob?: number | undefined;
  /** The program line of the instruction at fault, counted from 0. */
  readonly programLine?: number | undefined;
}

export interface HistoryRecord {
  readonly incident: Incident;
  count: number;
  /** The clock at the latest occurrence. */
  clockMs: number;
}

const MAX_HISTORY_ENTRIES = 1000;

/** The faults so far, the latest last. One that recurs is counted, so that it cannot push the others out. */
export class History {
  readonly #records = new Map<string, HistoryRecord>();

  add(incident: Incident, clockMs: number, times = 1): void {
    const key = `${incident.programLine} ${incident.message}`;
    const count = (this.#records.get(key)?.count ?? 0) + times;
    this.#records.delete(key);
    this.#records.set(key, { incident, count, clockMs });
    if (this.#records.size <= MAX_HISTORY_ENTRIES) return;
    const [oldest = key] = this.#records.keys();
    this.#records.delete(oldest);
  }

  list(): HistoryRecord[] {
    return [...this.#records.values()];
  }

  /** Drops the program lines, which would point at the wrong code in another program. */
  forgetLines(): void {
    const records = this.list();
    this.clear();
    for (const { incident, clockMs, count } of records)
      this.add({ ...incident, programLine: undefined }, clockMs, count);
  }

  clear(): void {
    this.#records.clear();
  }
}
