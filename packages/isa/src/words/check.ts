import { ADDRESS_COUNTS, MAX_PARAMETERS } from "@pcd-sdk/core/internal";
import { isItem, operandInfo } from "../table/instructions.ts";
import type { Condition, InstructionInfo, Operand, OperandInfo, OperandType } from "../table/types.ts";

/** Why an instruction cannot be encoded. */
export interface InstructionProblem {
  readonly code: "isa/operand-count" | "isa/operand-type" | "isa/operand-range" | "isa/invalid-condition";
  readonly message: string;
  /** The operand at fault, counted from 0. Absent where it is the instruction as a whole. */
  readonly index?: number;
}

/** An instruction to encode. An operand that is not known yet is undefined, and is set later with `patchOperand`. */
export interface InstructionInput {
  readonly info: InstructionInfo;
  readonly condition?: Condition | undefined;
  readonly operands: readonly (Operand | undefined)[];
}

/** In the order of their numbers in a word. The next number means "always". */
export const CONDITIONS: readonly Condition[] = ["H", "L", "P", "N", "Z", "E", "C"];

const LAST_VALUE: Readonly<Partial<Record<OperandType, number>>> = {
  ...Object.fromEntries(Object.entries(ADDRESS_COUNTS).map(([type, count]) => [type, count - 1])),
  Q: 31,
  N: 7,
  B: 3,
  W: 1,
  L: 0,
  D: 9,
};

/** The first reason why the instruction cannot be encoded, or undefined. */
export function checkInstruction({ info, condition, operands }: InstructionInput): InstructionProblem | undefined {
  let problem = checkCondition(info, condition) ?? checkCount(info, operands.length);
  for (let index = 0; !problem && index < operands.length; index++) {
    const operand = operands[index];
    if (operand) problem = checkOperand(info, index, operand);
  }
  return problem ?? checkCombination(info, operands);
}

/** Why the operand does not fit at `index` of the instruction, or undefined. @internal */
export function checkOperand(info: InstructionInfo, index: number, operand: Operand): InstructionProblem | undefined {
  const slot = operandInfo(info, index);
  if (!slot) return checkCount(info, index + 1);
  const type = acceptedType(slot, operand.type);
  if (!type) {
    const message = `${describeSlot(info, slot)} must be ${listTypes(slot)}, not ${describeType(operand.type)}`;
    return { code: "isa/operand-type", message, index };
  }
  const { value } = operand;
  const min = lowest(slot, type);
  const max = highest(slot, type);
  if (Number.isInteger(value) && value >= min && value <= max) return undefined;
  const prefix = type === "number" ? "" : `${type === "parameter" ? "=" : type} `;
  const advice = type === "K" ? ". Load other values into a register with LD" : "";
  const message = `${describeSlot(info, slot)} is ${prefix}${value}, outside ${prefix}${min}..${max}${advice}`;
  return { code: "isa/operand-range", message, index };
}

/** The type as which the slot takes an operand, or undefined if it does not. @internal */
export function acceptedType(slot: OperandInfo, type: OperandType): OperandType | undefined {
  if (type === "parameter") return slot.parameter ? type : undefined;
  if (slot.types.includes(type)) return type;
  if (!slot.aliases.includes(type)) return undefined;
  return type === "number" && slot.types.includes("K") ? "K" : slot.types[0];
}

function lowest(slot: OperandInfo, type: OperandType): number {
  if (type === "parameter") return 1;
  return type === "number" ? slot.min : 0;
}

function highest(slot: OperandInfo, type: OperandType): number {
  if (type === "parameter") return MAX_PARAMETERS;
  if (slot.kind === "indirect") return ADDRESS_COUNTS.R - 1;
  return slot.kind === "link" ? slot.max : (LAST_VALUE[type] ?? slot.max);
}

function checkCondition(info: InstructionInfo, condition: Condition | undefined): InstructionProblem | undefined {
  const code = "isa/invalid-condition";
  const isKnown = condition !== undefined && CONDITIONS.includes(condition);
  if (info.condition === "required") {
    return isKnown ? undefined : { code, message: `${info.mnemonic} needs one of H, L, C, P, N, Z and E` };
  }
  if (condition === undefined) return undefined;
  if (info.condition === "none") return { code, message: `${info.mnemonic} takes no condition code` };
  if (isKnown && condition !== "C") return undefined;
  return { code, message: `The condition code of ${info.mnemonic} must be H, L, P, N, Z or E, not ${condition}` };
}

function checkCount(info: InstructionInfo, count: number): InstructionProblem | undefined {
  const code = "isa/operand-count";
  const { mnemonic, operands, rest } = info;
  const most = operands.length + (rest ? MAX_PARAMETERS : 0);
  if (count >= operands.length && count <= most) return undefined;
  if (rest && count > most) {
    return { code, message: `${mnemonic} takes at most ${most} operands, not ${count}`, index: most };
  }
  const names = operands.map(({ name }) => name).join(", ");
  const expected = operands.length === 0 ? "no operand" : `${operands.length} operand(s) (${names})`;
  const message = `${mnemonic} takes ${rest ? "at least " : ""}${expected}, not ${count}`;
  return count > most ? { code, message, index: most } : { code, message };
}

function checkCombination(
  info: InstructionInfo,
  operands: InstructionInput["operands"],
): InstructionProblem | undefined {
  if (info.base === "MOV") return checkFields(operands[1], operands[3]);
  return info.base === "TFR" || info.base === "TFRI" ? checkTransfer(info, operands) : undefined;
}

function checkFields(from: Operand | undefined, to: Operand | undefined): InstructionProblem | undefined {
  if (!isResolved(from) || !isResolved(to) || from.type === to.type) return undefined;
  const message = `Both fields of MOV must be of one kind, not ${from.type} and ${to.type}`;
  return { code: "isa/operand-type", message, index: 3 };
}

function checkTransfer(info: InstructionInfo, operands: InstructionInput["operands"]): InstructionProblem | undefined {
  const [first, second, third] = operands;
  if (!isResolved(first) || !isResolved(second)) return undefined;
  const misfits: readonly (OperandType | undefined)[] = isItem(first) ? ["K", "number"] : ["T", "C"];
  const hasOneItem = isItem(first) !== isItem(second);
  if (hasOneItem && !misfits.includes(third?.type)) return undefined;
  const forms = "a DB or text, a position and a destination, or a source, a DB or text and a position";
  return { code: "isa/operand-type", message: `${info.mnemonic} takes ${forms}`, index: hasOneItem ? 2 : 1 };
}

function isResolved(operand: Operand | undefined): operand is Operand {
  return operand !== undefined && operand.type !== "parameter";
}

function describeSlot(info: InstructionInfo, slot: OperandInfo): string {
  return info.operands.length === 1 && !info.rest
    ? `The operand of ${info.mnemonic}`
    : `The ${slot.name} of ${info.mnemonic}`;
}

function describeType(type: OperandType): string {
  if (type === "parameter") return "an FB parameter";
  return type === "number" ? "a bare number" : type;
}

function listTypes({ types }: OperandInfo): string {
  const names = types.map(describeType);
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names.at(-1)}` : names.join("");
}
