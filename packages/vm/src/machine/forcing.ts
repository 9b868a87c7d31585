import type { Machine } from "./machine.ts";

/** Puts the forced values back, whatever the program or the host has written since. */
export function applyForces(machine: Machine): void {
  if (machine.forced.size === 0) return;
  for (const [cell, { mask, value }] of machine.forced) machine.set(cell, (machine.get(cell) & ~mask) | value);
}

/** Holds the bits of `mask` at those of `value`. */
export function forceBits(machine: Machine, cell: number, mask: number, value: number): void {
  const held = machine.forced.get(cell) ?? { mask: 0, value: 0 };
  machine.forced.set(cell, { mask: held.mask | mask, value: (held.value & ~mask) | (value & mask) });
  applyForces(machine);
}

export function releaseBits(machine: Machine, cell: number, mask: number): void {
  const held = machine.forced.get(cell);
  if (held && held.mask & ~mask) machine.forced.set(cell, { mask: held.mask & ~mask, value: held.value & ~mask });
  else machine.forced.delete(cell);
}
