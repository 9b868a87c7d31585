import { findInstruction } from "@pcd-sdk/isa";
import type { Statement } from "../code/statements.ts";
import { positionAt, type Unit } from "../unit.ts";
import type { Check, CheckContext } from "./check-context.ts";

const COB_HEADER_LINES = findInstruction("COB")?.length ?? 0;

/** A jump that is written as a number is easily miscounted, since each operand takes a line. */
export function checkJumps({ units, findings }: CheckContext): Check {
  const lines = new Map(units.map((unit) => [unit, describeLines(unit)]));
  return {
    concerns: ({ base }) => base === "JR" || base === "JPD" || base === "RCOB",
    visit(unit, statement) {
      const { info, line, operands } = statement;
      if (info.base === "JR" && lines.get(unit)?.isOperand[line + (operands[0]?.value ?? 0)]) {
        const message = `The jump by ${operands[0]?.value} line(s) lands on an operand`;
        const advice = "Each operand takes a line, and the value of LD two. Jump to a label instead.";
        findings.add("link/jump-into-instruction", message, positionAt(unit, line), advice);
      }
      const operand = info.base === "RCOB" ? 1 : info.base === "JPD" ? 0 : undefined;
      if (operand === undefined || lines.get(unit)?.fixups.has(line + operand)) return;
      const target = operands[operand]?.value ?? 0;
      if (target <= COB_HEADER_LINES || (info.base === "JPD" && !isInCob(unit, statement))) return;
      const message = `Line ${target} of a COB is line ${target + 1} in PG5, which puts a NOP after the COB's header`;
      findings.add("link/cob-line-number", message, positionAt(unit, line + operand), "A label is right in both.");
    },
  };
}

function describeLines({ words, statements, module }: Unit): { isOperand: Uint8Array; fixups: ReadonlySet<number> } {
  const isOperand = new Uint8Array(words.length).fill(1);
  for (const { line } of statements) isOperand[line] = 0;
  const jumps = module.fixups.filter(({ mnemonic }) => mnemonic === "JPD" || mnemonic === "RCOB");
  return { isOperand, fixups: new Set(jumps.map(({ at }) => at)) };
}

function isInCob({ module }: Unit, { line }: Statement): boolean {
  const section = module.sections.find(({ start, length }) => line >= start && line < start + length);
  return section?.kind === "cob-segment" || (section?.kind === "block" && section.type === "COB");
}
