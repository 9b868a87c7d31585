import {
  type Condition,
  checkInstruction,
  checkOperand,
  INSTRUCTIONS,
  type InstructionInfo,
  type OperandType,
  operandInfo,
} from "@pcd-sdk/isa";
import fc from "fast-check";

const EDGES = [-0x8000_0000, -32768, -20, -1, 0, 1, 2, 9, 10, 31, 99, 255, 1599, 4095, 4096, 8191, 8192, 16383, 65535];

function anyOperand(info: InstructionInfo, index: number) {
  const slot = operandInfo(info, index);
  const types: OperandType[] = [...(slot?.types ?? []), ...(slot?.parameter ? ["parameter" as const] : [])];
  const value = fc.oneof(fc.constantFrom(...EDGES), fc.nat(12), fc.nat(16383), fc.integer());
  return fc
    .record({ type: fc.constantFrom(...types), value, short: fc.boolean() })
    .filter((operand) => !checkOperand(info, index, operand));
}

/** A valid use of one row of the table. */
export function anyUseOf(info: InstructionInfo) {
  const conditions = { none: [undefined], optional: [undefined, ..."HLPNZE"], required: [..."HLPNZEC"] };
  const { length } = info.operands;
  return fc
    .record({
      condition: fc.constantFrom(...(conditions[info.condition] as (Condition | undefined)[])),
      fixed: fc.tuple(...info.operands.map((_, index) => anyOperand(info, index))),
      rest: info.rest ? fc.array(anyOperand(info, length), { maxLength: 4 }) : fc.constant([]),
    })
    .map(({ condition, fixed, rest }) => ({ info, condition, operands: [...fixed, ...rest] }))
    .filter((instruction) => !checkInstruction(instruction));
}

/** A word that often has a known opcode, and seldom fits it. */
export const ANY_WORD = fc
  .tuple(
    fc.oneof(
      fc.constantFrom(...INSTRUCTIONS.map(({ opcode }) => opcode)),
      fc.constantFrom(0x1f4, 0x1f5, 0x9f4),
      fc.nat(0xfff),
    ),
    fc.oneof(fc.nat(2), fc.nat(15)),
    fc.oneof(fc.nat(3), fc.nat(0xffff)),
  )
  .map(([opcode, mode, bits]) => ((opcode << 20) | (mode << 16) | bits) >>> 0);
