import type { Instruction } from "@pcd-sdk/isa";
import type { Definitions } from "./code.ts";
import { tagOperand } from "./operand.ts";

export const DEFAULT_DEFINITIONS: Definitions = {
  timerCount: 32,
  tickUs: 100_000,
  tickAmount: 1,
  volatileFlags: 0,
  protectedInRun: [],
  protectedInHalt: [],
};

/** A DEF instruction holds from the start, wherever it stands. Of two that set the same thing, the later wins. */
export function define(definitions: Definitions, { info, operands: [operand] }: Instruction): Definitions {
  if (!operand) return definitions;
  const { value } = operand;
  const range = [tagOperand({ ...operand, value: 0 }), tagOperand(operand)] as const;
  switch (info.base) {
    case "DEFVM":
      return { ...definitions, volatileFlags: value };
    case "DEFTC":
      return { ...definitions, timerCount: value };
    case "DEFTB":
      // With DEFTR the linker counts `T#` in milliseconds, wherever a DEFTB stands.
      return definitions.tickAmount > 1 ? definitions : { ...definitions, tickUs: value * 10_000 };
    case "DEFTR":
      return { ...definitions, tickUs: value * 1000, tickAmount: value };
    case "DEFWPR":
      return { ...definitions, protectedInRun: [...definitions.protectedInRun, range] };
    case "DEFWPH":
      return { ...definitions, protectedInHalt: [...definitions.protectedInHalt, range] };
    default:
      return definitions;
  }
}
