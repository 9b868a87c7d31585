import type { CodeTable } from "./code-table.ts";

export const SYMBOLS_CODES = {
  "symbols/unknown-format": {
    kind: "error",
    summary: "The file's extension names no format of symbol file that can be read or written.",
  },
  "symbols/no-table": {
    kind: "error",
    summary: "The file has neither a header such as Symbol, Type, Address nor rows in that order.",
  },
  "symbols/empty-file": { kind: "warning", summary: "A table has no rows, not even a header." },
  "symbols/workbooks-not-enabled": {
    kind: "error",
    summary: "A browser reads and writes spreadsheets only after `enableWorkbooks()`.",
  },
  "symbols/invalid-workbook": { kind: "error", summary: "The spreadsheet is damaged, has a password or is too large." },
  "symbols/invalid-map": { kind: "error", summary: "A row of a linker map cannot be read, or the map is cut short." },
  "symbols/failed-link": { kind: "warning", summary: "The map comes from a link that had errors." },
  "symbols/invalid-line": {
    kind: "error",
    summary: "A line of a `.sy5` file is not a valid declaration or directive.",
  },
  "symbols/invalid-name": {
    kind: "error",
    summary: "A name has letters, digits and `_`, with dots between its groups, and does not start with a digit.",
  },
  "symbols/unusable-name": {
    kind: "warning",
    summary: "The name is a reserved word, has one character only, or holds a sign that is no letter.",
  },
  "symbols/duplicate-name": {
    kind: "error",
    summary: "Two symbols of one file, or two public symbols, have the same name.",
  },
  "symbols/hides-public": { kind: "warning", summary: "A local symbol has the name of a public one." },
  "symbols/unknown-type": { kind: "error", summary: "The type column holds no symbol type." },
  "symbols/unknown-scope": { kind: "error", summary: "The scope column holds neither Public, Local nor External." },
  "symbols/invalid-value": {
    kind: "error",
    summary: "A symbol's address, value, array size or first-time value is missing, malformed or out of range.",
  },
  "symbols/circular-definition": {
    kind: "error",
    summary: "A symbol's address refers, directly or through others, to the symbol itself.",
  },
  "symbols/unknown-reference": {
    kind: "warning",
    summary: "An address names a symbol that the file does not define, so only a build can work it out.",
  },
  "symbols/open-quote": { kind: "error", summary: "A quote in a table is not closed in its row." },
  "symbols/surplus-cells": {
    kind: "error",
    summary: "A row has more cells than the table has columns. A cell that holds the separator needs quotes.",
  },
  "symbols/cells-joined": { kind: "warning", summary: "The surplus cells of a row were taken as part of its comment." },
  "symbols/row-skipped": { kind: "warning", summary: "A row, line or sheet defines no symbol and is left out." },
  "symbols/column-ignored": { kind: "warning", summary: "A column of a table has no known heading and is not read." },
  "symbols/merge-conflict": {
    kind: "warning",
    summary: "Two lists give a symbol different types or addresses. The first is kept.",
  },
  "symbols/tag-left-out": {
    kind: "warning",
    summary: "A symbol has no address yet, or several files define it, so the tags module lacks it.",
  },
  "symbols/format-unknown": {
    kind: "warning",
    summary: "A map does not say which registers hold floats. Merge a symbol file in, or set the format.",
  },
} as const satisfies CodeTable<"symbols">;
