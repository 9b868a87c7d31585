import { type AnyTag, createDiagnostic, type Diagnostic, type FileSystem, PcdError } from "@pcd-sdk/core";
import type { ProgramPin } from "@pcd-sdk/sbus";
import type { ReadSymbolFileResult, SymbolDefinition } from "@pcd-sdk/symbols";
import type { CliContext } from "./context.ts";
import type { Output } from "./output.ts";

const NAMES_SHOWN = 5;
const ADVICE = "give the .pcdimg that pcd build writes, or the .pcd that PG5 has built";
export const PROGRAM_FILE: RegExp = /\.(pcdimg|pc[dx]|saiasd5)$/i;

/**
 * The symbols of symbol files, maps and program files, merged by name, to work with. Files that disagree are an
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
      throw new PcdError("core/file-access", `${file} is a folder. For a project's symbols, ${ADVICE}`);
    const bytes = fileSystem.readFile(file);
    refuseSources(file);
    results.push(
      PROGRAM_FILE.test(file)
        ? await readProgramSymbols(file, encoding, fileSystem)
        : readSymbolFile(bytes, file, { encoding }),
    );
  }
  const [first] = results;
  if (first && results.length === 1) return first;
  const merged = mergeSymbols(...results.map(({ symbols }) => symbols));
  return { ...merged, diagnostics: [...results, merged].flatMap(({ diagnostics }) => diagnostics) };
}

/**
 * The program that the symbols of `files` belong to. PG5's program is what a real PCD holds, so it is pinned unless
 * `pin` is false. A `.pcdimg` needs `pin`, because a real PCD holds PG5's build of its export, under another CRC.
 */
export async function findPin(
  files: readonly string[],
  pin: boolean | undefined,
  { fileSystem }: CliContext,
): Promise<ProgramPin | undefined> {
  const file = files.find((each) => PROGRAM_FILE.test(each) && (pin ?? !/\.pcdimg$/i.test(each)));
  const crc = file === undefined ? undefined : await readProgramCrc(file, fileSystem);
  if (crc) return { crc };
  if (pin)
    throw new PcdError("cli/invalid-argument", "--pin needs a .pcd or .pcdimg with a ProgramCRC among --symbols");
  return undefined;
}

async function readProgramCrc(file: string, fileSystem: FileSystem): Promise<string | undefined> {
  const [{ openProgram }, { readProgramInfo }] = await Promise.all([import("@pcd-sdk/build"), import("@pcd-sdk/isa")]);
  const result = openProgram(file, { fileSystem });
  return result.ok ? readProgramInfo(result.program).ProgramCRC : undefined;
}

async function readProgramSymbols(
  file: string,
  encoding: string | undefined,
  fileSystem: FileSystem,
): Promise<ReadSymbolFileResult> {
  const { openProgram } = await import("@pcd-sdk/build");
  const result = openProgram(file, { encoding, fileSystem });
  return { symbols: result.ok ? result.program.symbols : [], diagnostics: result.diagnostics };
}

/** Sources are where a user looks for symbols first, but their dynamic symbols have no address yet. */
function refuseSources(file: string): void {
  if (/\.(src|fup|sfc|json|saia5p[jc])$/i.test(file))
    throw new PcdError("symbols/unknown-format", `${file} is not a symbol file: ${ADVICE}`);
}

/** Warns of the named registers that are taken as integers only because `files` do not give their format. */
export function warnOfUnknownFormats(
  tags: readonly AnyTag[],
  files: readonly string[] | undefined,
  remedy: string,
  output: Output,
): void {
  const unknown = tags.filter(
    (tag) => tag.type === "R" && tag.name && !tag.format && !tag.half && tag.bit === undefined,
  );
  const names = [...new Set(unknown.map(({ name = "" }) => name.replace(/\[\d+\]$/, "")))];
  const [file] = files ?? [];
  if (file === undefined || names.length === 0) return;
  const listed = `${names.slice(0, NAMES_SHOWN).join(", ")}${names.length > NAMES_SHOWN ? ", ..." : ""}`;
  const message = `This file does not say which registers hold floats, so these are taken as integers: ${listed}`;
  const advice = `Add the symbol file with another --symbols, or ${remedy}.`;
  output.report([createDiagnostic("symbols/format-unknown", message, { file, line: 1, column: 1 }, { advice })]);
}
