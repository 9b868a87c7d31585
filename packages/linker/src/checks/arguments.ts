import { isMedium } from "@pcd-sdk/core";
import { acceptedType, type OperandInfo, operandInfo } from "@pcd-sdk/isa";
import type { Statement } from "../code/statements.ts";
import type { Unit } from "../unit.ts";
import { type Check, type CheckContext, positionOfOperand } from "./check-context.ts";

/** For each parameter of an FB, the places in which it stands, each with a mnemonic that has that place. */
type ParameterUses = Map<number, Map<OperandInfo, string>>;

/** A call must give an FB the parameters that it uses, of types that its instructions take. */
export function checkArguments({ findings }: CheckContext): Check {
  const usesByBlock = new Map<number | undefined, ParameterUses>();
  const calls: { unit: Unit; statement: Statement }[] = [];
  let uses: ParameterUses | undefined;

  function checkCall(unit: Unit, statement: Statement): void {
    const block = statement.operands[0]?.value;
    for (const [parameter, places] of usesByBlock.get(block) ?? []) {
      const type = statement.operands[parameter]?.type;
      if (type === undefined) {
        const message = `FB ${block} uses parameter ${parameter}, but this call gives ${statement.operands.length - 1}`;
        findings.add("link/unfit-argument", message, positionOfOperand(unit, statement, 0));
        return;
      }
      const misfit = isMedium(type) ? [...places].find(([slot]) => !acceptedType(slot, type)) : undefined;
      if (!misfit) continue;
      const message = `FB ${block} uses parameter ${parameter} in ${misfit[1]}, which takes no ${type} there`;
      findings.add("link/unfit-argument", message, positionOfOperand(unit, statement, parameter));
    }
  }

  return {
    visit(unit, statement) {
      const { info, operands } = statement;
      if (info.base === "CFB") calls.push({ unit, statement });
      if (info.opens === "FB") {
        uses = new Map();
        usesByBlock.set(operands[0]?.value, uses);
      }
      if (info.closes === "FB") uses = undefined;
      if (uses) noteUses(statement, uses);
    },
    finish() {
      for (const { unit, statement } of calls) checkCall(unit, statement);
    },
  };
}

function noteUses({ info, operands }: Statement, uses: ParameterUses): void {
  for (const [index, { type, value }] of operands.entries()) {
    const slot = type === "parameter" ? operandInfo(info, index) : undefined;
    if (slot) uses.set(value, (uses.get(value) ?? new Map()).set(slot, info.mnemonic));
  }
}
