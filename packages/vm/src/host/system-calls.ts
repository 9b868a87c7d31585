import { encodeValue, isBitMedium, isMedium, requireInteger, requireType, type Value } from "@pcd-sdk/core";
import type { Operand } from "@pcd-sdk/isa";
import { isCell, numberOf, typeOf } from "../code/operand.ts";
import { setError } from "../machine/exceptions.ts";
import type { Machine } from "../machine/machine.ts";

/**
 * One CSF. Parameters are counted from 0. A handler that reads or writes one that the program has not passed as it
 * should gets 0, and the call sets the Error flag.
 */
export interface SystemFunctionCall {
  /** The type and the address or number of each. Types that share their addresses come as I, T and DB. */
  readonly parameters: readonly Operand[];
  /** The value of a register, timer or counter, 0 or 1 for a bit, or else the parameter's number. */
  read(parameter: number): number;
  write(parameter: number, value: Value): void;
  setAccu(high: boolean): void;
  /** Sets the Error flag and puts the message in the history. */
  fail(message: string): void;
}

/** The host's version of a firmware function. */
export type SystemFunction = (call: SystemFunctionCall) => void;

const MAX_LIBRARY = 0x1fff;
const MAX_FUNCTION = 0xffff;

export function registerSystemFunction(
  machine: Machine,
  library: number,
  number: number,
  handler: SystemFunction,
): void {
  requireInteger("The library", library, 0, MAX_LIBRARY);
  requireInteger("The function", number, 0, MAX_FUNCTION);
  requireType("The handler", handler, "function");
  machine.systemFunctions.set(`${library}/${number}`, (operands) =>
    handler(createCall(machine, `CSF ${library}, ${number}`, operands)),
  );
}

function createCall(machine: Machine, name: string, operands: readonly number[]): SystemFunctionCall {
  const parameters = operands.map((operand) => ({ type: typeOf(operand), value: numberOf(operand) }));
  const fail = (message: string): void => setError(machine, `${name}: ${message}`);
  return {
    parameters,
    fail,
    setAccu: (high) => machine.setAccu(high),
    read(parameter) {
      const operand = operands[parameter];
      if (operand !== undefined) return isCell(operand) ? machine.get(operand) : numberOf(operand);
      fail(`parameter ${parameter + 1} is missing`);
      return 0;
    },
    write(parameter, value) {
      const { type, value: address = 0 } = parameters[parameter] ?? {};
      if (!isMedium(type)) return fail(`parameter ${parameter + 1} must be an address`);
      const [word = 0] = encodeValue({ type, address }, isBitMedium(type) ? Boolean(value) : Number(value));
      machine.set(operands[parameter] as number, word);
    },
  };
}
