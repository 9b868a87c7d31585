import { invalidArgument } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import { findSourcePlace } from "@pcd-sdk/isa";
import type { Code, Statement } from "../code/code.ts";
import { decodeProgram } from "../code/decode.ts";
import { Test } from "../code/op.ts";
import { requireSourceMap } from "../debug/breakpoints.ts";
import { conditionHolds } from "../execute/bind.ts";
import { machineOf } from "../host/machine-of.ts";
import { blockName } from "../host/source.ts";
import { ACCU } from "../machine/memory.ts";
import type { VirtualPcd } from "../virtual-pcd.ts";

/** How often a source line ran. */
export interface LineCoverage {
  readonly line: number;
  readonly hits: number;
}

/** How often a block ran to its end. */
export interface BlockCoverage extends LineCoverage {
  readonly name: string;
}

/** How often an instruction that depends on a condition or on the ACCU acted, and how often it did not. */
export interface BranchCoverage {
  readonly line: number;
  readonly taken: number;
  readonly skipped: number;
}

/** The coverage of one source file. */
export interface FileCoverage {
  readonly file: string;
  readonly blocks: readonly BlockCoverage[];
  readonly lines: readonly LineCoverage[];
  readonly branches: readonly BranchCoverage[];
}

/** Adds up what any number of PCDs run of one program. */
export interface Coverage {
  /** Counts what this PCD runs from now on. Returns the function that ends that. */
  record(plc: VirtualPcd): () => void;
  files(): FileCoverage[];
}

/** By program line. */
interface Counts {
  readonly runs: Float64Array;
  readonly taken: Float64Array;
}

/** Line and branch coverage for a program that was built from source. */
export function createCoverage(program: Program): Coverage {
  const code = decodeProgram(program);
  requireSourceMap(program);
  const counts = { runs: new Float64Array(program.code.length), taken: new Float64Array(program.code.length) };
  return {
    files: () => summarize(program, code, counts),
    record(plc) {
      const machine = machineOf(plc);
      if (plc.program !== program) throw invalidArgument("The PCD does not run the program of this coverage");
      return machine.listen("monitors", {
        observe(line) {
          const statement = machine.code === code ? code.statements[line] : undefined;
          if (!statement) return;
          const acts = hasCondition(statement) ? conditionHolds(machine, statement) : machine.get(ACCU) !== 0;
          counts.runs[line] = (counts.runs[line] ?? 0) + 1;
          counts.taken[line] = (counts.taken[line] ?? 0) + Number(acts);
        },
      });
    },
  };
}

function hasCondition({ instruction, condition }: Statement): boolean {
  return instruction.info.condition === "optional" && condition !== Test.Always;
}

function isBranch(statement: Statement): boolean {
  const { info, operands } = statement.instruction;
  const onCounter = info.accu === "conditional-on-tc" && (operands[0]?.type === "T" || operands[0]?.type === "C");
  return hasCondition(statement) || info.accu === "conditional" || onCounter || info.base === "ETR";
}

function summarize(program: Program, code: Code, counts: Counts): FileCoverage[] {
  const byFile = new Map<string, Statement[]>();
  for (const statement of code.statements) {
    const file = statement && findSourcePlace(program, statement.line).file;
    if (!statement || file === undefined) continue;
    if (!byFile.get(file)?.push(statement)) byFile.set(file, [statement]);
  }
  return Array.from(byFile, ([file, statements]) => ({ file, ...summarizeFile(program, statements, counts) }));
}

function summarizeFile(program: Program, statements: readonly Statement[], counts: Counts): Omit<FileCoverage, "file"> {
  const lineOf = (programLine: number): number => findSourcePlace(program, programLine).line ?? 1;
  const runsOf = (programLine: number): number => counts.runs[programLine] ?? 0;
  // A macro or an FBox gives one line many instructions.
  const hits = new Map<number, number>();
  for (const { line } of statements) hits.set(lineOf(line), Math.max(hits.get(lineOf(line)) ?? 0, runsOf(line)));
  const blocks = statements
    .filter(({ instruction }) => instruction.info.closes)
    .map(({ line, block: { type, number, start } }) => ({
      name: blockName(program, type, number) ?? `${type} ${number}`,
      line: lineOf(findSourcePlace(program, start).file === findSourcePlace(program, line).file ? start : line),
      hits: runsOf(line),
    }));
  const branches = statements.filter(isBranch).map(({ line }) => {
    const taken = counts.taken[line] ?? 0;
    return { line: lineOf(line), taken, skipped: runsOf(line) - taken };
  });
  const lines = Array.from(hits, ([line, count]) => ({ line, hits: count })).sort((a, b) => a.line - b.line);
  return { blocks, lines, branches };
}
