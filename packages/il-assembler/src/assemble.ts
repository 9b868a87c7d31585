import { checkOptions, hasErrors } from "@pcd-sdk/core";
import type { ObjectModule } from "@pcd-sdk/isa";
import { Assembly } from "./assembly.ts";

import { DataEncoder } from "./data/encoder.ts";
import { FirstPass } from "./first-pass.ts";
import {
  ASSEMBLE_OPTIONS,
  type AssembleOptions,
  type AssembleResult,
  checkArguments,
  type SourceFile,
} from "./options.ts";
import { exportPublicSymbols, exportSymbols, settleSymbols } from "./symbols/export.ts";

/** Assembles one IL source to an object module. It reads no files: includes come through `options.readInclude`. */
export function assemble(
  content: string | Uint8Array,
  fileName: string,
  options: AssembleOptions = {},
): AssembleResult {
  checkOptions(options, ASSEMBLE_OPTIONS);
  checkArguments(content, fileName, options);
  return runPasses(new Assembly(options), { fileName, content });
}

export function runPasses(assembly: Assembly, file: SourceFile): AssembleResult {
  const { reporter, reader, declarations, table } = assembly;
  new FirstPass(assembly).read(file);
  const module = reporter.hasStopped ? undefined : secondPass(assembly);
  const publicSymbols = module ? exportPublicSymbols(assembly, module.symbols) : [];
  const { diagnostics } = reporter;
  const symbols = { definitions: declarations.definitions, listed: table.listed };
  const listing = assembly.listing?.write(reader.history ?? [], reader.files, symbols, diagnostics);
  const findings = { diagnostics, publicSymbols, ...(listing !== undefined && { listing }) };
  return module && !hasErrors(diagnostics) ? { ok: true, module, ...findings } : { ok: false, ...findings };
}

/** Works out the symbols, and with them the words and the data. */
function secondPass(assembly: Assembly): ObjectModule {
  const { reporter, reader, instructions, evaluator, autoRanges } = assembly;
  settleSymbols(assembly);
  const code = assembly.code.finish();
  const data = new DataEncoder(assembly);
  for (const item of assembly.data.items) if (!reporter.hasStopped) reporter.attempt(() => data.add(item));
  const { texts, dataBlocks, extendedDataBlocks } = data;
  return {
    files: reader.files,
    verbatim: instructions.isVerbatim,
    ...code,
    symbols: exportSymbols(assembly),
    mentions: evaluator.mentions.slice(),
    texts,
    dataBlocks,
    extendedDataBlocks,
    autoRanges,
  };
}
