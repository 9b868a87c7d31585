import type { CodeTable } from "./code-table.ts";

export const CORE_CODES = {
  "core/invalid-argument": { kind: "failure", summary: "An argument or option has the wrong type or is out of range." },
  "core/invalid-address": { kind: "failure", summary: "An address is malformed or lies outside its medium." },
  "core/invalid-value": { kind: "failure", summary: "A value does not fit the address or format it is meant for." },
  "core/unknown-symbol": { kind: "failure", summary: "A name is neither an address nor a known symbol." },
  "core/ambiguous-symbol": { kind: "failure", summary: "Several files define the name. Write `file:name`." },
  "core/not-a-medium": { kind: "failure", summary: "The symbol is a constant or a block, or has no address yet." },
  "core/aborted": { kind: "failure", summary: "The caller's AbortSignal ended the operation." },
  "core/unknown-encoding": { kind: "error", summary: "The code page or encoding is not known." },
  "core/damaged-text": { kind: "error", summary: "The file is not text, or its bytes do not fit its encoding." },
  "core/mixed-encoding": { kind: "warning", summary: "Part of a file looks like UTF-8, and part is not." },
  "core/invalid-json": { kind: "error", summary: "The file is not valid JSON, or gives a key twice." },
  "core/json-not-unicode": {
    kind: "warning",
    summary: "A JSON file is in a code page, so its accented letters may be misread.",
  },
  "core/unencodable-text": { kind: "failure", summary: "A character does not exist in the target code page." },
  "core/file-not-found": { kind: "failure", summary: "A file or folder does not exist." },
  "core/file-too-large": { kind: "failure", summary: "A file is larger than the limit for reading it." },
  "core/file-access": { kind: "failure", summary: "A file or folder could not be read or written." },
} as const satisfies CodeTable<"core">;
