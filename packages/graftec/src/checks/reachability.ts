import type { Code, Diagnostic } from "@pcd-sdk/core";
import { type ChartNode, initialSteps } from "../model/graph.ts";
import type { ChartPlaces } from "../model/place.ts";

/** Active steps, and the transition that led to them first. */
interface State {
  readonly active: readonly ChartNode[];
  readonly before?: State;
  readonly fired?: ChartNode;
}

export interface SearchOptions {
  readonly maxStates: number;
  /** No step can be activated twice, so the order of independent branches does not matter. */
  readonly paired: boolean;
}

const LONGEST_PATH_SHOWN = 20;

/** Searches the sets of active steps, shortest path first, as if every condition could come true at any time. */
export function searchStates(nodes: readonly ChartNode[], places: ChartPlaces, options: SearchOptions): Diagnostic[] {
  const found = new Map<Code, Diagnostic>();
  const report = (code: Code, at: ChartNode, state: State, message: string): void => {
    if (!found.has(code)) found.set(code, reportPath(code, at, state, message, places));
  };
  const start = { active: initialSteps(nodes) };
  const states = new Map<string, State>([[keyOf(start), start]]);
  for (const state of states.values()) {
    if (states.size > options.maxStates) {
      const message = `the search for deadlocks stopped after ${options.maxStates} states`;
      return [...found.values(), places.report("graftec/analysis-incomplete", undefined, message)];
    }
    const moves = movesOf(state, options.paired);
    const stuck = moves.length === 0 ? state.active.find(({ next }) => next.length > 0) : undefined;
    if (stuck) report("graftec/deadlock", stuck, state, `it can wait for ever, with ${namesOf(state.active)} active`);
    for (const fired of moves) {
      const staying = state.active.filter((step) => !fired.previous.includes(step));
      const after = { active: [...staying, ...fired.next].sort((a, b) => a.index - b.index), before: state, fired };
      const twice = fired.next.find((step) => staying.includes(step));
      if (twice) report("graftec/double-activation", twice, after, "it can be activated while it is still active");
      else if (!states.has(keyOf(after))) states.set(keyOf(after), after);
    }
  }
  return [...found.values()];
}

function keyOf({ active }: State): string {
  return active.map(({ index }) => index).join();
}

function namesOf(nodes: readonly ChartNode[], separator = ", "): string {
  return nodes.map(({ element }) => element.name).join(separator);
}

/** A step that waits for no other may move first without hiding a deadlock. That keeps parallel branches linear. */
function movesOf({ active }: State, paired: boolean): readonly ChartNode[] {
  const movesAlone = ({ next }: ChartNode): boolean =>
    next.length > 0 && next.every(({ previous }) => previous.length === 1);
  const independent = paired ? active.find(movesAlone) : undefined;
  if (independent) return independent.next;
  const following = new Set(active.flatMap(({ next }) => next));
  return [...following].filter(({ previous }) => previous.every((step) => active.includes(step)));
}

function reportPath(code: Code, at: ChartNode, last: State, message: string, places: ChartPlaces): Diagnostic {
  const path: ChartNode[] = [];
  for (let state: State | undefined = last; state?.fired; state = state.before) path.push(state.fired);
  const shown = path.slice(0, LONGEST_PATH_SHOWN).reverse();
  const way = `after ${path.length > shown.length ? "… > " : ""}${namesOf(shown, " > ")}`;
  return places.report(code, at.element, `${message}, ${path.length > 0 ? way : "from the start"}`);
}
