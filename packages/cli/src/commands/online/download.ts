import { PcdError } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import type { DownloadPackage, DownloadSettings } from "@pcd-sdk/online";
import type { Client } from "@pcd-sdk/sbus";
import type { Command } from "commander";
import { addCommand, type CommandDefinition } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { loadProgram, loadPrograms, type SourceOptions, withSourceOptions } from "../../load-program.ts";
import { type Done, isUrl, openDevices, type TargetOptions, withDevices, withTargets } from "./devices.ts";
import { addOnlineCommand, type Online, progressOf } from "./station.ts";

interface SettingOptions {
  readonly run?: boolean;
  readonly firstTimeData: boolean;
  readonly flash?: boolean;
}

interface DownloadOptions extends TargetOptions, SettingOptions {
  readonly verify: boolean;
}

interface PackageOptions extends SourceOptions, SettingOptions {
  readonly out: string;
  readonly url?: string;
  readonly comment?: string;
}

const PACKAGE_FILE = /\.pcdpkg$/i;
const FORMS = `
  pcd download URL FILE...    a program file, sources, one device of a project, or a package
  pcd download PROJECT        each device, to the URL in its online settings
  pcd download FILE.pcdpkg    a package, to the URL in it`;

function withSettings(command: Command): Command {
  return withSourceOptions(command)
    .option("--run", "start the program (default: leave the PCD in Stop)")
    .option("--no-first-time-data", "keep the values of media that have first-time data")
    .option("--flash", "also copy the program to flash");
}

/** Only what the command line says, so that the rest is left to a package. */
function settingsOf({ run, firstTimeData, flash }: SettingOptions): DownloadSettings {
  return { ...(run && { run }), ...(!firstTimeData && { firstTimeData }), ...(flash && { saveToFlash: true }) };
}

export const downloadCommand: CommandDefinition = (pcd, context) => {
  withSettings(
    addOnlineCommand(pcd, "download <target> [paths...]", "load a program into a virtual PCD, all or nothing"),
  )
    .option("--no-verify", "do not read the program back")
    .addHelpText("after", FORMS)
    .action(async (target: string, paths: string[], options: DownloadOptions) => {
      if (isUrl(target) === (paths.length === 0))
        throw new PcdError("cli/invalid-argument", `Give one of these:${FORMS}`);
      if (!isUrl(target) && !PACKAGE_FILE.test(target)) return downloadProject(target, options, context);
      const loaded = await loadPackage(isUrl(target) ? paths : [target], options, context);
      if (!loaded) return;
      const { program, url: ownUrl, comment, ...settings } = loaded;
      const url = isUrl(target) ? target : ownUrl;
      if (url === undefined) throw new PcdError("online/no-connection", `${target} names no URL: give one before it`);
      if (comment) context.output.note(comment.replace(/[^\P{Cc}\n]/gu, " "));
      await withTargets(url, options, context, (client, online) =>
        send(client, online, program, settings, options, context),
      );
    });
};

export const packageCommand: CommandDefinition = (pcd, context) => {
  withSettings(
    addCommand(pcd, "package <paths...>", "write a .pcdpkg: a program with its connection and download settings"),
  )
    .requiredOption("--out <file>", "the .pcdpkg to write")
    .option("--url <url>", "the PCD that it is meant for")
    .option("--comment <text>", "a note that the download prints")
    .action(async (paths: string[], options: PackageOptions) => {
      const file = options.out;
      if (!PACKAGE_FILE.test(file)) throw new PcdError("cli/invalid-argument", `${file} must end in .pcdpkg`);
      const program = await loadProgram(paths, options, context);
      if (!program) return;
      const { writeDownloadPackage } = await import("@pcd-sdk/online");
      const { url, comment } = options;
      context.fileSystem.writeFile(file, writeDownloadPackage({ program, url, comment, ...settingsOf(options) }));
      context.output.result({ file }, `Wrote ${file}`);
    });
};

async function send(
  client: Client,
  online: Online,
  program: Program,
  preset: DownloadSettings,
  options: DownloadOptions,
  context: CliContext,
): Promise<Done> {
  const { verify } = options;
  await online.downloadProgram(client, program, { ...preset, ...settingsOf(options), verify, ...progressOf(context) });
  const status = await client.readStatus({ signal: context.signal });
  return {
    data: { program: program.name, verified: verify, status },
    text: `loaded ${program.name}${verify ? " and verified it" : ""}, now in ${status}`,
  };
}

/** All devices are built before the first is loaded. */
async function downloadProject(path: string, options: DownloadOptions, context: CliContext): Promise<void> {
  const devices = await openDevices(path, options, context);
  const programs = devices && (await loadPrograms([path], options, context));
  if (!devices || !programs) return;
  const targets = programs.map((program) => ({
    name: program.name,
    ...devices.find(({ name }) => name === program.name),
    program,
  }));
  await withDevices(targets, options, context, (client, online, { program }) =>
    send(client, online, program, {}, options, context),
  );
}

async function loadPackage(
  paths: readonly string[],
  options: SourceOptions,
  context: CliContext,
): Promise<DownloadPackage | undefined> {
  const [file = ""] = paths;
  if (paths.length > 1 || !PACKAGE_FILE.test(file)) {
    const program = await loadProgram(paths, options, context);
    return program && { program };
  }
  const { readDownloadPackage } = await import("@pcd-sdk/online");
  const result = readDownloadPackage(context.fileSystem.readFile(file), file);
  context.output.report(result.diagnostics);
  return result.ok ? result.downloadPackage : undefined;
}
