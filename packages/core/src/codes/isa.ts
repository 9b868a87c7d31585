import type { CodeTable } from "./code-table.ts";

export const ISA_CODES = {} as const satisfies CodeTable<"isa">;
