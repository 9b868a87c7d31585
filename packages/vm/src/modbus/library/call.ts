import { isMedium, type Medium } from "@pcd-sdk/core";
import type { FirmwareFunction } from "../../firmware/library.ts";
import type { SystemFunctionCall } from "../../host/system-calls.ts";
import { record } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { MEDIUM_BASES } from "../../machine/memory.ts";
import { expandText } from "../../network/channels/text-fields.ts";
import { Unusable } from "../../network/channels/unusable.ts";

/** What a function leaves in its last parameter. PG5's boxes take any negative number for a failure. */
export const Result = {
  Done: 0,
  BadParameter: -1,
  BadText: -2,
  NotSetUp: -3,
  Busy: -4,
  InUse: -5,
  TooMany: -6,
} as const;

/** Ends a call that is not carried out. */
export class Refused extends Error {
  readonly result: number;

  constructor(result: number, message: string) {
    super(message);
    this.result = result;
  }
}

/** The parameters of one call, counted from 0. Each method refuses one that is wrong. */
export class Parameters {
  readonly #machine: Machine;
  readonly #call: SystemFunctionCall;

  constructor(machine: Machine, call: SystemFunctionCall) {
    this.#machine = machine;
    this.#call = call;
  }

  value(position: number): number {
    return this.#call.read(position);
  }

  number(position: number, what: string, min: number, max: number): number {
    const value = this.value(position);
    if (value >= min && value <= max) return value;
    throw new Refused(Result.BadParameter, `${what} must be ${min} to ${max}, not ${value}`);
  }

  choice<Choice>(position: number, what: string, choices: Readonly<Record<number, Choice>>): Choice {
    const value = this.value(position);
    const choice = choices[value];
    if (choice !== undefined) return choice;
    throw new Refused(Result.BadParameter, `${what} must be one of ${Object.keys(choices).join(", ")}, not ${value}`);
  }

  cell(position: number, what: string, media: readonly Medium[]): number {
    const { type, value = 0 } = this.#call.parameters[position] ?? {};
    if (isMedium(type) && media.includes(type)) return MEDIUM_BASES[type] + value;
    throw new Refused(Result.BadParameter, `${what} must be of type ${media.join(", ")}`);
  }

  text(position: number): string {
    return expandText(this.#machine, this.value(position));
  }
}

/** A function with `count` parameters, of which the last is the register for its result. */
export function defineFunction(
  name: string,
  count: number,
  work: (machine: Machine, parameters: Parameters) => void,
): FirmwareFunction {
  return (machine, call) => {
    if (call.parameters.length !== count || call.parameters.at(-1)?.type !== "R") {
      return call.fail(`${name} takes ${count} parameters, and the last is a register`);
    }
    try {
      work(machine, new Parameters(machine, call));
      call.write(count - 1, Result.Done);
    } catch (error) {
      if (!(error instanceof Refused || error instanceof Unusable)) throw error;
      call.write(count - 1, error instanceof Refused ? error.result : Result.BadText);
      record(machine, { cause: "modbus", message: `Modbus ${name}: ${error.message}`, programLine: machine.line });
    }
  };
}
