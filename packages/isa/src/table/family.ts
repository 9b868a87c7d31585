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
    return (Object.entries(summaries) as [BaseMnemonic, string][]).flatMap(([base, summary]) =>
      forms.map((indexed) => ({
        group,
        condition: "none",
        accu: "none",
        flags: "",
        evidence: "our reading",
        ...traits,
        ...identify(base, indexed, operands[0]?.parameter ?? false),
        operands,
        length: Math.max(1, operands.length) + operands.filter(({ kind }) => kind === "value32").length,
        summary,
      })),
    );
  };
}

type Identity = Pick<
  InstructionInfo,
  "mnemonic" | "base" | "indexed" | "opcode" | "parameterOpcode" | "opcodeEvidence"
>;

function identify(base: BaseMnemonic, indexed: boolean, takesParameter: boolean): Identity {
  const mnemonic = indexed ? `${base}X` : base;
  const opcode = opcodeOf(base, indexed, false);
  const identity = { mnemonic, base, indexed, opcode, opcodeEvidence: opcodeEvidence(mnemonic, opcode) };
  return takesParameter ? { ...identity, parameterOpcode: opcodeOf(base, indexed, true) } : identity;
}

function opcodeEvidence(mnemonic: string, opcode: number): OpcodeEvidence {
  if (opcode & OWN_OPCODE) return "own";
  return isOpcodeChecked(mnemonic) ? "checked" : "inferred";
}
