import type { CodeTable } from "./code-table.ts";

export const VIEWER_CODES = {} as const satisfies CodeTable<"viewer">;
