import { fireChannelEvents, nextChannelEventUs, postponeChannelEvents } from "../network/channels/background.ts";
import { raiseEvent } from "./exceptions.ts";
import type { Machine } from "./machine.ts";
import { IO_BASE, TIMER_BASE } from "./memory.ts";
import { NEVER } from "./state.ts";
import { Xob } from "./xobs.ts";

// What happens at a given time rather than at a given instruction.

const BATTERY_REPEAT_US = 500_000;
/** How long XOB 0 may run before the PCD goes down. */
export const SHUTDOWN_US = 10_000;
export const WATCHDOG_US = 200_000;
export const WATCHDOG_OUTPUT: number = IO_BASE + 255;
const WATCHDOG_CONTACT = IO_BASE + 8107;

/** When the next event other than a timer tick is due. */
export function nextAlarmUs(machine: Machine): number {
  const { state } = machine;
  const { system } = state;
  let dueUs = Math.min(state.batteryDueUs, system.softwareWatchdogDueUs, system.watchdogOpensUs);
  for (const periodic of system.periodicXobs) dueUs = Math.min(dueUs, periodic.dueUs);
  return Math.min(dueUs, nextChannelEventUs(machine));
}

export function nextEventUs(machine: Machine): number {
  return Math.min(machine.state.system.nextTickUs, nextAlarmUs(machine));
}

/** Handles all that is due, except the software watchdog, which restarts the PCD and so is the scheduler's. */
export function fireEvents(machine: Machine): void {
  const { state, nowUs } = machine;
  const { system } = state;
  tickTimers(machine);
  for (const periodic of system.periodicXobs) {
    if (periodic.dueUs > nowUs) continue;
    periodic.dueUs += periodic.periodUs;
    raiseEvent(machine, periodic.xob);
  }
  if (state.batteryDueUs <= nowUs) {
    state.batteryDueUs = nowUs + BATTERY_REPEAT_US;
    raiseEvent(machine, Xob.BatteryLow);
  }
  if (system.watchdogOpensUs <= nowUs) openWatchdogRelay(machine);
  fireChannelEvents(machine);
}

/** Applies every tick that is due. */
export function tickTimers(machine: Machine): void {
  const { system } = machine.state;
  const { tickUs, tickAmount, timerCount } = machine.code.definitions;
  const ticks = Math.floor((machine.nowUs - system.nextTickUs) / tickUs) + 1;
  if (ticks <= 0) return;
  system.nextTickUs += ticks * tickUs;
  for (let cell = TIMER_BASE; cell < TIMER_BASE + timerCount; cell++) {
    if (machine.get(cell) === 0) continue;
    machine.set(cell, Math.max(0, machine.get(cell) - ticks * tickAmount));
    machine.noteEffect();
  }
  if (system.delayedBits.length === 0) return;
  machine.noteEffect();
  for (const delayed of system.delayedBits) {
    delayed.ticks -= ticks;
    if (delayed.ticks <= 0) machine.set(delayed.cell, delayed.value);
  }
  system.delayedBits = system.delayedBits.filter((delayed) => delayed.ticks > 0);
}

/** Keeps the watchdog relay closed if O 255 has changed. Called at the end of each COB and XOB. */
export function sampleWatchdog(machine: Machine): void {
  const { system } = machine.state;
  const level = machine.get(WATCHDOG_OUTPUT);
  if (level === system.watchdogLevel) return;
  system.watchdogLevel = level;
  system.watchdogOpensUs = machine.nowUs + WATCHDOG_US;
  machine.set(WATCHDOG_CONTACT, 1);
  machine.noteEffect();
}

function openWatchdogRelay(machine: Machine): void {
  machine.state.system.watchdogOpensUs = NEVER;
  machine.set(WATCHDOG_CONTACT, 0);
  machine.noteEffect();
}

/** Lets time pass in Stop or Halt: the clock goes on and the watchdog relay opens, but the program's times stand. */
export function passTimeStopped(machine: Machine, untilUs: number): void {
  const { state } = machine;
  const { run, system } = state;
  const pauseUs = untilUs - machine.nowUs;
  if (pauseUs <= 0) return;
  const later = (dueUs: number): number => (dueUs === NEVER ? NEVER : dueUs + pauseUs);
  state.sliceEndUs += pauseUs;
  run.cycleStartUs = later(run.cycleStartUs);
  run.cycleEndUs = later(run.cycleEndUs);
  run.supervisionDueUs = later(run.supervisionDueUs);
  system.nextTickUs = later(system.nextTickUs);
  system.softwareWatchdogDueUs = later(system.softwareWatchdogDueUs);
  for (const periodic of system.periodicXobs) periodic.dueUs += pauseUs;
  postponeChannelEvents(machine, pauseUs);
  if (system.watchdogOpensUs <= untilUs) openWatchdogRelay(machine);
}
