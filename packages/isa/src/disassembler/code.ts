import { operandInfo } from "../table/instructions.ts";
import type { Instruction, Operand, OperandInfo } from "../table/types.ts";
import { timerSettingsOf } from "../timers.ts";
import { hasTwoForms } from "../words/operand-bits.ts";
import { formatComment, formatHex, formatInstruction, formatOperand, INDENT } from "./format.ts";
import type { Names } from "./names.ts";
import { type PlannedStatement, planStatements } from "./plan.ts";

const MNEMONIC_WIDTH = 6;

/** The lines of a program's code. */
export function writeCode(code: Uint32Array, names: Names): string[] {
  const statements = planStatements(code);
  const targets = new Set(statements.map(({ target }) => target));
  const writer = new CodeWriter(
    names,
    timerSettingsOf(statements.flatMap(({ instruction }) => instruction ?? [])).count,
  );
  for (const statement of statements) {
    const { line, instruction, obstacle, target } = statement;
    if (instruction?.info.opens) writer.lines.push("", formatComment(`Program line ${line}`));
    if (targets.has(line)) writer.lines.push(`${label(line)}:`);
    if (instruction && !obstacle) writer.writeInstruction(instruction, target);
    else writer.writeRaw(statement, code);
  }
  return writer.lines;
}

function label(line: number): string {
  return `Line_${line}`;
}

class CodeWriter {
  readonly lines: string[] = [];
  readonly #names: Names;
  readonly #timers: number;
  #short = false;

  constructor(names: Names, timers: number) {
    this.#names = names;
    this.#timers = timers;
  }

  writeRaw({ line, instruction, obstacle = "" }: PlannedStatement, code: Uint32Array): void {
    const comment = formatComment(instruction ? `${formatInstruction(instruction)}: ${obstacle}` : obstacle);
    code.subarray(line, line + (instruction?.length ?? 1)).forEach((word, index) => {
      this.#write("$WORD", formatHex(word), index === 0 ? comment : undefined);
    });
  }

  writeInstruction({ info, condition, operands }: Instruction, target: number | undefined): void {
    if (info.operands.length === 0) this.#write(info.mnemonic, condition);
    operands.forEach((operand, index) => {
      const slot = operandInfo(info, index) as OperandInfo;
      this.#selectForm(slot, operand);
      const isAddress = slot.kind !== "indirect" && slot.kind !== "link" && info.base !== "DEFTMP";
      const text = isAddress ? this.#describe(slot, operand) : formatOperand(slot, operand);
      if (slot !== info.operands[0] || index > 0) this.#write("", text);
      else this.#write(info.mnemonic, condition, target === undefined ? text : label(target));
    });
  }

  #write(mnemonic: string, ...parts: (string | undefined)[]): void {
    this.lines.push(`${INDENT}${mnemonic.padEnd(MNEMONIC_WIDTH)} ${parts.filter(Boolean).join(" ")}`.trimEnd());
  }

  /** Real programs mix both forms, now and then even within one instruction. */
  #selectForm(slot: OperandInfo, operand: Operand): void {
    const { short = false } = operand;
    if (short === this.#short || !hasTwoForms(slot, operand)) return;
    this.#short = short;
    this.lines.push(`$OPERANDS ${short ? "SHORT" : "LONG"}`);
  }

  #describe(slot: OperandInfo, { type, value }: Operand): string {
    // The words do not tell a timer from a counter, but the program's DEFTC does.
    const timerOrCounter = value < this.#timers ? "T" : "C";
    const meant = type === "T" || type === "C" ? timerOrCounter : type;
    return this.#names.find(meant, value) ?? formatOperand(slot, { type: meant, value });
  }
}
