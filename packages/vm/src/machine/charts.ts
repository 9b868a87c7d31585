import type { Block, Chart } from "../code/code.ts";
import { enterBlock, popFrame, pushFrame } from "./calls.ts";
import { raiseFault, setError } from "./exceptions.ts";
import type { Machine } from "./machine.ts";
import { ACCU } from "./memory.ts";
import type { ChartPass, ChartState } from "./state.ts";
import { Xob } from "./xobs.ts";

// One CSB is one pass. It follows true transitions as far as they lead, but leaves each step at most once, so a loop
// of true transitions makes one lap and returns. A pass touches only active steps and their transitions.

const MAX_ACTIVE_TRANSITIONS = 32;
const NO_TRANSITION = -1;

function chartState(machine: Machine, chart: Chart): ChartState {
  const { charts } = machine.state.run;
  const state = charts[chart.number] ?? { active: [], entering: [], restartAt: [...chart.initialSteps], pass: null };
  charts[chart.number] = state;
  return state;
}

/** CSB. */
export function callChart(machine: Machine, chart: Chart): void {
  const state = chartState(machine, chart);
  if (state.pass) {
    setError(machine, `SB ${chart.number} is called while it is running`);
    return;
  }
  if (!pushFrame(machine)) return;
  const changed = state.restartAt !== null;
  if (state.restartAt) {
    state.entering = state.restartAt;
    state.restartAt = null;
  }
  const { run } = machine.state;
  const cob = run.runningXobs.length > 0 ? -1 : run.turn;
  state.pass = { waiting: [...state.active], tried: 0, transition: NO_TRANSITION, left: [], joins: [], cob, changed };
  continueChart(machine, chart);
}

/** RSB. A pass in progress ends with the element that is running. */
export function restartChart(machine: Machine, chart: Chart, steps: readonly number[]): void {
  const state = chartState(machine, chart);
  state.restartAt = [...new Set(steps)];
  state.active = [];
  machine.noteEffect();
}

/** EST and ETR: goes on with the next element, or returns to the caller. */
export function continueChart(machine: Machine, chart: Chart): void {
  const state = chartState(machine, chart);
  const { pass } = state;
  const next = pass && !state.restartAt ? nextElement(machine, chart, state, pass) : undefined;
  if (next) {
    enterBlock(machine, next.entry);
    return;
  }
  state.pass = null;
  popFrame(machine);
  if (!pass?.changed) return;
  machine.noteEffect();
  if (activeTransitions(chart, state).length > MAX_ACTIVE_TRANSITIONS) {
    const message = `SB ${chart.number} has more than ${MAX_ACTIVE_TRANSITIONS} active transitions`;
    raiseFault(machine, Xob.TooManyTransitions, message);
  }
}

/** The transitions that the chart is waiting in. */
export function activeTransitions(chart: Chart, { active }: ChartState): Block[] {
  const following = new Set(active.flatMap((step) => chart.steps.get(step)?.outgoing ?? []));
  return [...following]
    .flatMap((number) => chart.transitions.get(number) ?? [])
    .filter((transition) => transition.incoming.every((step) => active.includes(step)));
}

function nextElement(machine: Machine, chart: Chart, state: ChartState, pass: ChartPass): Block | undefined {
  const tested = chart.transitions.get(pass.transition);
  pass.transition = NO_TRANSITION;
  if (tested && machine.get(ACCU)) fire(tested, state, pass);
  return enterStep(chart, state, pass) ?? pickTransition(chart, state, pass);
}

function fire(transition: Block, state: ChartState, pass: ChartPass): void {
  const [current = -1] = pass.waiting;
  const left = [current, ...transition.incoming];
  pass.left.push(...left);
  state.active = state.active.filter((step) => !left.includes(step));
  state.entering = [...transition.outgoing];
  pass.changed = true;
}

function enterStep(chart: Chart, state: ChartState, pass: ChartPass): Block | undefined {
  while (state.entering.length > 0) {
    const step = chart.steps.get(state.entering.shift() ?? -1);
    if (!step) continue;
    if (!state.active.includes(step.number)) state.active.push(step.number);
    pass.waiting.push(step.number);
    return step;
  }
  return undefined;
}

function pickTransition(chart: Chart, state: ChartState, pass: ChartPass): Block | undefined {
  const mayLeave = (step: number): boolean => state.active.includes(step) && !pass.left.includes(step);
  for (let [step] = pass.waiting; step !== undefined; [step] = pass.waiting) {
    const number = mayLeave(step) ? chart.steps.get(step)?.outgoing[pass.tried++] : undefined;
    if (number === undefined) {
      pass.waiting.shift();
      pass.tried = 0;
      continue;
    }
    const transition = chart.transitions.get(number);
    if (!transition || pass.joins.includes(number) || !transition.incoming.every(mayLeave)) continue;
    if (transition.incoming.length > 1) pass.joins.push(number);
    pass.transition = number;
    return transition;
  }
  return undefined;
}
