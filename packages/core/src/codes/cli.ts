import type { CodeTable } from "./code-table.ts";

export const CLI_CODES = {
  "cli/invalid-argument": { kind: "failure", summary: "An argument of `pcd` is malformed, or two options conflict." },
} as const satisfies CodeTable<"cli">;
