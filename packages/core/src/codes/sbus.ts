import type { CodeTable } from "./code-table.ts";

export const SBUS_CODES = {} as const satisfies CodeTable<"sbus">;
