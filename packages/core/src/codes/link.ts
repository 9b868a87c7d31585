import type { CodeTable } from "./code-table.ts";

export const LINK_CODES = {
  "link/duplicate-public": { kind: "error", summary: "Two files make a symbol of one name public." },
  "link/undefined-external": { kind: "error", summary: "A file uses an external symbol that no file makes public." },
  "link/type-mismatch": {
    kind: "error",
    summary: "A symbol is declared or used with another type than it is defined with.",
  },
  "link/circular-definition": {
    kind: "error",
    summary: "Symbols of several files are defined by each other, or through more than 1,000 others.",
  },
  "link/invalid-value": {
    kind: "error",
    summary: "A value that the linker works out is impossible, or does not fit its place.",
  },
  "link/duplicate-block": { kind: "error", summary: "Two blocks, steps or transitions have the same number." },
  "link/duplicate-item": {
    kind: "error",
    summary: "Two texts or DBs, or two DBXs, have the same number. Texts and DBs share their numbers.",
  },
  "link/undefined-block": { kind: "error", summary: "An instruction names a block or step that no file defines." },
  "link/broken-graftec-link": {
    kind: "error",
    summary: "A step or transition names a neighbour that is not in its SB, or that does not name it in turn.",
  },
  "link/no-cob": { kind: "error", summary: "A program needs at least one COB." },
  "link/dynamic-overflow": {
    kind: "error",
    summary: "A range for dynamic addresses is too small. Widen it in the build options.",
  },
  "link/beyond-cpu": { kind: "error", summary: "An address or block number does not exist on the chosen CPU." },
  "link/out-of-memory": { kind: "error", summary: "The program is larger than the memory of the chosen CPU." },
  "link/conflicting-settings": {
    kind: "error",
    summary: "DEFTC, DEFTB, DEFVM or `$AUTO` is given twice with different values, or a verbatim link meets a segment.",
  },
  "link/range-ignored": { kind: "warning", summary: "`$AUTO` names a type that has no dynamic range." },
  "link/address-moved": {
    kind: "warning",
    summary: "A dynamic symbol could not keep the address that it had in the previous program.",
  },
  "link/time-rounded": { kind: "warning", summary: "A `T#` time is not a multiple of the time base." },
  "link/time-unit": { kind: "warning", summary: "A `T#` time stands where another unit than the time base counts." },
  "link/first-time-clash": { kind: "warning", summary: "Two symbols give one address different first-time values." },
  "link/timer-partition": {
    kind: "warning",
    summary: "A timer symbol lies among the counters, or a counter symbol among the timers.",
  },
  "link/no-initial-step": { kind: "warning", summary: "An SB has no initial step, and no RSB starts it." },
  "link/read-only-item": {
    kind: "warning",
    summary: "An instruction writes a text or DB that the CPU keeps in flash.",
  },
  "link/unfit-argument": {
    kind: "warning",
    summary: "A call lacks a parameter that its FB uses, or gives the wrong type.",
  },
  "link/jump-into-instruction": { kind: "warning", summary: "A jump lands on an operand rather than an instruction." },
  "link/cob-line-number": {
    kind: "warning",
    summary: "A line of a COB is given as a number, which PG5 counts otherwise.",
  },
  "link/undefined-item": {
    kind: "warning",
    summary: "An instruction names a text or DB that no file defines, so it will set the error flag.",
  },
  "link/shared-dyn-flag": { kind: "warning", summary: "Two DYN instructions use one flag. Each needs its own." },
  "link/output-written-twice": {
    kind: "warning",
    summary: "Two OUT instructions write one output in the same cycle, so the later undoes the earlier.",
  },
  "link/unused-block": { kind: "warning", summary: "Nothing calls a PB, FB or SB." },
  "link/never-written": { kind: "warning", summary: "A dynamic symbol is read, but the program never writes it." },
  "link/past-symbol-end": {
    kind: "warning",
    summary: "An instruction reaches beyond a dynamic symbol, into whatever lies next to it. Declare an array.",
  },
} as const satisfies CodeTable<"link">;
