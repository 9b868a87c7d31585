import type { Diagnostic } from "@pcd-sdk/core";
import { type ChartNode, initialSteps } from "../model/graph.ts";
import type { ChartPlaces } from "../model/place.ts";

/** How many branches of one SB a PCD can keep active. Beyond it, it calls XOB 9. */
const MAX_ACTIVE_BRANCHES = 32;

/** The simultaneous branches that a step belongs to: one, or several that a partial join has merged. */
type Strand = readonly Branch[];

interface Branch {
  readonly fork?: Fork;
  readonly forks: Map<string, Fork>;
  /** The most alternatives of one of its own steps. */
  width: number;
}

interface Fork {
  readonly at: ChartNode | undefined;
  readonly from: Strand;
  readonly branches: Branch[];
}

/** What the pairing of branches shows. */
export interface BranchReport {
  /** Every fork has its join, so no step can be activated twice. */
  readonly paired: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

/** Gives each step its strand. A chart is well formed if all paths agree on that. */
class StrandWalk {
  readonly faults = new Map<ChartNode, string>();
  readonly forks: Fork[] = [];
  readonly root: Branch = { forks: new Map(), width: 0 };
  readonly #strands = new Map<ChartNode, Strand>();
  readonly #arrivals = new Map<ChartNode, number>();

  constructor(starts: readonly ChartNode[]) {
    this.#enter(undefined, starts, [this.root]);
    // The map grows while it is walked.
    for (const [step, [branch]] of this.#strands) {
      if (branch) branch.width = Math.max(branch.width, step.next.length, 1);
      for (const transition of step.next) this.#arrive(transition);
    }
  }

  #arrive(transition: ChartNode): void {
    const arrivals = (this.#arrivals.get(transition) ?? 0) + 1;
    this.#arrivals.set(transition, arrivals);
    if (arrivals < transition.previous.length) return;
    const joined = transition.previous.flatMap((step) => this.#strands.get(step) ?? []);
    if (excludeEachOther(joined)) {
      this.faults.set(transition, `it waits for ${namesOf(transition.previous)}, which are never active together`);
    } else {
      this.#enter(transition, transition.next, merge(joined));
    }
  }

  #enter(transition: ChartNode | undefined, steps: readonly ChartNode[], from: Strand): void {
    const branches = steps.length > 1 ? this.#fork(transition, steps, from).branches : undefined;
    for (const [index, step] of steps.toSorted((a, b) => a.index - b.index).entries()) {
      const strand = branches?.slice(index, index + 1) ?? from;
      const earlier = this.#strands.get(step) ?? strand;
      this.#strands.set(step, earlier);
      if (earlier.length === strand.length && earlier.every((branch) => strand.includes(branch))) continue;
      const entry = `${transition?.element.name} enters it from another simultaneous branch`;
      this.faults.set(step, `${entry}; such branches must end together, in one transition`);
    }
  }

  /** Alternatives that start the same steps share a fork. */
  #fork(at: ChartNode | undefined, steps: readonly ChartNode[], from: Strand): Fork {
    const { forks } = from[0] ?? this.root;
    const key = steps
      .map(({ index }) => index)
      .sort()
      .join();
    const known = forks.get(key);
    if (known?.from.length === from.length && known.from.every((branch) => from.includes(branch))) return known;
    const fork: Fork = { at, from, branches: [] };
    fork.branches.push(...steps.map(() => ({ fork, forks: new Map(), width: 0 })));
    forks.set(key, fork);
    this.forks.push(fork);
    return fork;
  }
}

function namesOf(nodes: readonly ChartNode[]): string {
  return nodes.map(({ element }) => element.name).join(" and ");
}

/** Whether a branch occurs twice, or together with one that it is a part of. */
function excludeEachOther(branches: Strand): boolean {
  if (branches.length < 2) return false;
  const enclosing = new Set(branches.flatMap(({ fork }) => fork?.from ?? []));
  for (const branch of enclosing) for (const outer of branch.fork?.from ?? []) enclosing.add(outer);
  return new Set(branches).size < branches.length || branches.some((branch) => enclosing.has(branch));
}

/** Puts the strand before a fork in the place of all its branches. */
function merge(branches: Strand): Strand {
  const whole = branches.find(({ fork }) => fork?.branches.every((sibling) => branches.includes(sibling)))?.fork;
  return whole ? merge([...branches.filter(({ fork }) => fork !== whole), ...whole.from]) : branches;
}

function checkWidth({ forks, root }: StrandWalk, nodes: readonly ChartNode[], places: ChartPlaces): Diagnostic[] {
  const tooMany = (node: ChartNode | undefined, width: number): Diagnostic[] => {
    const message = `${width} branches can be active at once, and a PCD allows ${MAX_ACTIVE_BRANCHES}`;
    return [places.report("graftec/too-many-branches", node?.element, message)];
  };
  const wideStep = nodes.find(({ element, next }) => element.kind === "step" && next.length > MAX_ACTIVE_BRANCHES);
  if (wideStep) return tooMany(wideStep, wideStep.next.length);
  // Inner forks were found after the outer ones.
  for (const { at, from, branches } of forks.toReversed()) {
    const width = branches.reduce((sum, branch) => sum + branch.width, 0);
    if (width > MAX_ACTIVE_BRANCHES) return tooMany(at, width);
    const outer = from[0] ?? root;
    outer.width = Math.max(outer.width, width);
  }
  return [];
}

/** Checks that forks and joins pair up, and that no more branches are active than a PCD allows. */
export function checkBranches(nodes: readonly ChartNode[], places: ChartPlaces): BranchReport {
  const starts = initialSteps(nodes);
  const walk = new StrandWalk(starts);
  // Several initial steps may share a resource, which needs no pairing. The search of all states judges those.
  const faults = starts.length > 1 ? [] : [...walk.faults];
  const unpaired = faults.map(([{ element }, message]) => places.report("graftec/unpaired-branches", element, message));
  return { paired: walk.faults.size === 0, diagnostics: [...unpaired, ...checkWidth(walk, nodes, places)] };
}
