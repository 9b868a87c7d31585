import type { CodeTable } from "./code-table.ts";

export const FUPLA_CODES = {} as const satisfies CodeTable<"fupla">;
