import { INSTRUCTIONS } from "@pcd-sdk/isa";
import type { Statement } from "../code/code.ts";
import type { HandledMnemonic } from "../code/op-table.ts";
import type { Machine } from "../machine/machine.ts";
import { bindOperands, conditionHolds } from "./bind.ts";
import { BIT_FIELD_HANDLERS } from "./families/bit-fields.ts";
import { BLOCK_HANDLERS } from "./families/blocks.ts";
import { COMMUNICATION_HANDLERS } from "./families/communication.ts";
import { FLOAT_HANDLERS } from "./families/floats.ts";
import { INTEGER_HANDLERS } from "./families/integers.ts";
import { PID_HANDLERS } from "./families/pid.ts";
import { SPECIAL_HANDLERS } from "./families/special.ts";
import { SYSTEM_VALUE_HANDLERS } from "./families/system-values.ts";
import { TRANSFER_HANDLERS } from "./families/transfers.ts";
import { WORD_HANDLERS } from "./families/words.ts";
import type { Handler, Operands } from "./operations.ts";

// The type makes a new row of the instruction table a compile error until it has a handler.
const HANDLERS: Readonly<Record<HandledMnemonic, Handler>> = {
  ...BIT_FIELD_HANDLERS,
  ...BLOCK_HANDLERS,
  ...COMMUNICATION_HANDLERS,
  ...FLOAT_HANDLERS,
  ...INTEGER_HANDLERS,
  ...PID_HANDLERS,
  ...SPECIAL_HANDLERS,
  ...SYSTEM_VALUE_HANDLERS,
  ...TRANSFER_HANDLERS,
  ...WORD_HANDLERS,
};

const BY_ROW: readonly (Handler | undefined)[] = INSTRUCTIONS.map(({ base }) => HANDLERS[base as HandledMnemonic]);

/** Runs an `Op.Handler` statement. The registers must be in memory, with `PC` and `BUDGET` already past it. */
export function runHandler(machine: Machine, statement: Statement): void {
  if (!conditionHolds(machine, statement)) return;
  const operands = statement.bindings.length > 0 ? bindOperands(machine, statement) : statement.operands;
  if (operands) BY_ROW[statement.row]?.(machine, operands as Operands, statement);
}
