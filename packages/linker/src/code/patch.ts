import {
  acceptedType,
  type CodeFixup,
  decodeInstruction,
  findInstruction,
  type InstructionProblem,
  type ObjectModule,
  type Operand,
  type OperandType,
  operandInfo,
  operandOffset,
  patchOperand,
} from "@pcd-sdk/isa";
import type { Findings } from "../findings.ts";
import type { Resolved, Resolver } from "../symbols/resolver.ts";
import { positionAt, symbolAt, type Unit } from "../unit.ts";
import { type FixupValues, Memo } from "./memo.ts";
import { readStatements, type Statement } from "./statements.ts";

/** The code of a module with its open operands filled in. Later links may use it again, so nothing changes it. */
interface FilledCode {
  readonly words: Uint32Array;
  readonly statements: readonly Statement[];
}

interface PatchedCode extends FilledCode {
  /** The fix-ups, by their place in the list, whose value serves as a plain number. */
  readonly numeric: readonly number[];
  readonly misfits: readonly { readonly fixup: CodeFixup; readonly problem: InstructionProblem }[];
  /** The fix-ups that fit, but leave an instruction whose operands do not go together. */
  readonly mismatches: readonly CodeFixup[];
}

const OTHER_TIME_UNITS: Readonly<Record<string, string>> = {
  COB: "the supervision time counts in 10 ms",
  SYSWR: "SYSWR counts its times in ms",
};

const SCANNED = new Memo<ObjectModule, FilledCode>();
const PATCHED = new Memo<readonly Statement[], PatchedCode>();

/**
 * Finds a module's instructions before the dynamic symbols are placed. Stand-ins make the open operands readable, and
 * `roots` marks those that are not absolute.
 */
export function scanUnit(unit: Unit, resolver: Resolver): void {
  const { module } = unit;
  // Only the second pass reports, so any position will do.
  const anywhere = positionAt(unit, 0);
  const values = module.fixups.map((fixup) => {
    const resolved = resolver.value(unit, fixup.value, anywhere);
    unit.roots[fixup.at] = resolved?.root;
    return resolved;
  });
  const { words, statements } = SCANNED.get(module, values, () => scan(module, values));
  unit.words = words;
  unit.statements = statements;
}

/** Gives a module's words and statements their final operands. */
export function patchUnit(unit: Unit, resolver: Resolver, findings: Findings): void {
  const { fixups } = unit.module;
  const positionOf = ({ at, column }: CodeFixup) => positionAt(unit, at, column);
  const values = fixups.map((fixup) => resolver.value(unit, fixup.value, positionOf(fixup)));
  const patched = PATCHED.get(unit.statements, values, () => patch(unit, fixups, values));
  unit.words = patched.words;
  unit.statements = patched.statements;
  for (const index of patched.numeric) {
    const root = values[index]?.root;
    if (root) root.isAddressTaken = true;
  }
  fixups.forEach((fixup, index) => {
    const otherUnit = values[index]?.isTicks && OTHER_TIME_UNITS[fixup.mnemonic];
    if (!otherUnit) return;
    const message = `This T# time is ${values[index]?.value} in the timers' time base, but ${otherUnit}`;
    findings.add("link/time-unit", message, positionOf(fixup), "Write a plain number.");
  });
  for (const { fixup, problem } of patched.misfits) {
    const name = symbolAt(unit, fixup.at)?.source.name;
    findings.add(problem.code, name ? `${name}: ${problem.message}` : problem.message, positionOf(fixup));
  }
  for (const fixup of patched.mismatches) {
    findings.add("isa/operand-type", `The operands of ${fixup.mnemonic} do not go together`, positionOf(fixup));
  }
}

function scan({ code, fixups }: ObjectModule, values: FixupValues): FilledCode {
  const words = code.words.slice();
  fixups.forEach((fixup, index) => {
    const line = instructionLine(fixup);
    const operand = operandOf(fixup, values[index] ?? { value: 0 });
    if (patchOperand(words, line, fixup.operand, operand)) {
      patchOperand(words, line, fixup.operand, { ...operand, value: 1 });
    }
  });
  return { words, statements: readStatements(words) };
}

function patch(scanned: FilledCode, fixups: readonly CodeFixup[], values: FixupValues): PatchedCode {
  const words = scanned.words.slice();
  const statements = scanned.statements.slice();
  const places = placesByLine(scanned);
  const numeric: number[] = [];
  const misfits: PatchedCode["misfits"][number][] = [];
  const faulty = new Set<number>();
  const unread: CodeFixup[] = [];
  fixups.forEach((fixup, index) => {
    const line = instructionLine(fixup);
    const operand = values[index] && operandOf(fixup, values[index]);
    const problem = operand && patchOperand(words, line, fixup.operand, operand);
    const place = places[line] ?? -1;
    const statement = place < 0 ? undefined : statements[place];
    if (problem) misfits.push({ fixup, problem });
    if (!operand || problem) faulty.add(line);
    else if (!statement) unread.push(fixup);
    else {
      const own = statement === scanned.statements[place] ? copyOf(statement) : statement;
      statements[place] = own;
      const type = setOperand(own, fixup.operand, operand);
      if (type === "number" || type === "K") numeric.push(index);
    }
  });
  const isMismatch = (line: number): boolean => !faulty.has(line) && !decodeInstruction(words, line);
  const mismatches = unread.filter((fixup) => isMismatch(instructionLine(fixup)));
  return { words, statements, numeric, misfits, mismatches };
}

function copyOf({ line, info, condition, operands }: Statement): Statement {
  return { line, info, condition, operands: operands.slice() };
}

/** Changes a statement that `copyOf` has made. Returns the type as which it takes the operand. */
function setOperand({ info, operands }: Statement, index: number, { type, value }: Operand): OperandType {
  const slot = operandInfo(info, index);
  const accepted = (slot && acceptedType(slot, type)) ?? type;
  (operands as Operand[])[index] = { type: accepted, value };
  return accepted;
}

function operandOf(fixup: CodeFixup, { type, value }: Resolved): Operand {
  return { type: (fixup.type as OperandType | undefined) ?? type ?? "number", value, short: fixup.short };
}

function instructionLine({ at, mnemonic, operand }: CodeFixup): number {
  const info = findInstruction(mnemonic);
  return at - (info ? operandOffset(info, operand) : operand);
}

/** For each line, the place in the list of the statement that starts there, or -1. */
function placesByLine({ words, statements }: FilledCode): Int32Array {
  const places = new Int32Array(words.length).fill(-1);
  statements.forEach(({ line }, place) => {
    places[line] = place;
  });
  return places;
}
