/* Learns what two programs read and write, and which of their values are the same, before they are compared. */
import { SIMULATION_LIBRARY } from "@pcd-sdk/core/internal";
import type { Program } from "@pcd-sdk/isa";
import { FLAG_BASE } from "../machine/memory.ts";
import { SLOT_SIZE } from "../modules/channels.ts";
import type { Settings } from "./compare.ts";
import { findSkipped, type Survey } from "./isolate.ts";
import { LockStep } from "./lock-step.ts";
import { LIBRARY_SYMBOL, matchPoints } from "./match.ts";
import { findParts, type Part } from "./parts.ts";
import type { Point } from "./points.ts";
import { createScope } from "./scope.ts";
import { createStimuli } from "./stimuli.ts";
import { type Both, both, SIDES, type Side } from "./types.ts";
import { Usage } from "./usage.ts";

const WATCHED_INSTRUCTIONS = 1.5e6;
const WATCHED_CYCLES = { least: 30, most: 2000 } as const;

export interface Surveyed extends Survey {
  readonly unmatched: Both<readonly string[]>;
  readonly skipped: ReadonlySet<Part>;
}

export function survey(given: Both<Program>, settings: Settings): Surveyed {
  const programs = shareDevice(given);
  const parts = findParts(programs);
  const usage = both((side) => new Usage(programs[side], parts.byLine[side]));
  const match = (repetition: number): Omit<Surveyed, "skipped"> => {
    const { points, unmatched } = matchPoints(programs, usage);
    // Boxes talk to each other through library symbols, so none is tested without the box that writes them.
    const shared = both(
      (side) =>
        new Set(points.filter(({ name }) => !LIBRARY_SYMBOL.test(name)).flatMap(({ cells }) => cells?.[side] ?? [])),
    );
    const isWanted = (name: string): boolean => !settings.ignore?.(name);
    const wanted = points.filter(({ name }) => isWanted(name));
    return {
      programs,
      parts,
      usage,
      shared,
      repetition,
      points: wanted,
      unmatched: both((side) => unmatched[side].filter(isWanted)),
    };
  };
  const matched = match(watch(match(1), settings));
  const skipped = findSkipped(matched, isSimulated);
  return { ...matched, skipped, points: withoutSlotsOf(skipped, matched) };
}

/** PG5's program file has no device. It gets that of the other program, and neither copies between modules and media. */
function shareDevice(programs: Both<Program>): Both<Program> {
  const devices = programs.flatMap(({ device }) => device ?? []);
  const [known] = devices;
  if (!known || devices.length === programs.length) return programs;
  const modules = known.modules?.map((module) => ({ ...module, mappings: [] }));
  return both((side) => ({ ...programs[side], device: { ...known, modules, rioStations: [] } }));
}

/** A short run shows the addresses that the programs compute, and how their boxes depend on each other. Returns `repetition`. */
function watch(known: Survey, { seed, stimulate }: Settings): number {
  const parts = known.parts.pages.flatMap((page) => page.parts);
  const scope = createScope(known, { parts }, { kept: new Set(parts), stubs: new Map() }, stimulate);
  const setup = { ...scope, points: [], cycleMs: 100, toleranceCycles: 0 };
  const run = new LockStep(setup);
  for (const side of SIDES) known.usage[side].watch(run.machines[side]);
  const { least, most } = WATCHED_CYCLES;
  const plannedCycles = Math.max(least, Math.min(most, Math.floor(WATCHED_INSTRUCTIONS / scope.lines)));
  const perCycle = (): number => Math.max(...known.usage.map(({ executed }) => executed)) / Math.max(1, cycles);
  let cycles = 0;
  const plan = { ...setup, seed, cycles: plannedCycles, waitCycles: 0, restCycles: 0 };
  for (const step of createStimuli(plan, run.machines)) {
    if (cycles >= least && cycles * perCycle() > WATCHED_INSTRUCTIONS) break;
    run.apply(step, () => cycles++);
  }
  return Math.max(1, perCycle() / Math.max(1, scope.lines));
}

function isSimulated({ statements }: Part, side: Side): boolean {
  return statements[side].some(
    ({ instruction: { info, operands } }) => info.base === "CSF" && operands[0]?.value === SIMULATION_LIBRARY,
  );
}

/** The start-up code of a skipped box stays, and may still drive its module. */
function withoutSlotsOf(skipped: ReadonlySet<Part>, { usage, points }: Survey): Point[] {
  const slotOf = (cell: number): number => Math.floor(cell / SLOT_SIZE);
  const uses = usage.flatMap(({ readers, writers }) => [...readers, ...writers]);
  const isSkipped = (user: Part | number): boolean => typeof user !== "number" && skipped.has(user);
  const slots = new Set(
    uses.flatMap(([cell, users]) => (cell < FLAG_BASE && [...users.keys()].some(isSkipped) ? slotOf(cell) : [])),
  );
  return points.filter(({ cells = [] }) => !cells.some((cell) => slots.has(slotOf(cell))));
}
