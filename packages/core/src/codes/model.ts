import type { CodeTable } from "./code-table.ts";

export const MODEL_CODES = {} as const satisfies CodeTable<"model">;
