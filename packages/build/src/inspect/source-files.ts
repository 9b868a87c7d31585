import { type DecodeTextOptions, type Diagnostic, hasErrors } from "@pcd-sdk/core";
import { type CompileFuplaOptions, findMissingFBoxes, readFupla } from "@pcd-sdk/fupla";
import { readGraftec } from "@pcd-sdk/graftec";
import { readIl } from "@pcd-sdk/il-assembler";
import { findInstruction } from "@pcd-sdk/isa";
import { readMap, readSymbolFile } from "@pcd-sdk/symbols";
import { opensMacro } from "@pcd-sdk/symbols/syntax";
import { readArchive } from "../backup/archive.ts";
import type { Inspection } from "./types.ts";

export interface Inspected {
  readonly inspection?: Inspection;
  readonly diagnostics: readonly Diagnostic[];
}

export type Inspector = (
  bytes: Uint8Array,
  path: string,
  options: DecodeTextOptions & Pick<CompileFuplaOptions, "fboxes">,
) => Inspected;

export const inspectFupla: Inspector = (bytes, path, { fboxes }) => {
  const { document, diagnostics: found } = readFupla(bytes, path);
  // A file that has lost its symbols does not build, but its pages and boxes can still be counted.
  const diagnostics = found.map(
    (each): Diagnostic => (each.code === "fupla/symbols-lost" ? { ...each, severity: "warning" } : each),
  );
  if (hasErrors(diagnostics)) return { diagnostics };
  const pages = document.blocks.flatMap((block) =>
    block.pages.map(({ name, boxes, disabled }) => ({
      name,
      boxes: boxes.length,
      disabled: disabled || block.disabled,
    })),
  );
  const boxes = pages.reduce((sum, page) => sum + page.boxes, 0);
  const counts = { blocks: document.blocks.length, symbols: document.symbols.length, boxes };
  return {
    inspection: { kind: "fupla", ...counts, pages, missing: findMissingFBoxes(document, { fboxes }) },
    diagnostics,
  };
};

export const inspectGraftec: Inspector = (bytes, path, { encoding }) => {
  const { document, diagnostics } = readGraftec(bytes, path, { encoding });
  const charts = document.charts.map(({ name, elements }) => {
    const steps = elements.filter(({ kind }) => kind === "step").length;
    return { name, steps, transitions: elements.length - steps };
  });
  return { inspection: { kind: "graftec", symbols: document.symbols.length, charts }, diagnostics };
};

export const inspectSymbols: Inspector = (bytes, path, { encoding }) => {
  const { symbols, diagnostics } = readSymbolFile(bytes, path, { encoding });
  return { inspection: { kind: "symbols", symbols }, diagnostics };
};

export const inspectMap: Inspector = (bytes, path, { encoding }) => {
  const { map, diagnostics } = readMap(bytes, path, { encoding });
  return { inspection: { kind: "map", ...map }, diagnostics };
};

export const inspectIl: Inspector = (bytes, path, { encoding }) => {
  const { tree, diagnostics } = readIl(bytes, path, { encoding });
  const lines = tree.lines.filter(({ context }) => context === undefined);
  const instructions = lines.filter(({ kind }) => kind === "instruction");
  const inspection = {
    kind: "il",
    encoding: tree.encoding,
    lines: tree.lines.length,
    instructions: instructions.length,
    definitions: lines.filter(({ declaration }) => declaration?.kind === "definition").length,
    blocks: instructions.flatMap(({ word, rest }) =>
      findInstruction(word)?.opens ? [`${word.toUpperCase()} ${rest}`] : [],
    ),
    macros: lines.filter(opensMacro).map(({ word }) => word),
    includes: lines.flatMap(({ directive, path = "" }) => (directive?.name === "INCLUDE" ? [path] : [])),
  } as const;
  return { inspection, diagnostics };
};

export const inspectBackup: Inspector = (bytes) => {
  const files = [...readArchive(bytes)].map(([name, content]) => ({ name, bytes: content.length }));
  return { inspection: { kind: "backup", files }, diagnostics: [] };
};
