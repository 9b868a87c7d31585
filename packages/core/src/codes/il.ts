import type { CodeTable } from "./code-table.ts";

export const IL_CODES = {} as const satisfies CodeTable<"il">;
