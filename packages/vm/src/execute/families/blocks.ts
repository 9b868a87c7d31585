import { MAX_PARAMETERS } from "@pcd-sdk/core/internal";
import { type Block, type Chart, lineInBlock } from "../../code/code.ts";
import { enterBlock, popFrame, pushFrame } from "../../machine/calls.ts";
import { callChart, continueChart, restartChart } from "../../machine/charts.ts";
import { sampleWatchdog } from "../../machine/events.ts";
import { finishXob, halt, record, setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { DEPTH, ERROR, FRAME_PARAMETER_COUNT, frameAt, PC } from "../../machine/memory.ts";
import { finishTurn, restartCob, setCobSuspended, yieldTurn } from "../../machine/turns.ts";
import type { Handler, Handlers } from "../operations.ts";

export const BLOCK_HANDLERS = {
  ECOB(machine) {
    sampleWatchdog(machine);
    finishTurn(machine);
  },
  EXOB(machine) {
    sampleWatchdog(machine);
    finishXob(machine);
  },
  EPB: popFrame,
  EFB: popFrame,
  CPB: (machine, [number]) => callPb(machine, number),
  CPBI(machine, [pointer]) {
    machine.set(ERROR, 0);
    callPb(machine, machine.get(pointer));
  },
  CFB: callFb,
  JPI(machine, [pointer], { block }) {
    const line = instructionInBlock(machine, block, machine.get(pointer));
    if (line !== undefined) machine.set(PC, line);
  },

  NCOB(machine) {
    if (machine.state.run.runningXobs.length === 0) yieldTurn(machine);
    else setError(machine, "NCOB cannot run inside an XOB");
  },
  SCOB: onCob((machine, position) => setCobSuspended(machine, position, true)),
  CCOB: onCob((machine, position) => setCobSuspended(machine, position, false)),
  RCOB: onCob((machine, position, offset) => {
    const line = instructionInBlock(machine, machine.code.cobs[position] as Block, offset);
    if (line !== undefined) restartCob(machine, position, line);
  }),

  CSB: onChart(callChart),
  RSB: onChart((machine, chart, steps) => {
    const missing = steps.find((step) => !chart.steps.has(step));
    if (missing === undefined) restartChart(machine, chart, steps);
    else setError(machine, `SB ${chart.number} has no step ${missing}`);
  }),
  EST: endElement(),
  ETR: endElement(),

  HALT(machine) {
    const message = "The program ran a HALT instruction";
    record(machine, { cause: "halt", message, programLine: machine.line });
    halt(machine, message);
  },
  LOCK(machine, [semaphore]) {
    const { lockedSemaphores } = machine.state.run;
    const isFree = !lockedSemaphores.includes(semaphore);
    if (isFree) lockedSemaphores.push(semaphore);
    machine.setAccu(isFree);
    machine.noteEffect();
  },
  UNLOCK(machine, [semaphore]) {
    const { lockedSemaphores } = machine.state.run;
    if (lockedSemaphores.includes(semaphore)) lockedSemaphores.splice(lockedSemaphores.indexOf(semaphore), 1);
    machine.noteEffect();
  },
} satisfies Handlers;

function callPb(machine: Machine, number: number): void {
  const block = machine.code.pbs.get(number);
  if (!block) setError(machine, `PB ${number} does not exist`);
  else if (pushFrame(machine)) enterBlock(machine, block.entry);
}

function callFb(machine: Machine, operands: readonly number[]): void {
  const block = machine.code.fbs.get(operands[0] as number);
  if (!block) setError(machine, `FB ${operands[0]} does not exist`);
  if (!block || !pushFrame(machine)) return;
  const countWord = frameAt(machine.get(DEPTH)) + FRAME_PARAMETER_COUNT;
  const count = Math.min(operands.length - 1, MAX_PARAMETERS);
  machine.set(countWord, count);
  for (let number = 1; number <= count; number++) machine.set(countWord + number, operands[number] as number);
  enterBlock(machine, block.entry);
}

function instructionInBlock(machine: Machine, block: Block, offset: number): number | undefined {
  const line = lineInBlock(block, offset);
  if (line !== undefined && machine.code.statements[line]) return line;
  setError(machine, `No instruction starts at line ${offset} of ${block.type} ${block.number}`);
  return undefined;
}

function onCob(act: (machine: Machine, position: number, offset: number) => void): Handler {
  return (machine, [number, offset]) => {
    const position = machine.code.cobs.findIndex((cob) => cob.number === number);
    if (position < 0) setError(machine, `COB ${number} does not exist`);
    else act(machine, position, offset);
  };
}

function onChart(act: (machine: Machine, chart: Chart, steps: readonly number[]) => void): Handler {
  return (machine, [number, ...steps]) => {
    const chart = machine.code.charts.get(number);
    if (chart) act(machine, chart, steps);
    else setError(machine, `SB ${number} does not exist`);
  };
}

function endElement(): Handler {
  return (machine, _operands, { block }) => {
    const chart = machine.code.charts.get(block.chart ?? -1);
    if (chart) continueChart(machine, chart);
    else popFrame(machine);
  };
}
