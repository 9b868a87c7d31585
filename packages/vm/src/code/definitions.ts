import { type Instruction, type Operand, timerSettingsOf } from "@pcd-sdk/isa";
import type { Definitions } from "./code.ts";
import { tagOperand } from "./operand.ts";

/** A DEF instruction holds from the start, wherever it stands. Of two that set the same thing, the later wins. */
export function readDefinitions(instructions: readonly Instruction[]): Definitions {
  const operandsOf = (base: string): Operand[] =>
    instructions.flatMap(({ info, operands }) => (info.base === base ? operands : []));
  const rangeOf = (last: Operand) => [tagOperand({ ...last, value: 0 }), tagOperand(last)] as const;
  const { count, tickMs, unitMs } = timerSettingsOf(instructions);
  return {
    timerCount: count,
    tickUs: tickMs * 1000,
    tickAmount: tickMs / unitMs,
    volatileFlags: operandsOf("DEFVM").at(-1)?.value ?? 0,
    protectedInRun: operandsOf("DEFWPR").map(rangeOf),
    protectedInHalt: operandsOf("DEFWPH").map(rangeOf),
  };
}
