import { type Condition, decodeInstruction, type Instruction, type InstructionInfo, type Operand } from "@pcd-sdk/isa";

/** An instruction and where it stands. */
export interface Statement {
  /** The index of its first word. */
  readonly line: number;
  readonly info: InstructionInfo;
  readonly condition: Condition | undefined;
  readonly operands: readonly Operand[];
}

/** The instructions of some code, without the words that are none. */
export function readStatements(words: Uint32Array): Statement[] {
  const statements: Statement[] = [];
  // Most instructions are one word, and the same ones come again and again.
  const known = new Map<number, Instruction>();
  for (let line = 0; line < words.length; ) {
    const word = (words[line] ?? 0) | 0;
    const instruction = known.get(word) ?? decodeInstruction(words, line);
    if (instruction?.length === 1 && !instruction.info.rest) known.set(word, instruction);
    if (instruction) {
      statements.push({
        line,
        info: instruction.info,
        condition: instruction.condition,
        operands: instruction.operands,
      });
    }
    line += instruction?.length ?? 1;
  }
  return statements;
}

/** The word of an operand, counted from the first of its instruction. */
export function operandOffset(info: InstructionInfo, index: number): number {
  return info.operands.length === 0 ? index + 1 : index;
}
