import type { CodeTable } from "./code-table.ts";

export const CLI_CODES = {} as const satisfies CodeTable<"cli">;
