import type { CodeTable } from "./code-table.ts";

export const VM_CODES = {
  "vm/cycle-too-long": {
    kind: "failure",
    summary: "A cycle took more than 10 virtual seconds. Look for an endless loop, or run the PCD with `advance`.",
  },
  "vm/deadline-passed": { kind: "failure", summary: "What was waited for did not happen within the virtual time." },
  "vm/not-running": { kind: "failure", summary: "The operation needs a PCD that can run, but it stopped or halted." },
  "vm/already-running": {
    kind: "failure",
    summary: "A cycle hook or a system function tried to run, save or restore the PCD that called it.",
  },
  "vm/nothing-to-compare": {
    kind: "failure",
    summary: "Two programs write no value under the same name or address, or have no such page or box.",
  },
  "vm/unknown-block": { kind: "failure", summary: "The program has no such text, DB, SB, step or transition." },
  "vm/unknown-alarm-list": { kind: "failure", summary: "The alarm list went with a download or a restored state." },
  "vm/read-only-block": { kind: "failure", summary: "The text or DB lies in program memory and cannot be changed." },
  "vm/flash-empty": { kind: "failure", summary: "No program has been copied to the flash memory." },
  "vm/no-code-at-line": { kind: "failure", summary: "The program has no instruction at or after a breakpoint's line." },
  "vm/no-source-map": { kind: "failure", summary: "The operation needs a program that was built from source." },
  "vm/damaged-state": { kind: "failure", summary: "The bytes are not a saved state, or are truncated or damaged." },
  "vm/newer-format": { kind: "failure", summary: "A newer release wrote the saved state. Update the SDK." },
  "vm/state-of-other-program": { kind: "failure", summary: "The state was saved with a different program loaded." },
  "vm/trace-too-long": {
    kind: "failure",
    summary: "A trace has reached its limit. Record less, or raise `maxSamples`.",
  },
} as const satisfies CodeTable<"vm">;
