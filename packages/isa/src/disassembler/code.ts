import { operandInfo } from "../table/instructions.ts";
import type { Instruction, Operand, OperandInfo } from "../table/types.ts";
import { formatComment, formatHex, formatInstruction, formatOperand, INDENT, layOut } from "./format.ts";
import type { Names } from "./names.ts";
import { type OperandForm, type PlannedStatement, planStatements } from "./plan.ts";

const DEFAULT_TIMERS = 32;

/** The lines of a program's code. */
export function writeCode(code: Uint32Array, names: Names): string[] {
  const statements = planStatements(code);
  const targets = new Set(statements.map(({ target }) => target));
  const timers = countTimers(statements);
  let form: OperandForm = "LONG";
  return statements.flatMap((statement) => {
    const { line, instruction, obstacle, target } = statement;
    const lines = instruction?.info.opens ? ["", formatComment(`Program line ${line}`)] : [];
    if (statement.form && statement.form !== form) {
      form = statement.form;
      lines.push(`$OPERANDS ${form}`);
    }
    if (targets.has(line)) lines.push(`${label(line)}:`);
    if (!instruction || obstacle) return [...lines, ...writeRaw(statement, code)];
    const operands = target === undefined ? writeOperands(instruction, names, timers) : [label(target)];
    return [...lines, ...layOut(instruction, operands)];
  });
}

function label(line: number): string {
  return `Line_${line}`;
}

function countTimers(statements: readonly PlannedStatement[]): number {
  const definition = statements.find(({ instruction }) => instruction?.info.base === "DEFTC");
  return definition?.instruction?.operands[0]?.value ?? DEFAULT_TIMERS;
}

function writeRaw({ line, instruction, obstacle = "" }: PlannedStatement, code: Uint32Array): string[] {
  const comment = formatComment(instruction ? `${formatInstruction(instruction)}: ${obstacle}` : obstacle);
  const words = code.subarray(line, line + (instruction?.length ?? 1));
  return Array.from(words, (word, index) => `${INDENT}$WORD  ${formatHex(word)}${index === 0 ? ` ${comment}` : ""}`);
}

function writeOperands({ info, operands }: Instruction, names: Names, timers: number): string[] {
  return operands.map((decoded, index) => {
    const slot = operandInfo(info, index) as OperandInfo;
    // Here the number is not the address of an element of that type.
    if (slot.kind === "indirect" || slot.kind === "link" || info.base === "DEFTMP") return formatOperand(slot, decoded);
    const operand = asTimerOrCounter(decoded, timers);
    return names.find(operand.type, operand.value) ?? formatOperand(slot, operand);
  });
}

/** The words do not tell a timer from a counter, but the program's DEFTC does. */
function asTimerOrCounter(operand: Operand, timers: number): Operand {
  if (operand.type !== "T" && operand.type !== "C") return operand;
  return { type: operand.value < timers ? "T" : "C", value: operand.value };
}
