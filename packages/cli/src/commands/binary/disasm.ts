import { createDiagnostic, type Diagnostic, PcdError } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import { addCommand, type CommandDefinition, withEncoding } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { loadSymbols } from "../../load-symbols.ts";

interface DisasmOptions {
  readonly symbols?: string;
  readonly encoding?: string;
  readonly out?: string;
}

export const disasm: CommandDefinition = (pcd, context) => {
  const { fileSystem, output } = context;
  withEncoding(addCommand(pcd, "disasm <file>", "print a .pcdimg, .pcd or .saiasd5 as IL that builds to the same code"))
    .option("--symbols <file>", "take names from a .map or a symbol file, not from the program")
    .option("--out <file>", "write the IL to a file, as UTF-8")
    .action(async (file: string, { symbols: symbolFile, encoding, out }: DisasmOptions) => {
      if (out !== undefined && fileSystem.realPath(out) === fileSystem.realPath(file))
        throw new PcdError("cli/invalid-argument", `${out} is also read: give --out another name`);
      const program = await readBinary(file, encoding, context);
      if (!program) return;
      const symbols = symbolFile === undefined ? program.symbols : await loadSymbols([symbolFile], encoding, context);
      if (!symbols) return;
      const { disassemble } = await import("@pcd-sdk/isa");
      const source = disassemble(program, { symbols });
      if (out === undefined) return output.result({ source }, source);
      fileSystem.writeFile(out, source);
      output.result({ file: out }, `Wrote ${out}`);
    });
};

async function readBinary(
  file: string,
  encoding: string | undefined,
  { fileSystem, output }: CliContext,
): Promise<Program | undefined> {
  if (/\.saiasd5$/i.test(file)) {
    const { openProgram } = await import("@pcd-sdk/build");
    const result = openProgram(file, { encoding, fileSystem });
    output.report(result.diagnostics);
    return result.ok ? result.program : undefined;
  }
  const { readProgram } = await import("@pcd-sdk/isa");
  const program = readProgram(fileSystem.readFile(file), { encoding });
  output.report(warningsOf(program, file));
  return program;
}

function warningsOf({ omissions = [] }: Program, file: string): Diagnostic[] {
  return omissions.map((text) => createDiagnostic("build/program-incomplete", text, { file, line: 1, column: 1 }));
}
