/* Decides what one run compares and stimulates. */
import { isMedium, type Origin } from "@pcd-sdk/core";
import type { Statement } from "../code/code.ts";
import { decodeProgram } from "../code/decode.ts";
import type { Machine } from "../machine/machine.ts";
import { FLAG_BASE, MEDIUM_BASES } from "../machine/memory.ts";
import { isolate, type Selection, type Survey } from "./isolate.ts";
import type { Input, Setup } from "./lock-step.ts";
import { LIBRARY_SYMBOL } from "./match.ts";
import type { Part, Wire } from "./parts.ts";
import { cellPoint, ERROR_LED, type Point, STATUS } from "./points.ts";
import { type Both, both, SIDES, type Side } from "./types.ts";
import { entryOf, ITEM_BASE, MAPPING, type Use } from "./usage.ts";
import { constantsOf } from "./values.ts";

/** A page or a box, or without `origin` the whole program. */
export interface Subject {
  readonly origin?: Origin;
  readonly parts: readonly Part[];
}

/** Two programs that are cut down to a subject, and what to do with their values. */
export interface Scope extends Pick<Setup, "programs" | "points" | "prepare"> {
  readonly inputs: readonly Input[];
  readonly near: ReadonlyMap<Input, readonly number[]>;
  readonly constants: readonly number[];
  /** For each chain of conditions that must all hold, the levels that it asks of inputs. */
  readonly linkages: readonly Linkage[];
  /** The bits and words that the first program writes, its private ones too. */
  readonly written: readonly number[];
  /** The instructions of the subject. */
  readonly statements: Both<readonly Statement[]>;
  /** About how many instructions a cycle takes. */
  readonly lines: number;
  /** The uses in each program that write a point. */
  writersOf(point: Point): Both<readonly Use[]>;
}

type Linkage = readonly (readonly [Input, boolean])[];

/** How far around a read to look for constants, in program lines. */
const NEARBY_LINES = 16;
const MOST_READERS = 8;

export function createScope(
  survey: Survey,
  subject: Subject,
  selection: Selection,
  stimulate: (name: string) => boolean,
): Scope {
  const { programs, inputs: wireInputs } = isolate(survey, selection);
  const own = new Set(subject.parts);
  const isKept = (part: Part | undefined): boolean => part === undefined || selection.kept.has(part);
  const isOwn = (part: Part | undefined): boolean => (part === undefined ? !subject.origin : own.has(part));
  const usesOf = ({ cells }: Point, kind: "readers" | "writers", accept: typeof isKept): Both<Use[]> =>
    both((side) =>
      [...(survey.usage[side][kind].get(cells?.[side] ?? -1)?.values() ?? [])].filter(({ part }) => accept(part)),
    );
  const has = (point: Point, kind: "readers" | "writers", accept = isKept): boolean =>
    usesOf(point, kind, accept).some(({ length }) => length > 0);
  const statementsOf = (accept: typeof isKept): Both<Statement[]> =>
    both((side) =>
      decodeProgram(survey.programs[side]).statements.flatMap((statement) =>
        statement && accept(survey.parts.byLine[side][statement.line]) ? statement : [],
      ),
    );

  // A flag that is only ever reset is a command: an operator sets it, and the program clears it when done.
  const isOnlyReset = (point: Point): boolean =>
    (point.cells?.[0] ?? 0) >= FLAG_BASE &&
    SIDES.every((side) =>
      usesOf(point, "writers", isKept)[side].every(
        ({ part, line }) =>
          !part && decodeProgram(survey.programs[side]).statements[line]?.instruction.info.base === "RES",
      ),
    );
  const isFree = (point: Point): boolean =>
    !has(point, "writers") || (isOnlyReset(point) && !LIBRARY_SYMBOL.test(point.name));
  const isInput = (group: Input): boolean =>
    group.every(({ write }) => write) &&
    group.some((point) => !point.cells || has(point, "readers")) &&
    (group.every(isFree) || group.some(({ name }) => stimulate(name)));
  const inputs = [...groupAliases(survey.points).filter(isInput), ...wireInputs.map((point): Input => [point])];
  const constantsNear = (side: Side, { line }: Use): number[] =>
    decodeProgram(survey.programs[side])
      .statements.slice(Math.max(0, line - NEARBY_LINES), line + NEARBY_LINES)
      .flatMap((statement) => (statement ? constantsOf(statement) : []));
  const nearOf = ([point]: Input): number[] =>
    SIDES.flatMap((side) =>
      usesOf(point, "readers", isKept)
        [side].slice(0, MOST_READERS)
        .flatMap((use) => constantsNear(side, use)),
    );

  const kept = statementsOf(isKept);
  const statements = statementsOf(isOwn);
  const taps = tapWires(survey, subject.origin?.box === undefined ? [] : subject.parts);
  // The value that is written first comes first, since a difference in it may be the cause of the others.
  const firstLine = (point: Point): number =>
    usesOf(point, "writers", isOwn)[0]
      .filter(({ line }) => line !== MAPPING)
      .reduce((first, { line }) => Math.min(first, line), programs[0].code.length);
  const compared = survey.points
    .filter((point) => !point.isOnlyStimulated && (!subject.origin || has(point, "writers", isOwn)))
    .map((point) => ({ point, line: firstLine(point) }))
    .sort((a, b) => a.line - b.line);
  return {
    programs,
    points: [STATUS, ...taps.points.keys(), ...compared.map(({ point }) => point), ERROR_LED],
    prepare: taps.prepare,
    inputs,
    near: new Map(inputs.map((input) => [input, [...new Set(nearOf(input))]])),
    constants: [...new Set(statements.flat().flatMap(constantsOf))],
    linkages: SIDES.flatMap((side) => findLinkages(statements[side], inputs, side)),
    written: [...survey.usage[0].writers.keys()].filter((cell) => cell < ITEM_BASE),
    statements,
    lines: Math.ceil(survey.repetition * Math.max(...kept.map(({ length }) => length))),
    writersOf: (point) => taps.points.get(point) ?? usesOf(point, "writers", isOwn),
  };
}

