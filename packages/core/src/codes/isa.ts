import type { CodeTable } from "./code-table.ts";

export const ISA_CODES = {
  "isa/operand-count": { kind: "error", summary: "An instruction has too few or too many operands." },
  "isa/operand-type": { kind: "error", summary: "The instruction does not take an operand of this type here." },
  "isa/operand-range": { kind: "error", summary: "An address or number is outside the range that the operand takes." },
  "isa/invalid-condition": { kind: "error", summary: "A condition code is missing, unknown or not allowed here." },
  "isa/not-a-program": { kind: "failure", summary: "The file is neither a `.pcdimg` nor a `.pcd` of PG5." },
  "isa/damaged-program": { kind: "failure", summary: "A program file is cut short or its content is inconsistent." },
  "isa/newer-format": { kind: "failure", summary: "A later release wrote the `.pcdimg`. Update the SDK." },
  "isa/program-too-large": { kind: "failure", summary: "A program is larger than the limit for program files." },
} as const satisfies CodeTable<"isa">;
