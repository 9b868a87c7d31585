import type { PcdStatus } from "@pcd-sdk/core";

// What the firmware keeps beside the memory. All of it is plain JSON data, which is what makes it easy to save.
// Times are microseconds of virtual time.
import { createModbusState, type ModbusState } from "../modbus/state.ts";
import type { AssignedChannel, PortState } from "../network/channels/state.ts";
import type { AlarmListState } from "./alarm-list.ts";

export const NEVER: number = Number.MAX_SAFE_INTEGER;

/** The registers and call frames of a COB or XOB that has to wait. */
export interface Context {
  /** The words from `PC` to `DEPTH`. */
  readonly registers: readonly number[];
  readonly frames: readonly (readonly number[])[];
}

export interface CobState {
  index: number;
  /** Stopped by SCOB. */
  suspended: boolean;
  /** Where its next turn goes on, if not at its start. */
  resumeAt: Context | null;
}

export interface XobRequest {
  readonly xob: number;
  /** The program line that DIAG reports. */
  readonly line: number;
}

export interface RunningXob extends XobRequest {
  readonly interrupted: Context;
}

export interface PeriodicXob {
  readonly xob: number;
  readonly periodUs: number;
  dueUs: number;
}

/** A pending SETD or RESD. */
export interface DelayedBit {
  readonly cell: number;
  readonly value: number;
  ticks: number;
}

/** One CSB in progress. */
export interface ChartPass {
  /** Active steps whose transitions have not been tried yet, the current one first. */
  waiting: number[];
  /** How many outgoing transitions of the current step have been tried. */
  tried: number;
  /** The transition whose code is running, or -1. */
  transition: number;
  /** The steps that this pass has left, and the joining transitions that it has tried. */
  readonly left: number[];
  readonly joins: number[];
  /** The position of the COB that called it, or -1 for an XOB. */
  readonly cob: number;
  changed: boolean;
}

export interface ChartState {
  /** Steps whose code has run and that wait for a transition. */
  active: number[];
  /** Steps whose code has yet to run. */
  entering: number[];
  /** The steps at which the next CSB starts afresh. */
  restartAt: number[] | null;
  pass: ChartPass | null;
}

/** What a restart sets up afresh. */
export interface RunState {
  /** `between` two cycles, running the `cobs`, or `idle` until the cycle time is over. */
  phase: "between" | "cobs" | "idle";
  cycleStartUs: number;
  cycleEndUs: number;
  /** The position of the COB whose turn it is, and whether that turn has begun. */
  turn: number;
  turnBegun: boolean;
  supervisionDueUs: number;
  readonly cobs: CobState[];
  readonly queuedXobs: XobRequest[];
  readonly runningXobs: RunningXob[];
  /** By SB number. */
  readonly charts: Record<number, ChartState>;
  readonly lockedSemaphores: number[];
  /** Why the PCD halts when XOB 8 ends. */
  pendingHalt: string | null;
  /** XOB 0 runs for the software watchdog, so a cold start follows it. */
  watchdogTripped: boolean;
}

/** What the program has set up with SASI, SYSWR, SETD and RESD. It lasts until the next cold start. */
export interface SystemState {
  nextTickUs: number;
  periodicXobs: PeriodicXob[];
  delayedBits: DelayedBit[];
  disabledXobs: number[];
  xobQueueLimit: number;
  softwareWatchdogDueUs: number;
  softwareWatchdogCallsXob: boolean;
  /** The last level seen on the watchdog output, and when the relay opens unless that changes. */
  watchdogLevel: number;
  watchdogOpensUs: number;
  display: number;
  channels: AssignedChannel[];
  readonly modbus: ModbusState;
}

/** The signals at the analogue modules, by `base/channel`. */
export interface AnalogueState {
  inputs: Record<string, number>;
  outputs: Record<string, number>;
  overrides: Record<string, number>;
}

export interface FlashContent {
  /** The program as a `.pcdimg`, in base64. */
  image: string | null;
  /** Texts and DBs by number. */
  items: Record<number, number[]>;
  /** How the last SYSWR on an item went. */
  status: number;
  restoredAfterRamLoss: boolean;
}

