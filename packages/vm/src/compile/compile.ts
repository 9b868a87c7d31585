import type { Code, Statement } from "../code/code.ts";
import { PAGES, PC } from "../machine/memory.ts";
import { FIND_FRAME, goTo, jumpTarget, lineAfter, translateFlow } from "./instructions/flow.ts";
import { translateStraight } from "./instructions/translate.ts";
import type { Site } from "./instructions/translation.ts";
import { Exit, LOAD_REGISTERS, LOCAL_TYPES, Local, leave, STORE_REGISTERS } from "./registers.ts";
import type { EntryTables } from "./tier.ts";
import { encodeModule, type Wasm, type WasmFunction } from "./wasm/binary.ts";
import {
  atLeastUnsigned,
  atMost,
  block,
  branch,
  branchIf,
  callTabled,
  equal,
  get,
  int,
  less,
  load,
  loop,
  returnWith,
  shiftRight,
  subtract,
  when,
} from "./wasm/operators.ts";

// The program is cut into functions of equally many lines: large enough to make passing between them cheap, and small
// enough for the engine to optimise them soon. Each returns 1 to go on in another, or 0 to ask for the interpreter.
const FUNCTION_SHIFT = 9;
const FUNCTION_LINES = 1 << FUNCTION_SHIFT;

const RUN: WasmFunction = {
  locals: [],
  body: [loop("next", branchIf(callTabled(shiftRight(load(PC), FUNCTION_SHIFT)), "next")), int(0)],
};

/** A program as a WebAssembly module. */
export interface Compilation extends EntryTables {
  readonly bytes: Uint8Array;
}

/** The tables that are filled as the functions are compiled, each in the order of the code. */
interface Survey {
  /** The lines that are reached otherwise than from the compiled instruction before them. */
  readonly labels: Set<number>;
  readonly entries: Uint8Array;
}

export function compile(code: Code): Compilation {
  // The line after the last is where a jump out of its block lands.
  const lineCount = code.statements.length + 1;
  const survey: Survey = { labels: findTargets(code), entries: new Uint8Array(lineCount) };
  function* functions(): Generator<WasmFunction> {
    for (let first = 0; first < lineCount; first += FUNCTION_LINES) yield compileFunction(code, first, survey);
  }
  const bytes = encodeModule(PAGES, functions(), RUN);
  return { bytes, entries: survey.entries, stretches: measureStretches(code, survey.labels) };
}

function findTargets(code: Code): Set<number> {
  const targets = new Set(code.blocks.map((block) => block.entry));
  for (const statement of code.statements) {
    const target = statement && jumpTarget(code, statement);
    if (target !== undefined) targets.add(target);
  }
  return targets;
}

/** A stretch ends at a label or after a jump, so the interpreter cannot run past an entry. */
function measureStretches(code: Code, labels: ReadonlySet<number>): Uint16Array {
  const stretches = new Uint16Array(code.statements.length + 1).fill(1);
  for (let line = code.statements.length - 1; line >= 0; line--) {
    const statement = code.statements[line];
    if (!statement || jumpTarget(code, statement) !== undefined) continue;
    const next = lineAfter(statement);
    if (!labels.has(next)) stretches[line] = next - line + (stretches[next] ?? 0);
  }
  return stretches;
}

function compileFunction(code: Code, first: number, survey: Survey): WasmFunction {
  const statements = code.statements.slice(first, first + FUNCTION_LINES).filter((statement) => !!statement);
  const siteOf = ({ line }: Statement, position: number): Site => ({
    code,
    followsCompare: statements[position - 1]?.instruction.info.base === "CMP" && !survey.labels.has(line),
  });
  const straight = statements.map((statement, position) => translateStraight(statement, siteOf(statement, position)));
  const labels = placeLabels(code, statements, straight, survey);

  // Each label closes a block round all the code before it, so that the dispatch and every jump forward can reach it.
  let body: Wasm[] = [dispatch(first, statements.at(-1)?.line ?? first, [...labels])];
  for (const [position, statement] of statements.entries()) {
    const { line } = statement;
    const translated = straight[position] ?? translateFlow(statement, siteOf(statement, position), labels);
    if (labels.has(line)) body = [block(line, body)];
    if (labels.has(line) && translated !== undefined) survey.entries[line] = 1;
    body.push(translated ?? leave(line));
    const next = lineAfter(statement);
    if (statements[position + 1]?.line !== next) body.push(goTo(next, next, labels));
  }
  const toInterpreter = [block(Exit.interpreter, loop(Exit.dispatch, body)), STORE_REGISTERS, returnWith(int(0))];
  return {
    locals: LOCAL_TYPES,
    body: [LOAD_REGISTERS, FIND_FRAME, block(Exit.otherFunction, toInterpreter), STORE_REGISTERS, int(1)],
  };
}

/** Adds the function's start, and what follows a call or an interpreted instruction. Returns its labels in order. */
function placeLabels(
  code: Code,
  statements: readonly Statement[],
  straight: readonly (Wasm | undefined)[],
  { labels }: Survey,
): Set<number> {
  for (const [position, statement] of statements.entries()) {
    if (position === 0) labels.add(statement.line);
    if (straight[position] === undefined && jumpTarget(code, statement) === undefined) labels.add(lineAfter(statement));
  }
  return new Set(statements.map(({ line }) => line).filter((line) => labels.has(line)));
}

/** Goes to the label of `pc`, but only if the budget lasts up to the function's last instruction. */
function dispatch(first: number, lastLine: number, labels: readonly number[]): Wasm {
  return [
    branchIf(atLeastUnsigned(subtract(get(Local.pc), int(first)), int(FUNCTION_LINES)), Exit.otherFunction),
    branchIf(atMost(get(Local.limit), int(lastLine)), Exit.interpreter),
    searchLabel(labels),
  ];
}

function searchLabel(labels: readonly number[]): Wasm {
  const pc = get(Local.pc);
  if (labels.length <= 2) return [labels.map((line) => branchIf(equal(pc, int(line)), line)), branch(Exit.interpreter)];
  const half = labels.length >> 1;
  const isInLowerHalf = less(pc, int(labels[half] as number));
  return [when(isInLowerHalf, searchLabel(labels.slice(0, half))), searchLabel(labels.slice(half))];
}
