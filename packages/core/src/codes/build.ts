import type { CodeTable } from "./code-table.ts";

export const BUILD_CODES = {
  "build/no-sources": { kind: "error", summary: "None of the files is a program file. An `.inc` is only included." },
  "build/unknown-file-type": {
    kind: "error",
    summary: "No compiler takes a file with this extension, and no source includes it.",
  },
  "build/repeated-file": { kind: "warning", summary: "A file is listed twice. It is linked once, in its first place." },
  "build/damaged-map": {
    kind: "error",
    summary: "The map in the output folder cannot be read, so dynamic addresses could not stay where they are.",
  },
  "build/several-devices": { kind: "error", summary: "One program is needed, and no device of several was chosen." },
  "build/program-incomplete": { kind: "warning", summary: "A part of a PG5 program file could not be read." },
  "build/would-overwrite": { kind: "failure", summary: "A file that is there would be replaced. Nothing was written." },
} as const satisfies CodeTable<"build">;
