import { PcdError, type SymbolScope, type SymbolType, type ValueFormat } from "@pcd-sdk/core";
import type { SymbolDefinition } from "@pcd-sdk/symbols";
import { InvalidArgumentError, Option } from "commander";
import { addCommand, type CommandDefinition, withEncoding } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { readSymbols } from "../../load-symbols.ts";
import { formatTable } from "../../table.ts";
import { typeOption } from "./type-option.ts";

const TAGS_MODULE = /\.[cm]?ts$/i;
const SYMBOL_FILE = /\.(sy5|rxp|txt|csv|xlsx)$/i;
const WRITTEN = ".sy5, .rxp, .txt, .csv or .xlsx, or a .ts module of typed tags";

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
  const description = "list, filter, merge and convert symbol files, maps and the symbols of a .pcdimg or .pcd";
  withEncoding(addCommand(pcd, "symbols <files...>", description))
    .option("--name <pattern>", "keep the names that match, with * and ?")
    .option("--search <text>", "keep the symbols that have this in their name or comment")
    .option("--group <group>", "keep one group and its subgroups")
    .addOption(typeOption())
    .addOption(new Option("--scope <scope>", "keep one scope").choices(["public", "local", "external"]))
    .option("--tag <tag>", "keep the symbols that have this tag")
    .option("--format <pattern=format>", "make registers int32, uint32, ffp, ieee or double; repeatable", pairs)
    .option("--rename-group <old=new>", "rename a group, before any filter; repeatable", pairs)
    .option("--out <file>", `write a ${WRITTEN}`)
    .addOption(new Option("--separator <character>", "of a written .csv").choices([",", ";"]))
    .option("--out-encoding <name>", "of the written file (default: UTF-8 for .csv, otherwise 1252)")
    .action(async (files: readonly string[], options: SymbolsOptions) => {
      const { out, encoding } = options;
      if (out !== undefined) requireOutput(out, files, context);
      const { symbols: all, diagnostics } = await readSymbols(files, encoding, context);
      if (!context.output.report(diagnostics) && (all.length === 0 || out !== undefined)) return;
      const symbols = await select(all, options);
      if (out === undefined) return list(symbols, context);
      if (symbols.length === 0 && all.length > 0)
        throw new PcdError("cli/invalid-argument", `No symbol passes the filters, so ${out} is not written`);
      await write(symbols, out, options, context);
    });
};

function pairs(text: string, earlier: readonly Pair[] = []): Pair[] {
  const [left, right, ...surplus] = text.split("=");
  if (!left || right === undefined || surplus.length > 0)
    throw new InvalidArgumentError("Give two parts with = between.");
  return [...earlier, [left, right]];
}

/** A file is never cut down by a filter, or to the columns that we read. */
function requireOutput(file: string, inputs: readonly string[], { fileSystem }: CliContext): void {
  if (inputs.some((input) => fileSystem.realPath(input) === fileSystem.realPath(file)))
    throw new PcdError("cli/invalid-argument", `${file} is also read: give --out another name`);
  if (!TAGS_MODULE.test(file) && !SYMBOL_FILE.test(file))
    throw new PcdError("symbols/unknown-format", `${file} cannot be written: use ${WRITTEN}`);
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
  const { source, count, diagnostics } = TAGS_MODULE.test(file)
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
