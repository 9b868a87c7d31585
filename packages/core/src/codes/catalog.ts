import type { CodeTable } from "./code-table.ts";

export const CATALOG_CODES = {
  "catalog/no-linear-scale": {
    kind: "failure",
    summary: "The range is a sensor's, or its converter values are not known.",
  },
  "catalog/invalid-entry": {
    kind: "error",
    summary: "A field of a catalogue file is missing, unknown or has a wrong value.",
  },
  "catalog/newer-format": { kind: "error", summary: "The catalogue file was written for a newer version of the SDK." },
  "catalog/unknown-type": {
    kind: "error",
    summary: "The catalogue has no such hardware. Correct the type or add it from JSON.",
  },
  "catalog/does-not-fit": {
    kind: "error",
    summary: "The module, card or holder does not fit, or does not work, in that place.",
  },
  "catalog/slot-taken": { kind: "error", summary: "Two modules are in one slot or socket." },
  "catalog/watchdog-conflict": {
    kind: "error",
    summary: "An analogue, counting or motion module covers the watchdog's address.",
  },
  "catalog/watchdog-shared": { kind: "warning", summary: "A module shares an address with the watchdog relay." },
  "catalog/overload": {
    kind: "error",
    summary: "The modules draw more than their supply gives. Add a holder with its own supply.",
  },
  "catalog/unknown-current": { kind: "warning", summary: "A current is unknown, so the power budget is not complete." },
} as const satisfies CodeTable<"catalog">;