function findLinkages(statements: readonly Statement[], inputs: readonly Input[], side: Side): Linkage[] {
  const byCell = new Map(inputs.flatMap((input) => input.map(({ cells }) => [cells?.[side], input] as const)));
  const linkages: [Input, boolean][][] = [];
  for (const { instruction } of statements) {
    const [mnemonic, [operand]] = [instruction.info.base, instruction.operands];
    if (/^(ST|OR)[HL]$/.test(mnemonic)) linkages.push([]);
    if (!/^(ST|OR|AN)[HL]$/.test(mnemonic) || !operand || !isMedium(operand.type)) continue;
    const input = byCell.get(MEDIUM_BASES[operand.type] + operand.value);
    if (input?.[0].tag.type === "F") linkages.at(-1)?.push([input, mnemonic.endsWith("H")]);
  }
  return linkages.filter(({ length }) => length > 1);
}

/** Points that share a cell in one program must always be written together. */
function groupAliases(points: readonly Point[]): Input[] {
  const byCell = both(() => new Map<number, Point[]>());
  for (const point of points) {
    for (const side of SIDES) if (point.cells) entryOf(byCell[side], point.cells[side], () => []).push(point);
  }
  const seen = new Set<Point>();
  return points.flatMap((first): Input[] => {
    if (seen.has(first)) return [];
    const group = new Set([first]);
    for (const point of group) {
      seen.add(point);
      for (const side of SIDES) for (const alias of byCell[side].get(point.cells?.[side] ?? -1) ?? []) group.add(alias);
    }
    return [[first, ...[...group].slice(1)]];
  });
}

/** A wire's cell is used again later in the cycle, so its value is taken as the program leaves the box. */
function tapWires(
  { shared }: Survey,
  parts: readonly Part[],
): { points: Map<Point, Both<Use[]>>; prepare?: (machines: Both<Machine>) => void } {
  const [box] = parts;
  const wires = box?.wires.filter(({ cells }) => SIDES.some((side) => !shared[side].has(cells[side]))) ?? [];
  if (!box || wires.length === 0) return { points: new Map() };
  const latched = new WeakMap<Machine, Map<Wire, number>>();
  const writers = both((side) => box.statements[side].slice(0, 1).map(({ line }) => ({ part: box, line })));
  const tap = (wire: Wire): Point => {
    const { name, tag } = cellPoint(wire.name, wire.cells);
    return { name, tag, read: (machine) => latched.get(machine)?.get(wire) ?? 0 };
  };
  const attach = (machine: Machine, side: Side): void => {
    const last = box.statements[side].at(-1);
    const exit = last && last.line + last.instruction.length;
    machine.listen("monitors", {
      observe(line) {
        if (line === exit) latched.set(machine, new Map(wires.map((wire) => [wire, machine.get(wire.cells[side])])));
      },
    });
  };
  return {
    points: new Map(wires.map((wire) => [tap(wire), writers])),
    prepare(machines) {
      for (const side of SIDES) attach(machines[side], side);
    },
  };
}
