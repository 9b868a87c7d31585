import {
  checkOptions,
  type ElementOf,
  type PcdStatus,
  type Reference,
  type RestartKind,
  requireInteger,
  requireOneOf,
  requireType,
  type Value,
  type ValueOf,
} from "@pcd-sdk/core";
import { formatClock, parseClock } from "@pcd-sdk/core/internal";
import type { Program } from "@pcd-sdk/isa";
import { EXECUTION_TIERS, type ExecutionTier } from "./compile/tier.ts";
import { type Charts, createCharts } from "./debug/charts.ts";
import { type Debugger, MachineDebugger } from "./debug/debugger.ts";
import { installFirmware } from "./firmware/libraries.ts";
import { type AlarmList, listAlarmLists } from "./host/alarm-lists.ts";
import { requireDurationUs, requireList } from "./host/arguments.ts";
import { createFlash, type Flash, loseRam } from "./host/flash.ts";
import { createHardware, type Hardware } from "./host/hardware.ts";
import { type HistoryEntry, listHistory } from "./host/history.ts";
import { createIpServices, type IpServices } from "./host/ip-services.ts";
import { type BlockReference, readDataBlock, readText, writeDataBlock, writeText } from "./host/items.ts";
import { attachMachine } from "./host/machine-of.ts";
import { force, readValue, readValues, release, selectionOf, tagOf, writeEach, writeValues } from "./host/media.ts";
import * as running from "./host/running.ts";
import { restoreState, saveState } from "./host/saved-state.ts";
import { registerSystemFunction, type SystemFunction } from "./host/system-calls.ts";
import { MAX_STATION } from "./machine/identity.ts";
import { Machine } from "./machine/machine.ts";
import { checkProgram, replaceProgram, restart, writeFirstTimeData } from "./machine/restart.ts";
import { placeMappings } from "./mapping/copies.ts";
import { attachMediaMapping } from "./mapping/media-mapping.ts";
import { type AnalogueModules, createAnalogueModules } from "./modules/analogue-modules.ts";
import { MachinePort, type VirtualSerialPort } from "./network/channels/port.ts";
import { attachRemoteIo, createRemoteIo, type RemoteIo } from "./network/remote-io.ts";

/** The options of {@link VirtualPcd}. */
export interface VirtualPcdOptions {
  /** The shortest cycle. One with more than 1000 program lines for each of these ms takes longer. Default 10. */
  readonly cycleMs?: number;
  /** The clock at the start, without a time zone. Default `2024-01-01T00:00:00`, so that every run is the same. */
  readonly startTime?: string;
  /** The S-Bus station number. Default that of the program's device, or 0. */
  readonly station?: number;
  /** Forces the interpreter or the compiler, which changes nothing but the speed. Default `auto`. */
  readonly tier?: ExecutionTier;
}

/** The options of {@link VirtualPcd.onCycle}. */
export interface CycleHookOptions {
  /** Default `after`. */
  readonly when?: "before" | "after";
}

/** The options of {@link VirtualPcd.load}. */
export interface LoadOptions {
  /** Whether to write the program's first-time values. Default true. */
  readonly firstTimeData?: boolean;
}

/** A PCD that runs in virtual time, which passes only when the host asks. A new one is in Run, before its XOB 16. */
export class VirtualPcd {
  readonly debugger: Debugger;
  readonly charts: Charts;
  readonly hardware: Hardware;
  readonly flash: Flash;
  readonly analogue: AnalogueModules;
  readonly ipServices: IpServices;
  readonly #machine: Machine;

  constructor(program: Program, options: VirtualPcdOptions = {}) {
    checkOptions(options, { cycleMs: "number", startTime: "string", station: "number", tier: "string" });
    const machine = new Machine(program, {
      cycleUs: Math.max(1, requireDurationUs("cycleMs", options.cycleMs ?? 10, running.MAX_CYCLE_MS)),
      clockOriginMs: parseClock("startTime", options.startTime ?? "2024-01-01T00:00:00"),
      station: requireInteger("station", options.station ?? program?.device?.station ?? 0, 0, MAX_STATION),
    });
    machine.tier = requireOneOf("tier", options.tier ?? "auto", EXECUTION_TIERS);
    this.#machine = machine;
    this.debugger = new MachineDebugger(machine);
    this.charts = createCharts(machine);
    this.hardware = createHardware(machine);
    this.flash = createFlash(machine, (saved) => this.load(saved));
    this.analogue = createAnalogueModules(machine);
    this.ipServices = createIpServices(machine);
    installFirmware(machine);
    attachMediaMapping(machine);
    attachRemoteIo(machine);
    attachMachine(this, machine);
    this.load(program);
    this.run();
  }

