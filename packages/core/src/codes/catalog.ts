import type { CodeTable } from "./code-table.ts";

export const CATALOG_CODES = {} as const satisfies CodeTable<"catalog">;
