import { assembleAll } from "@pcd-sdk/il-assembler";
import { type LinkOptions, link } from "@pcd-sdk/linker";
import { VirtualPcd, type VirtualPcdOptions } from "@pcd-sdk/vm";
import { expect } from "vitest";
import { type CompileFuplaOptions, compileFupla, type FuplaDocument } from "../../src/index.ts";

export interface RunOptions extends CompileFuplaOptions {
  /** A second source file, in IL. */
  readonly il?: string;
  readonly link?: LinkOptions;
  readonly pcd?: VirtualPcdOptions;
}

export function runIl(sources: readonly string[], options: RunOptions = {}) {
  const results = assembleAll(sources.map((content, n) => ({ fileName: `file${n}.src`, content })));
  expect(results.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  const linked = link(
    results.flatMap((result) => (result.ok ? [result.module] : [])),
    options.link,
  );
  if (!linked.ok) throw new Error(linked.diagnostics.map(({ message }) => message).join("\n"));
  return new VirtualPcd(linked.program, options.pcd);
}

/** Compiles, assembles and links a document, and loads it into a virtual PCD. */
export function runPages(document: FuplaDocument, options: RunOptions = {}) {
  const { fboxes, keepWires, findPublic } = options;
  const compiled = compileFupla(document, { fboxes, keepWires, findPublic });
  expect(compiled.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return { compiled, plc: runIl([compiled.il, ...(options.il ? [options.il] : [])], options) };
}