  get program(): Program {
    return this.#machine.program;
  }

  get status(): PcdStatus {
    return this.#machine.state.status;
  }

  /** Why the PCD is in Halt. */
  get haltReason(): string | undefined {
    return this.#machine.state.haltReason ?? undefined;
  }

  /** Lit by a fault that no XOB handles, until the next restart. {@link history} has the cause. */
  get errorLed(): boolean {
    return this.#machine.state.errorLed;
  }

  /** The faults so far, the latest last. They outlast restarts. */
  get history(): readonly HistoryEntry[] {
    return listHistory(this.#machine);
  }

  /** The alarm lists that the program has created so far, which it does in XOB 16. */
  get alarmLists(): readonly AlarmList[] {
    return listAlarmLists(this.#machine);
  }

  /** Virtual time since the PCD was made. */
  get timeMs(): number {
    return running.hostTimeUs(this.#machine) / 1000;
  }

  /** The cycles that have ended since the PCD was made. */
  get cycles(): number {
    return this.#machine.state.cycles;
  }

  /** The S-Bus station number, which the program may change. */
  get station(): number {
    return this.#machine.state.station;
  }

  /** The value of the last DSP instruction. */
  get display(): number {
    return this.#machine.state.system.display;
  }

  /** The real-time clock, such as `2024-02-14T09:35:10`. */
  get clock(): string {
    return formatClock(this.#machine.clockMs);
  }

  set clock(time: string) {
    this.#machine.clockMs = parseClock("clock", time);
  }

  /** The value of an address, symbol or tag: a boolean for a bit, otherwise a number. A range gives an array. */
  read<const Ref extends Reference>(reference: Ref): ValueOf<Ref> {
    const found = selectionOf(this.#machine, reference);
    return (Array.isArray(found) ? this.readRange(reference) : readValue(this.#machine, found)) as ValueOf<Ref>;
  }

  /** Writes any medium, inputs too. A value that does not fit throws `core/invalid-value`. */
  write(reference: Reference, value: Value): void {
    const found = selectionOf(this.#machine, reference);
    if (Array.isArray(found))
      writeEach(
        this.#machine,
        found,
        found.map(() => value),
      );
    else writeValues(this.#machine, found, [value]);
  }

  /** Consecutive values. `count` defaults to the length of a range or an array symbol. */
  readRange<const Ref extends Reference>(first: Ref, count?: number): ElementOf<Ref>[] {
    const tag = selectionOf(this.#machine, first);
    if (Array.isArray(tag)) {
      const tags = tag.slice(0, requireInteger("count", count ?? tag.length, 0, tag.length));
      return tags.map((each) => readValue(this.#machine, each)) as ElementOf<Ref>[];
    }
    const length = requireInteger("count", count ?? tag.count ?? 1, 0, Number.MAX_SAFE_INTEGER);
    return readValues(this.#machine, tag, length) as ElementOf<Ref>[];
  }

  /** Consecutive values, like `first`. */
  writeRange(first: Reference, values: readonly Value[]): void {
    requireList("The values", values);
    const found = selectionOf(this.#machine, first);
    if (Array.isArray(found)) writeEach(this.#machine, found, values);
    else writeValues(this.#machine, found, values);
  }

  /** Decoded as Windows-1252. */
  readText(text: BlockReference): string {
    return readText(this.#machine, text);
  }

  /** Changes a text in RAM. It keeps its length, so a shorter value is padded with spaces. */
  writeText(text: BlockReference, value: string): void {
    writeText(this.#machine, text, value);
  }

  /** All elements of a DB, as signed words. */
  readDataBlock(db: BlockReference): number[] {
    return readDataBlock(this.#machine, db);
  }

  /** Changes elements of a DB in RAM, from element `start` on. */
  writeDataBlock(db: BlockReference, start: number, values: readonly number[]): void {
    writeDataBlock(this.#machine, db, start, values);
  }

  /** Holds a value against writes by the host and S-Bus. One by the program lasts until the end of its cycle. */
  force(reference: Reference, value: Value): void {
    force(this.#machine, tagOf(this.#machine, reference), value);
  }

  /** Ends one force, or all of them. The value stays until something writes it. */
  release(reference?: Reference): void {
    if (reference === undefined) this.#machine.forced.clear();
    else release(this.#machine, tagOf(this.#machine, reference));
  }

  /**
   * Runs whole cycles, after finishing one that is in progress. Returns early on a stop or halt, and throws
   * `vm/cycle-too-long` when a cycle passes 10 virtual seconds.
   */
  scan(cycles = 1): void {
    running.scan(this.#machine, requireInteger("cycles", cycles, 0, 2 ** 40));
  }

  /** Lets virtual time pass, as fast as the host can. Returns early only if the PCD stops, as at a breakpoint. */
  advance(ms: number): void {
    running.advance(this.#machine, requireDurationUs("ms", ms));
  }

  /** Runs cycles until the condition holds and returns the virtual ms that it took, or throws `vm/deadline-passed`. */
  runUntil(condition: () => Value, options: running.DeadlineOptions = {}): number {
    requireType("The condition", condition, "function");
    return running.runUntil(this.#machine, () => Boolean(condition()), running.timeoutUs(options)) / 1000;
  }

  /** Calls `hook` on every cycle, as a plant model needs. Returns the function that removes it. */
  onCycle(hook: (plc: VirtualPcd) => void, options: CycleHookOptions = {}): () => void {
    requireType("The hook", hook, "function");
    checkOptions(options, { when: "string" });
    const when = requireOneOf("when", options.when ?? "after", ["before", "after"]);
    return this.#machine.listen(`${when}Cycle`, () => hook(this));
  }

  /** The other end of a serial channel in character mode. */
  port(channel: number): VirtualSerialPort {
    return new MachinePort(this.#machine, channel);
  }

  /** A Profi-S-IO station of the program's device. Throws `net/unknown-device`. */
  rio(name: string): RemoteIo {
    return createRemoteIo(this.#machine, name);
  }

  /** Provides a firmware function for CSF, or replaces a built-in one. A CSF without one sets the Error flag. */
  registerSystemFunction(library: number, functionNumber: number, handler: SystemFunction): void {
    registerSystemFunction(this.#machine, library, functionNumber, handler);
  }

  /** Goes on from where the PCD was stopped. In Halt it throws `vm/not-running`: restart instead. */
  run(): void {
    if (this.status === "halt") throw running.notRunning(this.#machine);
    this.#machine.state.status = "run";
  }

  /** Stops the program and its timers where they are. The clock goes on. */
  stop(): void {
    if (this.status === "run") this.#machine.state.status = "stop";
    this.#machine.endSlice();
  }

  /** Starts the program again, in Run and with the Error LED off. */
  restart(kind: RestartKind = "cold"): void {
    restart(this.#machine, requireOneOf("The kind of restart", kind, ["cold", "warm"]));
  }

  /** Runs XOB 0 and then starts cold. Inputs keep what the host has set. */
  powerCycle(): void {
    running.failPower(this.#machine);
    this.restart("cold");
  }

  /** A power cycle with a flat battery. The PCD runs the program in flash, or halts if there is none. */
  loseRam(): void {
    running.failPower(this.#machine);
    loseRam(this.#machine, (program) => this.load(program));
  }

  /** Downloads a program, with its texts and DBs, and starts cold. The PCD is left in Stop. */
  load(program: Program, options: LoadOptions = {}): void {
    checkOptions(options, { firstTimeData: "boolean" });
    const { firstTimeData = true } = options;
    checkProgram(program);
    placeMappings(program);
    for (const { modules } of program.device?.rioStations ?? []) placeMappings(program, modules);
    if (program !== this.program) this.debugger.clearBreakpoints();
    replaceProgram(this.#machine, program);
    this.restart("cold");
    if (firstTimeData) writeFirstTimeData(this.#machine);
    this.stop();
  }

  clearHistory(): void {
    this.#machine.history.clear();
  }

  /** All that the PCD holds, at any point of a cycle, except the program and the host's hooks and breakpoints. */
  saveState(): Uint8Array {
    running.requireIdle(this.#machine);
    return saveState(this.#machine);
  }

  /** Goes on exactly as the PCD that saved the state would. It must have had the same program. */
  restoreState(state: Uint8Array): void {
    running.requireIdle(this.#machine);
    restoreState(this.#machine, state);
  }
}
