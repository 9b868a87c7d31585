import type { BuildProjectOptions } from "@pcd-sdk/build";
import type { Diagnostic } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import type { Command } from "commander";
import { repeatable } from "./command.ts";
import type { CliContext } from "./context.ts";
import type { Output } from "./output.ts";

const MOST_WARNINGS_BESIDE_ERRORS = 3;

/** What {@link withSourceOptions} adds to a command. */
export interface SourceOptions {
  readonly device?: string;
  readonly libraryPath?: readonly string[];
  readonly encoding?: string;
}

/** Adds the options of every command that takes sources or a project. */
export function withSourceOptions(command: Command): Command {
  return withReadOptions(command.option("--device <name>", "only this device of the project"));
}

/** The same for a command that always takes the whole project. */
export function withReadOptions(command: Command): Command {
  return withLibraryPath(command).option(
    "--encoding <name>",
    "the code page of the files and of the PCD's texts (default: 1252)",
  );
}

export function withLibraryPath(command: Command): Command {
  return command.option(
    "--library-path <dir>",
    "a folder of libraries and includes outside the project; repeatable",
    repeatable,
  );
}

export function toBuildOptions(
  { device, libraryPath, encoding }: SourceOptions,
  { fileSystem, env, signal, output }: CliContext,
): BuildProjectOptions {
  return { device, libraryPaths: libraryPath, encoding, fileSystem, env, signal, onProgress: output.progress };
}

/** Reports a build's findings, without letting many warnings bury its errors. */
export function reportFindings(diagnostics: readonly Diagnostic[], output: Output): void {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const warnings = diagnostics.length - errors.length;
  const hidesWarnings = !output.json && errors.length > 0 && warnings > MOST_WARNINGS_BESIDE_ERRORS;
  output.report(hidesWarnings ? errors : diagnostics);
  if (hidesWarnings) output.note(`${warnings} warnings are not shown while there are errors; --json lists them`);
}

/** Reads a program file, or builds sources or one device of a project. Undefined if it has reported errors. */
export async function loadProgram(
  paths: readonly string[],
  options: SourceOptions,
  context: CliContext,
): Promise<Program | undefined> {
  const { openProgram } = await import("@pcd-sdk/build");
  const result = openProgram(paths, toBuildOptions(options, context));
  reportFindings(result.diagnostics, context.output);
  return result.ok ? result.program : undefined;
}

/** The programs of all devices of a project, or of several program files. Undefined if it has reported errors. */
export async function loadPrograms(
  paths: readonly string[],
  options: SourceOptions,
  context: CliContext,
): Promise<readonly Program[] | undefined> {
  const { openPrograms } = await import("@pcd-sdk/build");
  const result = openPrograms(paths, toBuildOptions(options, context));
  reportFindings(result.diagnostics, context.output);
  return result.ok ? result.programs : undefined;
}