/** A Profi-S-IO station. Its signals are by `slot/kind/number`. */
export interface RemoteIoState {
  unplugged: boolean;
  /** The master has noticed that it is. */
  lost: boolean;
  readonly inputs: Record<string, number>;
  outputs: Record<string, number>;
}

/** A mail that the program has sent. Its texts have their `$` and `@` fields filled in. The password is not kept. */
export interface Mail {
  /** On the PCD's clock. */
  readonly time: string;
  readonly server: string;
  readonly port: number;
  /** Absent if the program does not log in. */
  readonly user?: string;
  readonly from: string;
  readonly to: string;
  readonly subject: string;
  readonly body: string;
  /** 1 is the most urgent. */
  readonly priority: number;
  readonly html: boolean;
  /** The name of a file. */
  readonly attachment?: string;
}

/** The mail server and the name server that the host stands in for. */
export interface IpServicesState {
  outbox: Mail[];
  /** What each mail fails with, or 0. */
  mailError: number;
  /** Names are in lower case. */
  hosts: { readonly name: string; readonly address: number }[];
}

export interface MachineState {
  status: PcdStatus;
  haltReason: string | null;
  errorLed: boolean;
  batteryDueUs: number;
  station: number;
  cycleUs: number;
  cycles: number;
  /** When the current slice ends. The time now is this, less the budget that is left. */
  sliceEndUs: number;
  /** How far the last instruction of an `advance` ran past its end. The next one makes up for it. */
  overshootUs: number;
  /** The clock at virtual time 0. */
  clockOriginMs: number;
  readonly eeprom: number[];
  flash: FlashContent;
  readonly analogue: AnalogueState;
  /** By channel number. */
  readonly ports: Record<number, PortState>;
  /** By Profibus address. */
  readonly remoteIo: Record<number, RemoteIoState>;
  readonly ipServices: IpServicesState;
  /** They outlast restarts, but not a download. */
  alarmLists: AlarmListState[];
  run: RunState;
  system: SystemState;
}

const EEPROM_REGISTERS = 50;
export const MAX_QUEUED_XOBS = 127;

export function createRunState(cobCount: number): RunState {
  return {
    phase: "between",
    cycleStartUs: NEVER,
    cycleEndUs: NEVER,
    turn: 0,
    turnBegun: false,
    supervisionDueUs: NEVER,
    cobs: Array.from({ length: cobCount }, () => ({ index: 0, suspended: false, resumeAt: null })),
    queuedXobs: [],
    runningXobs: [],
    charts: {},
    lockedSemaphores: [],
    pendingHalt: null,
    watchdogTripped: false,
  };
}

export function createSystemState(nextTickUs: number): SystemState {
  return {
    nextTickUs,
    periodicXobs: [],
    delayedBits: [],
    disabledXobs: [],
    xobQueueLimit: MAX_QUEUED_XOBS,
    softwareWatchdogDueUs: NEVER,
    softwareWatchdogCallsXob: false,
    watchdogLevel: 0,
    watchdogOpensUs: NEVER,
    display: 0,
    channels: [],
    modbus: createModbusState(),
  };
}

export function createFlashContent(): FlashContent {
  return { image: null, items: {}, status: 0, restoredAfterRamLoss: false };
}

export type MachineSettings = Pick<MachineState, "station" | "cycleUs" | "clockOriginMs">;

export function createMachineState({ station, cycleUs, clockOriginMs }: MachineSettings): MachineState {
  return {
    status: "stop",
    haltReason: null,
    errorLed: false,
    batteryDueUs: NEVER,
    cycles: 0,
    sliceEndUs: 0,
    overshootUs: 0,
    eeprom: new Array<number>(EEPROM_REGISTERS).fill(0),
    flash: createFlashContent(),
    analogue: { inputs: {}, outputs: {}, overrides: {} },
    ports: {},
    remoteIo: {},
    ipServices: { outbox: [], mailError: 0, hosts: [] },
    alarmLists: [],
    run: createRunState(0),
    system: createSystemState(NEVER),
    station,
    cycleUs,
    clockOriginMs,
  };
}
