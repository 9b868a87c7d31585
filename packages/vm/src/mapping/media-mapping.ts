import type { Machine } from "../machine/machine.ts";
import { createCopies, placeMappings } from "./copies.ts";

const LISTENERS = [
  { direction: "input", name: "copyInputs" },
  { direction: "output", name: "copyOutputs" },
] as const;

/** Copies mapped inputs to their media before each cycle, and mapped outputs to their modules after it. */
export function attachMediaMapping(machine: Machine): void {
  let removers: (() => void)[] = [];
  // A restart also follows each download, which may bring another configuration.
  machine.listen("restart", () => {
    for (const remove of removers) remove();
    const mappings = placeMappings(machine.program);
    removers = LISTENERS.flatMap(({ direction, name }) =>
      mappings
        .filter((mapping) => mapping.direction === direction)
        .map((mapping) => {
          const copies = createCopies(machine, mapping);
          return machine.listen(name, () => {
            for (const copy of copies) copy();
          });
        }),
    );
  });
}
