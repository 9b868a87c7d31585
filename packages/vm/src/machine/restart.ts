import { type RestartKind, requireRange } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import type { Code } from "../code/code.ts";
import { decodeProgram } from "../code/decode.ts";
import { enterTopLevel } from "./context.ts";
import { createDataStore } from "./data-store.ts";
import { queueXob } from "./exceptions.ts";
import { applyForces } from "./forcing.ts";
import type { Machine } from "./machine.ts";
import { FLAG_BASE, IO_BASE, MEDIUM_BASES, TIMER_BASE } from "./memory.ts";
import { createRunState, createSystemState } from "./state.ts";
import { Xob } from "./xobs.ts";

/** Leaves the PCD in Run, before its first cycle. */
export function restart(machine: Machine, kind: RestartKind): void {
  const { state, code } = machine;
  machine.endSlice();
  machine.stoppedBefore = -1;
  state.status = "run";
  state.haltReason = null;
  state.errorLed = false;
  state.run = createRunState(code.cobs.length);
  enterTopLevel(machine, code.cobs[0]?.entry ?? 0, 0);
  machine.setResult(1);
  machine.noteEffect();
  if (kind === "cold") {
    state.system = createSystemState(machine.nowUs + code.definitions.tickUs);
    clearVolatileMedia(machine);
    if (code.xobs.has(Xob.ColdStart)) queueXob(machine, Xob.ColdStart, 0);
  }
  for (const listener of machine.listeners.restart) listener(kind);
}

export function clearOutputs(machine: Machine): void {
  const driven = [...machine.inputs].filter((cell) => machine.get(cell) !== 0);
  machine.words.fill(0, IO_BASE, FLAG_BASE);
  for (const cell of driven) machine.set(cell, 1);
}

function clearVolatileMedia(machine: Machine): void {
  const { timerCount, volatileFlags } = machine.code.definitions;
  clearOutputs(machine);
  machine.words.fill(0, FLAG_BASE, FLAG_BASE + volatileFlags);
  machine.words.fill(0, TIMER_BASE, TIMER_BASE + timerCount);
  applyForces(machine);
}

/** Replaces the code, texts and DBs, and keeps the media. A restart must follow. */
export function replaceProgram(machine: Machine, program: Program): void {
  const code = decodeProgram(program);
  machine.data = createDataStore(program);
  if (program !== machine.program) machine.history.forgetLines();
  machine.state.flash.restoredAfterRamLoss = false;
  machine.state.alarmLists = [];
  machine.code = code;
  machine.program = program;
}

/** Throws for a program that could not be loaded whole. */
export function checkProgram(program: Program): void {
  decodeProgram(program);
  for (const data of program.firstTimeData) requireRange(data, data.values.length);
}

export function writeFirstTimeData(machine: Machine): void {
  for (const { type, address, values } of machine.program.firstTimeData) {
    machine.words.set(values, MEDIUM_BASES[type] + address);
  }
  applyForces(machine);
}

/** Changes code words. A stopped program goes on from where it was, unless its blocks or instructions have moved. */
export function patchCode(machine: Machine, line: number, words: readonly number[]): void {
  const { program, code: before, state } = machine;
  const { status, haltReason } = state;
  machine.program = { ...program, code: program.code.slice() };
  machine.program.code.set(words, line);
  machine.code = decodeProgram(machine.program);
  if (outline(machine.code) === outline(before)) return;
  restart(machine, "warm");
  Object.assign(state, { status, haltReason });
}

function outline({ blocks, statements }: Code): string {
  return JSON.stringify([blocks, statements.map((statement) => statement?.line)]);
}
