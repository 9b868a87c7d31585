import { PcdError } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import type { DownloadPackage, DownloadSettings } from "@pcd-sdk/online";
import type { Client } from "@pcd-sdk/sbus";
import type { CommandDefinition } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { loadProgram, loadPrograms, type SourceOptions } from "../../load-program.ts";
import { type Done, isUrl, openDevices, type TargetOptions, withDevices, withTargets } from "./devices.ts";
import { PACKAGE_FILE, type SettingOptions, settingsOf, withSettings } from "./download-settings.ts";
import { addOnlineCommand, type Online, progressOf } from "./station.ts";

interface DownloadOptions extends TargetOptions, SettingOptions {
  readonly verify: boolean;
}

const FORMS = `
  pcd download URL FILE...    a program file, sources, one device of a project, or a package
  pcd download PROJECT        each device, to the URL in its online settings
  pcd download FILE.pcdpkg    a package, to the URL in it`;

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
