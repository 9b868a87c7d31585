import type { CodeTable } from "./code-table.ts";

export const SYMBOLS_CODES = {} as const satisfies CodeTable<"symbols">;
