import type { BlockType } from "@pcd-sdk/core";
import type { Program } from "./program.ts";
import type { Instruction } from "./table/types.ts";
import { decodeInstruction } from "./words/decode.ts";

/** A block of a program's code, from its opening to its closing instruction. */
export interface ProgramBlock {
  readonly type: BlockType;
  readonly number: number;
  /** The program line of its first word, counted from 0. */
  readonly programLine: number;
  /** In program lines. An SB includes its steps and transitions. */
  readonly length: number;
}

/** An instruction, or one word that is none. */
export interface Statement {
  readonly line: number;
  readonly instruction: Instruction | undefined;
}

type OpenBlock = Omit<ProgramBlock, "length">;

export function decodeStatements(code: ArrayLike<number>): Statement[] {
  const statements: Statement[] = [];
  for (let line = 0; line < code.length; ) {
    const instruction = decodeInstruction(code, line);
    statements.push({ line, instruction });
    line += instruction?.length ?? 1;
  }
  return statements;
}

/** The complete blocks of a program in the order of their lines, each SB followed by its steps and transitions. */
export function listBlocks(program: Pick<Program, "code">): ProgramBlock[] {
  return findBlocks(decodeStatements(program.code));
}

export function findBlocks(statements: readonly Statement[]): ProgramBlock[] {
  const blocks: ProgramBlock[] = [];
  let outer: OpenBlock | undefined;
  let step: OpenBlock | undefined;
  let steps: ProgramBlock[] = [];
  for (const { line, instruction } of statements) {
    const { opens, closes } = instruction?.info ?? {};
    if (opens) {
      const block = { type: opens, number: instruction?.operands[0]?.value ?? 0, programLine: line };
      if (opens !== "ST" && opens !== "TR") [outer, step, steps] = [block, undefined, []];
      else if (outer?.type === "SB") step = block;
    } else if (step && closes === step.type) {
      steps.push({ ...step, length: line + 1 - step.programLine });
      step = undefined;
    } else if (outer && closes === outer.type) {
      blocks.push({ ...outer, length: line + 1 - outer.programLine });
      for (const inner of steps) blocks.push(inner);
      [outer, step] = [undefined, undefined];
    }
  }
  return blocks;
}
