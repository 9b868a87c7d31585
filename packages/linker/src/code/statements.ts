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
  // The same instructions come again and again, so the last one with each first word is kept.
  const known = new Map<number, { readonly instruction: Instruction; readonly line: number }>();
  for (let line = 0; line < words.length; ) {
    const word = (words[line] ?? 0) | 0;
    const last = known.get(word);
    const isRepeated = last !== undefined && haveSameWords(words, last.line, line, last.instruction.length);
    const instruction = isRepeated ? last.instruction : decodeInstruction(words, line);
    if (!isRepeated && instruction && !instruction.info.rest) known.set(word, { instruction, line });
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

function haveSameWords(words: Uint32Array, first: number, second: number, length: number): boolean {
  for (let offset = 1; offset < length; offset++) if (words[first + offset] !== words[second + offset]) return false;
  return true;
}
