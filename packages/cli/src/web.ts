import type { BuiltDevice } from "@pcd-sdk/build";
import { PcdError } from "@pcd-sdk/core";
import type { ListenOptions } from "@pcd-sdk/viewer";
import { type Command, Option } from "commander";
import { wholeNumber } from "./command.ts";
import type { CliContext } from "./context.ts";
import { type SourceOptions, toBuildOptions } from "./load-program.ts";

/** What {@link withWebOptions} adds to a command. */
export interface WebOptions {
  readonly web?: boolean;
  readonly webPort?: number;
  readonly webHost?: string;
}

/** `conflicts` are the command's options that make no sense with a page. */
export function withWebOptions(command: Command, conflicts: string[]): Command {
  return command
    .addOption(new Option("--web", "serve a live page, and print its address").conflicts(conflicts))
    .option("--web-port <port>", "the port of the page (default: a free one)", wholeNumber(0, 65_535))
    .option("--web-host <address>", "the address of the page (default: 127.0.0.1); it is not encrypted")
    .hook("preAction", () => {
      const { web, webPort, webHost } = command.opts<WebOptions>();
      if (web || (webPort ?? webHost) === undefined) return;
      throw new PcdError("cli/invalid-argument", "--web-port and --web-host need --web");
    });
}

export function toListenOptions({ webHost, webPort }: WebOptions): ListenOptions {
  return { host: webHost, port: webPort };
}

/**
 * Builds the devices for their pictures, without reporting: the command has loaded the programs already. None for a
 * program file, and where `keepWires` needs more dynamic addresses than there are.
 */
export async function buildForPages(
  paths: readonly string[],
  options: SourceOptions & { readonly keepWires: boolean },
  context: CliContext,
): Promise<readonly BuiltDevice[]> {
  const { buildProject } = await import("@pcd-sdk/build");
  const build = buildProject(paths, { ...toBuildOptions(options, context), keepWires: options.keepWires });
  return build.ok ? build.devices : [];
}
