import type { CodeTable } from "./code-table.ts";

export const FUPLA_COMPILER_CODES = {
  "fupla/invalid-definition": { kind: "failure", summary: "An FBox definition is incomplete or contradicts itself." },
} as const satisfies CodeTable<"fupla">;
