import { addCommand, type CommandDefinition } from "../../command.ts";

interface DisasmOptions {
  readonly symbols?: string;
  readonly out?: string;
}

export const disasm: CommandDefinition = (pcd, { fileSystem, output }) => {
  addCommand(pcd, "disasm <file>", "print a .pcdimg or PG5's .pcd as IL that builds to the same code")
    .option("--symbols <file>", "take names from a .map or a symbol file")
    .option("--out <file>", "write the IL to a file, as UTF-8")
    .action(async (file: string, options: DisasmOptions) => {
      const { disassemble, readProgram } = await import("@pcd-sdk/isa");
      const program = readProgram(fileSystem.readFile(file));
      let { symbols } = program;
      if (options.symbols !== undefined) {
        const { readSymbolFile } = await import("@pcd-sdk/symbols");
        const table = readSymbolFile(fileSystem.readFile(options.symbols), options.symbols);
        if (!output.report(table.diagnostics)) return;
        symbols = table.symbols;
      }
      const source = disassemble(program, { symbols });
      if (options.out === undefined) return output.result({ source }, source);
      fileSystem.writeFile(options.out, source);
      output.result({ file: options.out }, `Wrote ${options.out}`);
    });
};
