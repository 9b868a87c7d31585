import type { CodeTable } from "./code-table.ts";

export const BUILD_CODES = {} as const satisfies CodeTable<"build">;
