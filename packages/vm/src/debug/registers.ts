import { type CpuRegisters, checkOptions, invalidArgument, requireInteger, type StatusFlagName } from "@pcd-sdk/core";
import type { Machine } from "../machine/machine.ts";
import { ACCU, ERROR, INDEX, RESULT } from "../machine/memory.ts";

export const FLAG_NAMES: readonly StatusFlagName[] = ["accu", "zero", "positive", "negative", "error"];

export function readRegisters(machine: Machine): CpuRegisters {
  const result = machine.get(RESULT);
  return {
    accu: machine.get(ACCU) !== 0,
    zero: result === 0,
    positive: result >= 0,
    negative: result < 0,
    error: machine.get(ERROR) !== 0,
    index: machine.get(INDEX),
  };
}

export function writeRegisters(machine: Machine, changes: Partial<CpuRegisters>): void {
  checkOptions(changes, {
    accu: "boolean",
    zero: "boolean",
    positive: "boolean",
    negative: "boolean",
    error: "boolean",
    index: "number",
  });
  const index = requireInteger("index", changes.index ?? machine.get(INDEX), 0, machine.code.maxIndex);
  const current = readRegisters(machine);
  const negative = changes.negative ?? !(changes.positive ?? (changes.zero || current.positive));
  const zero = changes.zero ?? (current.zero && !negative);
  if ((zero && negative) || changes.positive === negative) {
    throw invalidArgument("A result is either negative, or positive and perhaps zero");
  }
  if (changes.accu !== undefined) machine.setAccu(changes.accu);
  machine.set(RESULT, negative ? -1 : Number(!zero));
  machine.set(ERROR, Number(changes.error ?? current.error));
  machine.set(INDEX, index);
}
