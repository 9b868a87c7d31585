import type { CodeTable } from "./code-table.ts";

export const VM_CODES = {} as const satisfies CodeTable<"vm">;
