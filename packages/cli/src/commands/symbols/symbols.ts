import { PcdError, type PcdSymbol, type SymbolScope, type SymbolType, type ValueFormat } from "@pcd-sdk/core";
import type { SymbolDefinition } from "@pcd-sdk/symbols";
import { InvalidArgumentError, Option } from "commander";
import { addCommand, type CommandDefinition } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { formatTable } from "../../table.ts";
import { typeOption } from "./type-option.ts";

type Pair = readonly [string, string];

interface SymbolsOptions {
  readonly name?: string;
  readonly search?: string;
  readonly group?: string;
  readonly type?: readonly SymbolType[];
  readonly scope?: SymbolScope;
  readonly tag?: string;
  readonly format?: readonly Pair[];
  readonly renameGroup?: readonly Pair[];
  readonly out?: string;
  readonly separator?: "," | ";";
  readonly encoding?: string;
  readonly outEncoding?: string;
}

export const symbolsCommand: CommandDefinition = (pcd, context) => {
  addCommand(pcd, "symbols <files...>", "list, filter, merge and convert symbol files, maps and a .pcdimg's symbols")
    .option("--name <pattern>", "keep the names that match, with * and ?")
    .option("--search <text>", "keep the symbols that have this in their name or comment")
    .option("--group <group>", "keep one group and its subgroups")
    .addOption(typeOption())
    .addOption(new Option("--scope <scope>", "keep one scope").choices(["public", "local", "external"]))
    .option("--tag <tag>", "keep the symbols that have this tag")
    .option("--format <pattern=format>", "make registers int32, uint32, ffp, ieee or double; repeatable", pairs)
    .option("--rename-group <old=new>", "rename a group, before any filter; repeatable", pairs)
    .option("--out <file>", "write a .sy5, .rxp, .txt, .csv or .xlsx, or a .ts module of typed tags")
    .addOption(new Option("--separator <character>", "of a written .csv").choices([",", ";"]))
    .option("--encoding <name>", "the code page of files that are not Unicode (default: 1252)")
    .option("--out-encoding <name>", "of the written file (default: UTF-8 for .csv, otherwise 1252)")
    .action(async (files: readonly string[], options: SymbolsOptions) => {
      const symbols = await select(await readAll(files, options, context), options);
      if (options.out === undefined) await list(symbols, context);
      else if (!context.output.failed) await write(symbols, options.out, options, context);
    });
};

function pairs(text: string, earlier: readonly Pair[] = []): Pair[] {
  const [left, right, ...surplus] = text.split("=");
  if (!left || right === undefined || surplus.length > 0)
    throw new InvalidArgumentError("Give two parts with = between.");
  return [...earlier, [left, right]];
}

async function readAll(
  files: readonly string[],
  { encoding }: SymbolsOptions,
  { fileSystem, output }: CliContext,
): Promise<readonly SymbolDefinition[]> {
  const { mergeSymbols, readSymbolFile } = await import("@pcd-sdk/symbols");
  const lists: (readonly PcdSymbol[])[] = [];
  for (const file of files) {
    if (fileSystem.kindOf(file) === "folder") {
      throw new PcdError(
        "core/file-access",
        `${file} is a folder. For a project's symbols, give the .pcdimg that pcd build writes`,
      );
    }
    const bytes = fileSystem.readFile(file);
    const { symbols, diagnostics } = /\.pcdimg$/i.test(file)
      ? { ...(await import("@pcd-sdk/isa")).readProgram(bytes), diagnostics: [] }
      : readSymbolFile(bytes, file, { encoding });
    output.report(diagnostics);
    lists.push(symbols);
  }
  if (lists.length === 1) return lists.flat();
  const merged = mergeSymbols(...lists);
  output.report(merged.diagnostics);
  return merged.symbols;
}

async function select(all: readonly SymbolDefinition[], options: SymbolsOptions): Promise<SymbolDefinition[]> {
  const { findSymbols, renameGroup, setRegisterFormat } = await import("@pcd-sdk/symbols");
  const { name, search, group, type, scope, tag } = options;
  let symbols = all;
  for (const [from, to] of options.renameGroup ?? []) symbols = renameGroup(symbols, from, to);
  for (const [pattern, format] of options.format ?? [])
    symbols = setRegisterFormat(symbols, pattern, format as ValueFormat);
  return findSymbols(symbols, { name, text: search, group, types: type, scope, tag });
}

async function list(symbols: readonly SymbolDefinition[], { output }: CliContext): Promise<void> {
  const { formatSymbolType, formatSymbolValue } = await import("@pcd-sdk/symbols");
  const rows = symbols.map((symbol) => {
    const { name, address, expression, scope, tags, comment } = symbol;
    const value = formatSymbolValue({ ...symbol, expression: address === undefined ? expression : undefined });
    return [name, formatSymbolType(symbol), value, scope, tags?.join(","), comment];
  });
  const header = ["Name", "Type", "Address/Value", "Scope", "Tags", "Comment"];
  output.result({ symbols }, rows.length > 0 ? formatTable([header, ...rows]) : "No symbols");
}

async function write(
  symbols: readonly SymbolDefinition[],
  file: string,
  { separator, outEncoding }: SymbolsOptions,
  { fileSystem, output }: CliContext,
): Promise<void> {
  const { checkConversion, compileTagsModule, writeSymbolFile } = await import("@pcd-sdk/symbols");
  const { source, count, diagnostics } = /\.[cm]?ts$/i.test(file)
    ? compileTagsModule(symbols)
    : {
        source: writeSymbolFile(symbols, file, { separator, encoding: outEncoding }),
        count: symbols.length,
        diagnostics: checkConversion(symbols),
      };
  if (!output.report(diagnostics)) return;
  fileSystem.writeFile(file, source);
  output.result({ file, count }, `Wrote ${count} symbol(s) to ${file}`);
}
