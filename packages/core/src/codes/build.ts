import type { CodeTable } from "./code-table.ts";

export const BUILD_CODES = {
  "build/no-pg5-build": {
    kind: "error",
    summary: "The path is no PG5 project, or PG5's `.pcd` of the device is missing.",
  },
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
  "build/program-incomplete": {
    kind: "warning",
    summary: "A part of a PG5 program file could not be read or verified.",
  },
  "build/would-overwrite": { kind: "failure", summary: "A file that is there would be replaced. Nothing was written." },
  "build/simulation-only": {
    kind: "error",
    summary: "An export holds code that would not work in PG5 or on a real PCD.",
  },
  "build/export-differs": {
    kind: "error",
    summary: "The export would not build to the same program, so it was not written.",
  },
  "build/damaged-archive": { kind: "failure", summary: "A file is not a zip archive, or is cut off or damaged." },
  "build/unsupported-archive": {
    kind: "failure",
    summary: "A zip archive is encrypted, or not packed with deflate.",
  },
  "build/archive-too-large": { kind: "failure", summary: "A backup has too many files, or unpacks to too much." },
  "build/unsafe-entry": {
    kind: "failure",
    summary: "An entry of a backup leads outside the project, is a link, or clashes with another.",
  },
  "build/newer-format": { kind: "failure", summary: "A backup was written by a newer version of the SDK." },
} as const satisfies CodeTable<"build">;
