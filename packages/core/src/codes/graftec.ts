import type { CodeTable } from "./code-table.ts";

export const GRAFTEC_CODES = {} as const satisfies CodeTable<"graftec">;
