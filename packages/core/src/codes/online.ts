import type { CodeTable } from "./code-table.ts";

export const ONLINE_CODES = {} as const satisfies CodeTable<"online">;
