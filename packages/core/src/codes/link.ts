import type { CodeTable } from "./code-table.ts";

export const LINK_CODES = {} as const satisfies CodeTable<"link">;
