import { type CodeLocation, PcdError, symbolKey } from "@pcd-sdk/core";
import { findSourcePlace } from "@pcd-sdk/isa";
import type { Block, Chart } from "../code/code.ts";
import { requireList } from "../host/arguments.ts";
import { type BlockReference, blockNumber, unknownBlock } from "../host/items.ts";
import { type DeadlineOptions, notRunning, timeoutUs } from "../host/running.ts";
import { blockName, locate } from "../host/source.ts";
import { activeTransitions, restartChart } from "../machine/charts.ts";
import type { Machine } from "../machine/machine.ts";
import { PC } from "../machine/memory.ts";
import { afterMoving, runToGoal } from "./stepping.ts";

/** A step or transition. */
export interface ChartElementInfo {
  readonly kind: "step" | "transition";
  readonly number: number;
  /** From the chart or the symbols, or else `ST 3` or `TR 3`. */
  readonly name: string;
  readonly location: CodeLocation;
}

/** Where a sequential block stands. Nothing is active until it is first called. */
export interface ChartStatus {
  readonly number: number;
  /** From the chart or the symbols, or else `SB 0`. */
  readonly name: string;
  readonly activeSteps: readonly ChartElementInfo[];
  /** The transitions that it is waiting in. */
  readonly activeTransitions: readonly ChartElementInfo[];
}

/** The program's sequential blocks. An SB, step or transition is named as these methods report it, in any case. */
export interface Charts {
  list(): ChartStatus[];
  status(chart: BlockReference): ChartStatus;
  /** Runs until the next step or transition of the SB is about to begin, and stops there. */
  step(chart: BlockReference, options?: DeadlineOptions): ChartElementInfo;
  /** Runs until that step or transition is about to begin, and stops there. */
  runTo(chart: BlockReference, element: string, options?: DeadlineOptions): ChartElementInfo;
  /** As RSB: the next call of the SB begins at these steps, by default the initial ones. */
  restart(chart: BlockReference, steps?: readonly string[]): void;
}

export function createCharts(machine: Machine): Charts {
  return {
    list: () => Array.from(machine.code.charts.values(), (chart) => statusOf(machine, chart)),
    status: (reference) => statusOf(machine, findChart(machine, reference)),
    step: (reference, options = {}) => runToAny(machine, elementsOf(findChart(machine, reference)), options),
    runTo(reference, element, options = {}) {
      const candidates = elementsOf(findChart(machine, reference));
      return runToAny(machine, [findElement(machine, candidates, element, "step or transition")], options);
    },
    restart(reference, steps) {
      const chart = findChart(machine, reference);
      requireList("The steps", steps ?? []);
      const numbers = steps?.map((step) => findElement(machine, [...chart.steps.values()], step, "step").number);
      restartChart(machine, chart, numbers ?? chart.initialSteps);
    },
  };
}

function elementsOf({ steps, transitions }: Chart): Block[] {
  return [...steps.values(), ...transitions.values()];
}

function runToAny(machine: Machine, elements: readonly Block[], options: DeadlineOptions): ChartElementInfo {
  const byEntry = new Map(elements.map((element) => [element.entry, element]));
  const goal = afterMoving(machine, (line) => byEntry.has(line));
  runToGoal(machine, goal, timeoutUs(options));
  const element = machine.state.status === "stop" ? byEntry.get(machine.get(PC)) : undefined;
  if (!element) throw notRunning(machine);
  return describeElement(machine, element);
}

function statusOf(machine: Machine, chart: Chart): ChartStatus {
  const state = machine.state.run.charts[chart.number];
  const steps = state?.active.flatMap((step) => chart.steps.get(step) ?? []) ?? [];
  return {
    number: chart.number,
    name: chartName(machine, chart),
    activeSteps: steps.map((step) => describeElement(machine, step)),
    activeTransitions: state ? activeTransitions(chart, state).map((block) => describeElement(machine, block)) : [],
  };
}

function chartName({ program }: Machine, { number, steps }: Chart): string {
  const [step] = steps.values();
  return (
    findSourcePlace(program, step?.start ?? -1).origin?.chart ?? blockName(program, "SB", number) ?? `SB ${number}`
  );
}

function elementName({ program }: Machine, { type, number, start }: Block): string {
  const { origin } = findSourcePlace(program, start);
  return origin?.[type === "ST" ? "step" : "transition"] ?? blockName(program, type, number) ?? `${type} ${number}`;
}

function describeElement(machine: Machine, block: Block): ChartElementInfo {
  const kind = block.type === "ST" ? "step" : "transition";
  return { kind, number: block.number, name: elementName(machine, block), location: locate(machine, block.start) };
}

function findChart(machine: Machine, reference: BlockReference): Chart {
  const { charts } = machine.code;
  const chart =
    [...charts.values()].find((candidate) => sameName(chartName(machine, candidate), reference)) ??
    charts.get(blockNumber(machine, "SB", reference) ?? -1);
  if (chart) return chart;
  throw unknownBlock("SB", reference);
}

function findElement(machine: Machine, candidates: readonly Block[], name: string, what: string): Block {
  const named = candidates.filter((block) => sameName(elementName(machine, block), name));
  if (named.length > 1) {
    const choices = named.map(({ type, number }) => `${type} ${number}`).join(", ");
    throw new PcdError("core/ambiguous-symbol", `More than one ${what} is called ${name}: use one of ${choices}`);
  }
  const isNumbered = ({ type, number }: Block): boolean => blockNumber(machine, type, String(name)) === number;
  const element = named[0] ?? candidates.find(isNumbered);
  if (element) return element;
  throw unknownBlock(what, name);
}

function sameName(name: string, reference: BlockReference): boolean {
  return typeof reference === "string" && symbolKey(name) === symbolKey(reference.trim());
}
