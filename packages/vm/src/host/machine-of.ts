import { invalidArgument } from "@pcd-sdk/core";
import type { Machine } from "../machine/machine.ts";

// The parts that take a VirtualPcd reach its insides through here, so that these stay out of its public type.
const machines = new WeakMap<object, Machine>();

export function attachMachine(plc: object, machine: Machine): void {
  machines.set(plc, machine);
}

export function machineOf(plc: object): Machine {
  const machine = machines.get(plc);
  if (machine) return machine;
  throw invalidArgument("This is not a VirtualPcd of this copy of the package");
}
