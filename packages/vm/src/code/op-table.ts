import type { BaseMnemonic, Condition } from "@pcd-sdk/isa";
import { lineInBlock, type Statement } from "./code.ts";
import { LINES_SHIFT, NEEDS_BINDING, Op, ROW_SIZE, Test } from "./op.ts";

/** The instructions that the interpreter's switch runs by itself. Each of the others has a handler. */
const SWITCH_OPS = {
  NOP: Op.Nop,
  DEFVM: Op.Nop,
  DEFTC: Op.Nop,
  DEFTB: Op.Nop,
  DEFTR: Op.Nop,
  DEFWPR: Op.Nop,
  DEFWPH: Op.Nop,
  DEFTMP: Op.Nop,
  STH: Op.Sth,
  STHS: Op.Sth,
  STL: Op.Stl,
  ANH: Op.Anh,
  ANL: Op.Anl,
  ORH: Op.Orh,
  ORL: Op.Orl,
  XOR: Op.Xor,
  OUT: Op.Out,
  OUTS: Op.Out,
  SET: Op.Set,
  RES: Op.Res,
  COM: Op.Com,
  DYN: Op.Dyn,
  ACC: Op.Acc,
  JR: Op.Jump,
  JPD: Op.Jump,
  LD: Op.Load,
  LDL: Op.Load,
  COPY: Op.Copy,
  INC: Op.Inc,
  DEC: Op.Dec,
  ADD: Op.Add,
  SUB: Op.Sub,
  MUL: Op.Mul,
  CMP: Op.Cmp,
  // A call enters a block after its header, so a header is reached only by falling out of the block before it.
  COB: Op.Invalid,
  XOB: Op.Invalid,
  PB: Op.Invalid,
  FB: Op.Invalid,
  SB: Op.Invalid,
  ESB: Op.Invalid,
  IST: Op.Invalid,
  ST: Op.Invalid,
  TR: Op.Invalid,
} as const satisfies Partial<Record<BaseMnemonic, number>>;

/** The mnemonics that need a handler. */
export type HandledMnemonic = Exclude<BaseMnemonic, keyof typeof SWITCH_OPS>;

const FLAG_TESTS = { P: Test.Positive, N: Test.Negative, Z: Test.Zero, E: Test.Error } as const;
export const CONDITION_TESTS: Readonly<Record<Condition, number>> = {
  ...FLAG_TESTS,
  H: Test.High,
  L: Test.Low,
  C: Test.Low,
};
// For ACC, H and L are values rather than questions.
export const ACC_TESTS: Readonly<Record<Condition, number>> = { ...CONDITION_TESTS, H: Test.Always, L: Test.Never };

/** The table that the interpreter runs. Its last row is invalid, and is where a jump out of its block lands. */
export function createOpTable(statements: readonly (Statement | undefined)[]): Int32Array {
  const ops = new Int32Array((statements.length + 1) * ROW_SIZE);
  for (const statement of statements) {
    if (!statement) continue;
    const { instruction, line, bindings } = statement;
    const op = (SWITCH_OPS as Partial<Record<BaseMnemonic, number>>)[instruction.info.base] ?? Op.Handler;
    const row = line * ROW_SIZE;
    ops[row] = op | (bindings.length > 0 ? NEEDS_BINDING : 0) | (instruction.length << LINES_SHIFT);
    const operands = rowOperands(op, statement, statements.length);
    for (let position = 1; position < ROW_SIZE; position++) ops[row + position] = operands[position - 1] ?? 0;
  }
  return ops;
}

function rowOperands(op: number, statement: Statement, nowhere: number): readonly number[] {
  const { instruction, line, block, condition, operands } = statement;
  if (op === Op.Acc) return [ACC_TESTS[instruction.condition ?? "H"]];
  if (op !== Op.Jump) return operands;
  const origin = instruction.info.base === "JR" ? line - block.start : 0;
  return [condition, lineInBlock(block, origin + (operands[0] ?? 0)) ?? nowhere];
}
