import {
  type CodeFixup,
  decodeInstruction,
  findInstruction,
  type Operand,
  type OperandType,
  operandInfo,
  patchOperand,
} from "@pcd-sdk/isa";
import type { Findings } from "../findings.ts";
import type { Resolved, Resolver } from "../symbols/resolver.ts";
import { positionAt, symbolAt, type Unit, type UnitStatement } from "../unit.ts";
import { operandOffset, readStatements } from "./statements.ts";

/**
 * Finds a module's instructions before the dynamic symbols are placed. Stand-ins make the open operands readable, and
 * `roots` marks those that are not absolute.
 */
export function scanUnit(unit: Unit, resolver: Resolver): void {
  const open = unit.module.fixups.map((fixup) => {
    const line = instructionLine(fixup);
    const resolved = resolver.value(unit, fixup.value, positionAt(unit, fixup.at, fixup.column));
    const operand = operandOf(fixup, resolved ?? { value: 0 });
    if (patchOperand(unit.words, line, fixup.operand, operand)) {
      patchOperand(unit.words, line, fixup.operand, { ...operand, value: 1 });
    }
    return { line, index: fixup.operand, root: resolved?.root };
  });
  unit.statements = readStatements(unit.words);
  const byLine = indexByLine(unit);
  for (const { line, index, root } of open) {
    const statement = byLine[line];
    if (!statement || !root) continue;
    statement.roots ??= [];
    statement.roots[index] = root;
  }
}

/** Writes the final operands into a module's words and statements. */
export function patchUnit(unit: Unit, resolver: Resolver, findings: Findings): void {
  const byLine = indexByLine(unit);
  const faulty = new Set<number>();
  const unread: CodeFixup[] = [];
  for (const fixup of unit.module.fixups) {
    const line = instructionLine(fixup);
    const at = positionAt(unit, fixup.at, fixup.column);
    const resolved = resolver.value(unit, fixup.value, at);
    const operand = resolved && operandOf(fixup, resolved);
    const problem = operand && patchOperand(unit.words, line, fixup.operand, operand);
    const statement = byLine[line];
    if (problem) {
      const name = symbolAt(unit, fixup.at)?.source.name;
      findings.add(problem.code, name ? `${name}: ${problem.message}` : problem.message, at);
    }
    if (!operand || problem) faulty.add(line);
    else if (statement) setOperand(statement, fixup.operand, operand, resolved);
    else unread.push(fixup);
  }
  for (const fixup of unread) {
    if (faulty.has(instructionLine(fixup)) || decodeInstruction(unit.words, instructionLine(fixup))) continue;
    const message = `The operands of ${fixup.mnemonic} do not go together`;
    findings.add("isa/operand-type", message, positionAt(unit, fixup.at, fixup.column));
  }
}

function setOperand(statement: UnitStatement, index: number, operand: Operand, { root }: Resolved): void {
  const slot = operandInfo(statement.info, index);
  const isAlias = slot !== undefined && !slot.types.includes(operand.type);
  const type = isAlias ? (slot.types[0] ?? operand.type) : operand.type;
  if (root && (type === "number" || type === "K")) root.isAddressTaken = true;
  statement.operands = statement.operands.with(index, { type, value: operand.value });
}

function operandOf(fixup: CodeFixup, { type, value }: Resolved): Operand {
  return { type: (fixup.type as OperandType | undefined) ?? type ?? "number", value, short: fixup.short };
}

function instructionLine({ at, mnemonic, operand }: CodeFixup): number {
  const info = findInstruction(mnemonic);
  return at - (info ? operandOffset(info, operand) : operand);
}

function indexByLine(unit: Unit): (UnitStatement | undefined)[] {
  const byLine = new Array<UnitStatement | undefined>(unit.words.length);
  for (const statement of unit.statements) byLine[statement.line] = statement;
  return byLine;
}
