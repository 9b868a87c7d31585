/* Cuts pages and boxes out of two programs, so that the rest can be tested by itself. */
import { encodeInstruction, findInstruction, type InstructionInfo, type Operand, type Program } from "@pcd-sdk/isa";
import { mediumOf, numberOf } from "../code/operand.ts";
import { FLAG_BASE, mediumEnd } from "../machine/memory.ts";
import type { Part, Parts, Wire } from "./parts.ts";
import { cellPoint, type Point } from "./points.ts";
import { type Both, both, SIDES, type Side } from "./types.ts";
import type { Usage } from "./usage.ts";

/** What is known of two programs before they are compared. */
export interface Survey {
  readonly programs: Both<Program>;
  readonly parts: Parts;
  readonly usage: Both<Usage>;
  readonly points: readonly Point[];
  /** The cells of the user's `points`. Any other cell is private to its program or its library. */
  readonly shared: Both<ReadonlySet<number>>;
  /** How often an instruction runs in a cycle, on average and at least 1. */
  readonly repetition: number;
}

/** The parts that stay, and for each part that does not, the wires that get a stimulus in its place. */
export interface Selection {
  readonly kept: ReadonlySet<Part>;
  readonly stubs: ReadonlyMap<Part, readonly Wire[]>;
}

const STUB_LINES_PER_WIRE = 2;
const LONGEST_JUMP = 4000;

/** The given parts with all that they need: their callers, and whatever writes the private cells that they read. */
export function select(survey: Survey, wanted: readonly Part[], skipped: ReadonlySet<Part>): Selection {
  const kept = new Set(wanted);
  const stubs = new Map<Part, Wire[]>();
  for (const part of kept) {
    for (const { source, wires } of sourcesOf(survey, part)) {
      if (wires) stubs.set(source, [...new Set([...(stubs.get(source) ?? []), ...wires])]);
      else if (!skipped.has(source)) kept.add(source);
    }
  }
  for (const part of kept) stubs.delete(part);
  return { kept, stubs };
}

/** The boxes that only one program simulates, with those that they feed in a way that no stimulus can replace. */
export function findSkipped(survey: Survey, isSimulated: (part: Part, side: Side) => boolean): Set<Part> {
  const all = survey.parts.pages.flatMap(({ parts }) => parts);
  const isInBoth = ({ statements }: Part): boolean => statements.every(({ length }) => length > 0);
  const skipped = new Set(all.filter((part) => isInBoth(part) && isSimulated(part, 0) !== isSimulated(part, 1)));
  for (const source of skipped) {
    const isFedBy = (part: Part): boolean =>
      survey.usage.some(({ feeds }) => feeds.get(part)?.has(source)) && !stubWires(survey, part, source);
    for (const part of source.page.parts.filter(isFedBy)) skipped.add(part);
  }
  return skipped;
}

/** `wires` is present where a stimulus on them can stand in for the source. */
function* sourcesOf(survey: Survey, part: Part): Generator<{ source: Part; wires?: readonly Wire[] | undefined }> {
  for (const side of SIDES) {
    const { feeds, inherited, callers, writers } = survey.usage[side];
    for (const source of callers.get(part) ?? []) yield { source };
    for (const source of feeds.get(part)?.keys() ?? []) yield { source, wires: stubWires(survey, part, source) };
    for (const cell of inherited.get(part) ?? []) {
      if (survey.shared[side].has(cell)) continue;
      for (const { part: source } of writers.get(cell)?.values() ?? []) if (source) yield { source };
    }
  }
}

/** The wires from `source` to `reader`. Undefined if some private cell between them is not a wire in both programs. */
function stubWires({ usage, shared }: Survey, reader: Part, source: Part): Wire[] | undefined {
  const usable = source.wires.filter(({ cells }) => SIDES.every((side) => !shared[side].has(cells[side])));
  const wires = SIDES.flatMap((side) => {
    const cells = [...(usage[side].feeds.get(reader)?.get(source) ?? [])].filter((cell) => !shared[side].has(cell));
    return cells.map((cell) => usable.find((wire) => wire.cells[side] === cell));
  });
  const hasRoom = SIDES.every((side) => roomIn(source, side) >= STUB_LINES_PER_WIRE * usable.length);
  return wires.every((wire) => wire !== undefined) && (hasRoom || wires.length === 0) ? wires : undefined;
}

/** The lines of a part's first unbroken stretch of code. */
function roomIn({ statements }: Part, side: Side): number {
  const start = statements[side][0]?.line ?? 0;
  let end = start;
  for (const { line, instruction } of statements[side]) if (line === end) end += instruction.length;
  return end - start;
}

/** The programs with only the kept parts, in place. A stub copies a spare cell, which is a new point, to its wire. */
export function isolate(survey: Survey, { kept, stubs }: Selection): { programs: Both<Program>; inputs: Point[] } {
  const removed = survey.parts.pages.flatMap(({ parts }) => parts).filter((part) => !kept.has(part));
  if (removed.length === 0) return { programs: survey.programs, inputs: [] };
  const spares = new Map<Wire, number>();
  const taken = new Set<number>();
  for (const wire of [...stubs.values()].flat()) {
    let cell = mediumEnd(wire.cells[0]) - 1;
    const isTaken = (side: Side): boolean => survey.usage[side].uses(cell) || survey.shared[side].has(cell);
    while (cell > FLAG_BASE && (taken.has(cell) || SIDES.some(isTaken))) cell--;
    spares.set(wire, cell);
    taken.add(cell);
  }
  const programs = both((side) => {
    const code = survey.programs[side].code.slice();
    const isEmpty = new Uint8Array(code.length);
    for (const part of removed) {
      for (const { line, instruction } of part.statements[side]) isEmpty.fill(1, line, line + instruction.length);
      const stub = (stubs.get(part) ?? []).flatMap((wire) => copyCode(spares.get(wire) ?? 0, wire.cells[side]));
      const start = part.statements[side][0]?.line ?? 0;
      code.set(stub, start);
      isEmpty.fill(0, start, start + stub.length);
    }
    jumpOver(code, isEmpty);
    return { ...survey.programs[side], code };
  });
  return { programs, inputs: Array.from(spares, ([{ name }, cell]) => cellPoint(name, [cell, cell])) };
}

function copyCode(from: number, to: number): number[] {
  const [source, target] = [from, to].map((cell): Operand => ({ type: mediumOf(cell), value: numberOf(cell) }));
  if (!source || !target) return [];
  return source.type === "R" ? encode("COPY", source, target) : [...encode("STH", source), ...encode("OUT", target)];
}

/** Each empty line jumps to the end of its gap, so that code that stays may jump to any of them. */
function jumpOver(code: Uint32Array, isEmpty: Uint8Array): void {
  const jumps: number[] = [];
  for (let line = code.length - 1, distance = 0; line >= 0; line--) {
    distance = isEmpty[line] ? Math.min(distance + 1, LONGEST_JUMP) : 0;
    if (distance === 0) continue;
    jumps[distance] ??= encode("JR", { type: "number", value: distance })[0] ?? 0;
    code[line] = jumps[distance] ?? 0;
  }
}

function encode(mnemonic: string, ...operands: Operand[]): number[] {
  return encodeInstruction({ info: findInstruction(mnemonic) as InstructionInfo, operands });
}
