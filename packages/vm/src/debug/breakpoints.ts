import {
  type BreakpointSpec,
  type Comparison,
  checkOptions,
  invalidArgument,
  PcdError,
  requireInteger,
  requireOneOf,
  requireType,
} from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import { readValue, tagOf } from "../host/media.ts";
import type { Machine } from "../machine/machine.ts";
import { FLAG_NAMES, readRegisters } from "./registers.ts";

/** A breakpoint that has been set. */
export interface Breakpoint {
  readonly spec: BreakpointSpec;
  /** How often it has stopped the program. */
  readonly hits: number;
  remove(): void;
}

/** Asked before each instruction. */
export type Trigger = (line: number) => boolean;

const COMPARISONS: Readonly<Record<Comparison, (a: number, b: number) => boolean>> = {
  "=": (a, b) => a === b,
  "<>": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

const SPEC_FIELDS = {
  file: "string",
  line: "number",
  programLine: "number",
  reference: "string or object",
  is: "string",
  value: "boolean or number",
  flag: "string",
} as const;

export function createTrigger(machine: Machine, spec: BreakpointSpec): Trigger {
  checkOptions<Record<string, unknown>>(spec, SPEC_FIELDS);
  if ("file" in spec) return onLines(findSourceLine(machine, spec.file, spec.line));
  if ("programLine" in spec) return onLines([findProgramLine(machine, spec.programLine)]);
  if ("flag" in spec) {
    const flag = requireOneOf("flag", spec.flag, FLAG_NAMES);
    requireType("value", spec.value, "boolean");
    return onRisingEdge(() => readRegisters(machine)[flag] === spec.value);
  }
  const tag = tagOf(machine, spec.reference);
  const compare = COMPARISONS[requireOneOf("is", spec.is ?? "=", Object.keys(COMPARISONS) as Comparison[])];
  if (typeof spec.value !== "boolean" && !Number.isFinite(spec.value)) {
    throw invalidArgument("A breakpoint's value must be a number or a boolean");
  }
  // A float in a register has 24 bits, so 0.1 there is not JavaScript's 0.1.
  const isSingle = (tag.format === "ffp" || tag.format === "ieee") && !tag.scale && !tag.offset;
  const limit = isSingle ? Math.fround(Number(spec.value)) : Number(spec.value);
  return onRisingEdge(() => compare(Number(readValue(machine, tag)), limit));
}

function onLines(lines: readonly number[]): Trigger {
  const set = new Set(lines);
  return (line) => set.has(line);
}

function onRisingEdge(condition: () => boolean): Trigger {
  let wasTrue = false;
  return () => {
    const before = wasTrue;
    wasTrue = condition();
    return wasTrue && !before;
  };
}

function findProgramLine({ code }: Machine, programLine: number): number {
  const first = requireInteger("programLine", programLine, 0, Number.MAX_SAFE_INTEGER);
  const found = code.statements.find((statement) => statement !== undefined && statement.line >= first);
  if (found) return found.line;
  throw new PcdError("vm/no-code-at-line", `There is no instruction at or after program line ${programLine}`);
}

export function requireSourceMap({ sourceMap }: Program): NonNullable<Program["sourceMap"]> {
  const isFromPg5 = sourceMap?.wires !== undefined && !sourceMap.line.some((line) => line > 0);
  if (sourceMap && !isFromPg5) return sourceMap;
  throw new PcdError("vm/no-source-map", "The program has no source lines: build it from its sources");
}

/** The first instruction of each stretch of code that the source line gave. An included file may give several. */
function findSourceLine({ program, code }: Machine, file: string, line: number): number[] {
  const map = requireSourceMap(program);
  requireType("file", file, "string");
  requireInteger("line", line, 1, Number.MAX_SAFE_INTEGER);
  const fileIndex = findFile(map.files, file);
  const lines = code.statements.flatMap((statement) => statement?.line ?? []);
  const sourceLineOf = (at = -1): number => (map.file[at] === fileIndex ? (map.line[at] ?? 0) : 0);
  const nearest = lines
    .map(sourceLineOf)
    .reduce((best, at) => (at >= line && at < best ? at : best), Number.POSITIVE_INFINITY);
  const starts = lines.filter(
    (at, position) => sourceLineOf(at) === nearest && sourceLineOf(lines[position - 1]) !== nearest,
  );
  if (starts.length > 0) return starts;
  throw new PcdError("vm/no-code-at-line", `There is no instruction at or after ${file}:${line}`);
}

/** Takes the name as it is in the source map, or the end of only one of those paths. */
function findFile(files: readonly string[], file: string): number {
  const normal = (path: string): string =>
    `/${path
      .replaceAll("\\", "/")
      .replace(/^\.?\//, "")
      .toLowerCase()}`;
  const exact = files.findIndex((path) => normal(path) === normal(file));
  const [only, ...others] = files.filter((path) => normal(path).endsWith(normal(file)));
  if (exact >= 0) return exact;
  if (only !== undefined && others.length === 0) return files.indexOf(only);
  throw new PcdError("vm/no-code-at-line", `${file} does not name one of the program's files: ${files.join(", ")}`);
}
