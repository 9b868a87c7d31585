import type { BuildOptions } from "@pcd-sdk/build";
import type { Program } from "@pcd-sdk/isa";
import type { CliContext } from "./context.ts";

/** Reads a program file or builds sources. Undefined if it has reported errors. */
export async function loadProgram(
  paths: readonly string[],
  options: BuildOptions,
  { fileSystem, output }: CliContext,
): Promise<Program | undefined> {
  const [path = ""] = paths;
  if (paths.length === 1 && /\.(pcd|pcdimg)$/i.test(path)) {
    const { readProgram } = await import("@pcd-sdk/isa");
    const program = readProgram(fileSystem.readFile(path));
    for (const omission of program.omissions ?? []) output.note(omission);
    return program;
  }
  const { buildSources } = await import("@pcd-sdk/build");
  const result = buildSources(Object.fromEntries(paths.map((file) => [file, fileSystem.readFile(file)])), options);
  output.report(result.diagnostics);
  return result.ok ? result.program : undefined;
}
