import { checkOptions } from "@pcd-sdk/core";
import type { FuplaDocument } from "../model/document.ts";
import { bindPages } from "./boxes/bind-all.ts";
import { emitBlock } from "./emit-block.ts";
import { comment, IlWriter } from "./il/writer.ts";
import { reportMissing } from "./missing.ts";
import { activePages, planBlocks } from "./pages/plan.ts";
import type { CompiledFupla, CompileFuplaOptions } from "./result.ts";
import { declareSymbols } from "./symbols/declare.ts";
import { createUnit } from "./unit.ts";

/**
 * Compiles a document to IL that declares its symbols and needs no library.
 *
 * @example
 * ```ts
 * import { readFileSync } from "node:fs";
 * import { compileFupla, readFupla } from "@pcd-sdk/fupla";
 *
 * const { document } = readFupla(readFileSync("stairway.fup"), "stairway.fup");
 * const { il, diagnostics } = compileFupla(document);
 * console.log(il, diagnostics);
 * ```
 */
export function compileFupla(document: FuplaDocument, options: CompileFuplaOptions = {}): CompiledFupla {
  checkOptions(options, ["fboxes", "keepWires", "findPublic"]);
  const unit = createUnit(document, options, "__");
  const { diagnostics } = unit.report;
  const blocks = planBlocks(document, unit);
  const pages = activePages(blocks);
  const missing = reportMissing(pages, unit);
  if (document.symbolsLost) {
    unit.report.add("fupla/incomplete-document", unit.place, "the file has lost symbol rows and cannot be compiled");
    return { il: "", lines: [], diagnostics, probes: [], missing, simulationOnly: false };
  }
  const bindings = bindPages(pages, unit);
  for (const [index, block] of blocks.entries()) {
    emitBlock(block, `${unit.prefix}block${index + 1}`, bindings, options.keepWires ?? false, unit);
  }

  const out = new IlWriter();
  out.line(comment(`Generated from ${document.fileName}. Edit the pages, not this text.`));
  out.line("");
  declareSymbols(unit, out);
  out.line("");
  out.append(unit.declarations);
  const probes = unit.probes.map((probe) => ({ ...probe, line: probe.line + out.lines.length }));
  out.append(unit.code);
  return { il: out.il, lines: out.lines, diagnostics, probes, missing, simulationOnly: bindings.simulationOnly };
}
