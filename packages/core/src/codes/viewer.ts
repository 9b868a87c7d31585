import type { CodeTable } from "./code-table.ts";

export const VIEWER_CODES = {
  "viewer/foreign-file": {
    kind: "failure",
    summary: "The documentation would replace a file that it did not make, or that was edited. Choose another folder.",
  },
  "viewer/bad-manifest": {
    kind: "failure",
    summary: "The list of files in a documentation folder is damaged, or was written by a newer release.",
  },
  "viewer/cannot-listen": {
    kind: "failure",
    summary: "The live page's port is taken, or its host is not this machine.",
  },
  "viewer/forbidden": {
    kind: "failure",
    summary: "A request to the live page lacks the token of this start, or comes from another site.",
  },
  "viewer/bad-request": { kind: "failure", summary: "A request to the live page is malformed or too large." },
  "viewer/read-only": { kind: "failure", summary: "The live page may not change anything, or not this." },
  "viewer/other-program": {
    kind: "failure",
    summary: "The PCD does not hold the program that the live page shows, so its symbols may have other addresses.",
  },
} as const satisfies CodeTable<"viewer">;
