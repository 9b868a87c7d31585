import type { CodeTable } from "./code-table.ts";

export const BUILD_CODES = {
  "build/no-sources": { kind: "error", summary: "None of the files is a program file. An `.inc` is only included." },
  "build/unknown-file-type": {
    kind: "error",
    summary: "No compiler takes a file with this extension, and no source includes it.",
  },
} as const satisfies CodeTable<"build">;
