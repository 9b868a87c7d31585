import { isMedium, PcdError } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import type { Client, ClientOptions } from "@pcd-sdk/sbus";
import type { Command } from "commander";
import { addCommand } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import type { SourceOptions } from "../../load-program.ts";
import { addConnectionOptions, type ConnectionOptions, withClient } from "../sbus/connection.ts";

export type Online = typeof import("@pcd-sdk/online");

/** A sub-command that talks to a PCD. */
export function addOnlineCommand(parent: Command, usage: string, description: string): Command {
  return addConnectionOptions(addCommand(parent, usage, description));
}

/** As `withClient`, after unlocking a virtual PCD if `PCD_PASSWORD` is set. */
export function withStation(
  url: string,
  options: ConnectionOptions,
  context: CliContext,
  work: (client: Client, online: Online) => Promise<void>,
  overrides?: ClientOptions,
): Promise<void> {
  const unlockAndWork = async (client: Client): Promise<void> => {
    await unlockIfAsked(client, context);
    await work(client, await import("@pcd-sdk/online"));
  };
  return withClient(url, options, context, unlockAndWork, overrides);
}

export async function unlockIfAsked(client: Client, { env, signal }: CliContext): Promise<void> {
  if (!env.PCD_PASSWORD || !(await client.isVirtual({ signal }))) return;
  const { unlockStation } = await import("@pcd-sdk/online");
  await unlockStation(client, env.PCD_PASSWORD, { signal });
}

export function progressOf({ output, signal }: CliContext): {
  onProgress: CliContext["output"]["progress"];
  signal: AbortSignal;
} {
  return { onProgress: output.progress, signal };
}

/** A password is never an argument, which other users of the computer could see. */
export function requireVariable(name: string, { env }: CliContext): string {
  const value = env[name];
  if (value !== undefined) return value;
  throw new PcdError("cli/invalid-argument", `Put the password in the environment variable ${name}`);
}

/** The same station under a program's names. Its calls fail, rather than use stale addresses, once it holds another. */
export async function bindProgram(client: Client, program: Program, options: ConnectionOptions): Promise<Client> {
  const { readProgramInfo } = await import("@pcd-sdk/isa");
  const { maxWords, experimental, programId, programCrc: crc } = options;
  // A real PCD holds PG5's build of the export, which has the same addresses under another ID.
  const id = programId ?? ((await client.isVirtual()) ? readProgramInfo(program).ProgramID : undefined);
  const pin = id === undefined && crc === undefined ? undefined : { id, crc };
  return client.forStation(client.station, { maxWords, experimental, symbols: program.symbols, program: pin });
}

/** A real PCD holds PG5's build of a PG5 project, whose dynamic addresses are not those of our build of it. */
export async function requireOwnAddresses(
  client: Client,
  program: Program,
  { project, libraryPath, encoding }: SourceOptions & { readonly project?: string },
  { fileSystem, signal }: CliContext,
): Promise<void> {
  if (project === undefined || !program.symbols.some(({ type, dynamic }) => dynamic && isMedium(type))) return;
  const { openProject } = await import("@pcd-sdk/model");
  const opened = openProject(project, { fileSystem, libraryPaths: libraryPath, encoding });
  if (!opened.ok || opened.format !== "pg5" || (await client.isVirtual({ signal }))) return;
  const cause = `PG5 chooses the dynamic addresses of ${project} in its own way, so they are not known for a real PCD`;
  const advice = "Watch with --symbols and PG5's .pcd. If the PCD holds an export, give the .pcdimg of that build";
  throw new PcdError("cli/invalid-argument", `${cause}. ${advice}`);
}
