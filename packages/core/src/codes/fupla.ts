import type { CodeTable } from "./code-table.ts";

export const FUPLA_CODES = {
  "fupla/not-fupla": { kind: "error", summary: "The file is neither a Fupla file nor a page export." },
  "fupla/file-too-large": { kind: "error", summary: "The file is larger than the limit for Fupla files." },
  "fupla/damaged-line": { kind: "error", summary: "A line that is part of the program cannot be read." },
  "fupla/stray-line": {
    kind: "warning",
    summary: "A line cannot be read. It is kept in the file, and otherwise ignored.",
  },
  "fupla/damaged-structure": { kind: "error", summary: "A section or key is missing, repeated or out of place." },
  "fupla/loose-end": { kind: "error", summary: "A wire ends where there is no pin or connector, or more than one." },
  "fupla/unknown-symbol": { kind: "error", summary: "A block, box or connector uses a symbol that the file lacks." },
  "fupla/symbols-lost": {
    kind: "error",
    summary: "The file has lost rows of its symbol table that its pages use. Restore it from a backup.",
  },
  "fupla/unused-symbols-lost": {
    kind: "warning",
    summary: "The symbol table has fewer rows than it declares, but all that the pages use.",
  },
  "fupla/invalid-document": { kind: "failure", summary: "A document cannot be saved so that it reads back the same." },
  "fupla/page-too-large": { kind: "failure", summary: "A page has more elements than the limit for pictures." },
  "fupla/invalid-page": {
    kind: "failure",
    summary: "Code that builds a page wires, names or adjusts something wrongly.",
  },
} as const satisfies CodeTable<"fupla">;
