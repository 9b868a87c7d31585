import type { SymbolType } from "@pcd-sdk/core";
import type { CrossReference, Use } from "@pcd-sdk/linker";
import { Option } from "commander";
import { formatCodePlace } from "../../code-place.ts";
import { addCommand, type CommandDefinition } from "../../command.ts";
import { loadProgram, type SourceOptions, withSourceOptions } from "../../load-program.ts";
import type { Output } from "../../output.ts";
import { formatTable } from "../../table.ts";
import { typeOption } from "./type-option.ts";

interface XrefOptions extends SourceOptions {
  readonly name?: string;
  readonly type?: readonly SymbolType[];
  readonly data?: boolean;
  readonly calls?: boolean;
}

export const xrefCommand: CommandDefinition = (pcd, context) => {
  withSourceOptions(
    addCommand(pcd, "xref <paths...>", "show where symbols and addresses are used, and which block calls which"),
  )
    .option("--name <pattern>", "keep the names that match, with * and ?")
    .addOption(typeOption())
    .option("--data", "show the data list: every address in use")
    .addOption(new Option("--calls", "show the block call structure").conflicts(["data", "name", "type"]))
    .action(async (paths: string[], options: XrefOptions) => {
      const { createCrossReference, formatCallTree } = await import("@pcd-sdk/linker");
      const program = await loadProgram(paths, options, context);
      if (!program) return;
      const { symbols, data, blocks } = createCrossReference(program);
      if (options.calls) context.output.result({ blocks }, formatCallTree(blocks));
      else if (options.data) await printData(data, options, context.output);
      else await printSymbols(symbols, options, context.output);
    });
};

async function printSymbols(
  all: CrossReference["symbols"],
  { name, type }: XrefOptions,
  output: Output,
): Promise<void> {
  const { findSymbols, formatSymbolType, formatSymbolValue } = await import("@pcd-sdk/symbols");
  const symbols = all.filter(({ symbol }) => findSymbols([symbol], { name, types: type }).length > 0);
  const sections = symbols.map(({ symbol, uses }) => {
    const meaning = `${formatSymbolType(symbol)} ${formatSymbolValue({ ...symbol, expression: undefined })}`.trim();
    return section([symbol.name, meaning, `defined at ${[symbol.file, symbol.line].filter(Boolean).join(":")}`], uses);
  });
  output.result({ symbols }, sections.join("\n") || "No symbols. --data lists the addresses.");
}

async function printData(all: CrossReference["data"], { name, type }: XrefOptions, output: Output): Promise<void> {
  const { findSymbols } = await import("@pcd-sdk/symbols");
  const isNamed = (names: readonly string[]): boolean =>
    findSymbols(
      names.map((element) => ({ name: element.replace(/\[\d+\]$/, "") })),
      { name },
    ).length > 0;
  const data = all.filter(
    (entry) => (type?.includes(entry.type) ?? true) && (name === undefined || isNamed(entry.names)),
  );
  const sections = data.map((entry) => section([`${entry.type} ${entry.address}`, entry.names.join(", ")], entry.uses));
  output.result({ data }, sections.join("\n") || "No data");
}

function section(heading: readonly string[], uses: readonly Use[]): string {
  const rows = uses.map((use) => [
    "",
    use.kind,
    use.mnemonic,
    use.block && `${use.block.type} ${use.block.number}`,
    formatCodePlace(use),
  ]);
  return `${formatTable([heading])}\n${formatTable(rows) || "  not used"}`;
}
