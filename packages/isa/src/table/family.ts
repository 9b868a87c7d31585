import { type BaseMnemonic, isOpcodeChecked, OWN_OPCODE, opcodeOf } from "./opcodes.ts";
import type { InstructionInfo, OpcodeEvidence, OperandInfo } from "./types.ts";

/** What the instructions of a family share, besides their operands. */
export type Traits = Partial<
  Pick<InstructionInfo, "condition" | "rest" | "opens" | "closes" | "accu" | "flags" | "evidence">
>;

type Summaries = Readonly<Partial<Record<BaseMnemonic, string>>>;

/** Makes the rows of instructions that share operands and traits, X forms included. */
export type Family = (operands: readonly OperandInfo[], traits: Traits, summaries: Summaries) => InstructionInfo[];

export const DOCUMENTED: Traits = { evidence: "documented" };

export function familiesOf(group: InstructionInfo["group"]): Family {
  return (operands, traits, summaries) => {
    const forms = operands.some((operand) => operand.indexed) ? [false, true] : [false];
    const slots = operands.map(uniformOperand);
    return (Object.entries(summaries) as [BaseMnemonic, string][]).flatMap(([base, summary]) =>
      forms.map((indexed): InstructionInfo => {
        const mnemonic = indexed ? `${base}X` : base;
        const opcode = opcodeOf(base, indexed, false);
        // Every row has every field, in one order: the engine reads objects of one shape several times faster.
        return {
          group,
          condition: traits.condition ?? "none",
          accu: traits.accu ?? "none",
          flags: traits.flags ?? "",
          evidence: traits.evidence ?? "our reading",
          rest: traits.rest && uniformOperand(traits.rest),
          opens: traits.opens,
          closes: traits.closes,
          mnemonic,
          base,
          indexed,
          opcode,
          opcodeEvidence: opcodeEvidence(mnemonic, opcode),
          parameterOpcode: operands[0]?.parameter ? opcodeOf(base, indexed, true) : undefined,
          operands: slots,
          length: Math.max(1, operands.length) + operands.filter(({ kind }) => kind === "value32").length,
          summary,
        };
      }),
    );
  };
}

const UNIFORM_OPERANDS = new Map<OperandInfo, OperandInfo>();

/** The operand with every field, in one order. Families that share an operand share the result. */
function uniformOperand(operand: OperandInfo): OperandInfo {
  const { name, kind, types, aliases, min, max, access, indexed, parameter, jump } = operand;
  const fields = { name, kind, types, aliases, min, max, access, indexed, parameter, jump };
  const uniform = UNIFORM_OPERANDS.get(operand) ?? fields;
  UNIFORM_OPERANDS.set(operand, uniform);
  return uniform;
}

function opcodeEvidence(mnemonic: string, opcode: number): OpcodeEvidence {
  if (opcode & OWN_OPCODE) return "own";
  return isOpcodeChecked(mnemonic) ? "checked" : "inferred";
}
