import { isPcdError, PcdError } from "@pcd-sdk/core";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { BINARY_COMMANDS } from "./commands/binary/index.ts";
import { CATALOG_COMMANDS } from "./commands/catalog/index.ts";
import { DOCS_COMMANDS } from "./commands/docs/index.ts";
import { IL_COMMANDS } from "./commands/il/index.ts";
import { ONLINE_COMMANDS } from "./commands/online/index.ts";
import { PROJECT_COMMANDS } from "./commands/project/index.ts";
import { RUN_COMMANDS } from "./commands/run/index.ts";
import { SBUS_COMMANDS } from "./commands/sbus/index.ts";
import { SYMBOLS_COMMANDS } from "./commands/symbols/index.ts";
import type { CliContext } from "./context.ts";
import { Output, type Stream } from "./output.ts";

/** The process, as far as the command needs it. */
export interface CliHost extends Pick<CliContext, "env" | "signal"> {
  readonly stdout: Stream;
  readonly stderr: Stream;
}

const EXIT = { success: 0, failure: 1, usage: 2 };
const COMMANDS_BY_HEADING = {
  "Build and run:": [...PROJECT_COMMANDS, ...RUN_COMMANDS, ...DOCS_COMMANDS],
  "Sources, symbols and hardware:": [...IL_COMMANDS, ...SYMBOLS_COMMANDS, ...BINARY_COMMANDS, ...CATALOG_COMMANDS],
  "Talk to a PCD:": [...SBUS_COMMANDS, ...ONLINE_COMMANDS],
};

/** The `pcd` command with all its sub-commands. */
export function createPcdCommand({ stdout, stderr, env, signal }: CliHost, output: Output): Command {
  const pcd = new Command("pcd")
    .description("Build, run and talk to Saia PCD controllers.")
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError("Add --help for the usage.")
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) })
    .addHelpText("after", "\nExit status: 0 done, 1 bad input or a failed operation, 2 wrong usage.")
    .hook("preAction", (_, command) => {
      output.json = command.opts().json === true;
    });
  const context: CliContext = { output, fileSystem: nodeFileSystem, env, signal };
  for (const [heading, definitions] of Object.entries(COMMANDS_BY_HEADING)) {
    pcd.commandsGroup(heading);
    for (const define of definitions) define(pcd, context);
  }
  return pcd;
}

/** Runs `pcd` with these arguments and returns its exit status. Only a fault of our own is thrown. */
export async function runCli(args: readonly string[], host: CliHost): Promise<number> {
  const output = new Output(host.stdout, host.stderr, nodeFileSystem);
  try {
    await createPcdCommand(host, output).parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      if (error.exitCode === 0) return EXIT.success;
      if (args.includes("--json")) reportUsage(error, output);
      return EXIT.usage;
    }
    if (!isPcdError(error)) throw error;
    output.error(error);
  }
  output.flush();
  return output.failed ? EXIT.failure : EXIT.success;
}

/** Commander has told the person already. A script that asked for JSON gets that too. */
function reportUsage({ code, message }: CommanderError, output: Output): void {
  const cause = code === "commander.help" ? "A command is missing" : message.replace(/^error: /, "");
  output.json = true;
  output.error(new PcdError("cli/invalid-argument", cause.replaceAll("\n", " ")));
}
