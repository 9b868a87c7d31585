import { createDiagnostic, type Diagnostic, PcdError, type Tag } from "@pcd-sdk/core";
import type { ReadSymbolFileResult, SymbolDefinition } from "@pcd-sdk/symbols";
import type { CliContext } from "./context.ts";
import type { Output } from "./output.ts";

const NAMES_SHOWN = 5;
const ADVICE = {
  built: "give the .pcdimg that pcd build writes, or for a program that PG5 has built its .map",
  binary: "give the .map that PG5 wrote with it, usually in the folder Lst",
};

/**
 * The symbols of symbol files, maps and `.pcdimg` files, merged by name, to work with. Files that disagree are an
 * error, since one of the addresses is wrong. Undefined if it has reported errors.
 */
export async function loadSymbols(
  files: readonly string[],
  encoding: string | undefined,
  context: CliContext,
): Promise<readonly SymbolDefinition[] | undefined> {
  const { symbols, diagnostics } = await readSymbols(files, encoding, context);
  const strict = (found: Diagnostic): Diagnostic =>
    found.code === "symbols/merge-conflict" ? { ...found, severity: "error" } : found;
  return context.output.report(diagnostics.map(strict)) ? symbols : undefined;
}

/** The same files with all that is sound in them. It reports nothing. */
export async function readSymbols(
  files: readonly string[],
  encoding: string | undefined,
  { fileSystem }: CliContext,
): Promise<ReadSymbolFileResult> {
  const { mergeSymbols, readSymbolFile } = await import("@pcd-sdk/symbols");
  const results: ReadSymbolFileResult[] = [];
  for (const file of files) {
    if (fileSystem.kindOf(file) === "folder")
      throw new PcdError("core/file-access", `${file} is a folder. For a project's symbols, ${ADVICE.built}`);
    const bytes = fileSystem.readFile(file);
    refuseProgramFiles(file);
    results.push(
      /\.pcdimg$/i.test(file)
        ? { symbols: (await import("@pcd-sdk/isa")).readProgram(bytes).symbols, diagnostics: [] }
        : readSymbolFile(bytes, file, { encoding }),
    );
  }
  const [first] = results;
  if (first && results.length === 1) return first;
  const merged = mergeSymbols(...results.map(({ symbols }) => symbols));
  return { ...merged, diagnostics: [...results, merged].flatMap(({ diagnostics }) => diagnostics) };
}

/** These are where a user looks for symbols first. */
function refuseProgramFiles(file: string): void {
  if (/\.(pc[dx]|saiasd5)$/i.test(file))
    throw new PcdError("symbols/unknown-format", `The symbols in ${file} cannot be read: ${ADVICE.binary}`);
  if (/\.(src|fup|sfc|json|saia5p[jc])$/i.test(file))
    throw new PcdError("symbols/unknown-format", `${file} is not a symbol file: ${ADVICE.built}`);
}

/** Warns of the named registers that are taken as integers only because `files` do not give their format. */
export function warnOfUnknownFormats(
  tags: readonly Tag[],
  files: readonly string[] | undefined,
  remedy: string,
  output: Output,
): void {
  const unknown = tags.filter(({ type, name, format }) => type === "R" && name !== undefined && format === undefined);
  const names = [...new Set(unknown.map(({ name = "" }) => name.replace(/\[\d+\]$/, "")))];
  const [file] = files ?? [];
  if (file === undefined || names.length === 0) return;
  const listed = `${names.slice(0, NAMES_SHOWN).join(", ")}${names.length > NAMES_SHOWN ? ", ..." : ""}`;
  const message = `This file does not say which registers hold floats, so these are taken as integers: ${listed}`;
  const advice = `Add the symbol file with another --symbols, or ${remedy}.`;
  output.report([createDiagnostic("symbols/format-unknown", message, { file, line: 1, column: 1 }, { advice })]);
}
