import { addCommand, type CommandDefinition } from "../../command.ts";
import { counted } from "../project/report.ts";
import { type ConnectionOptions, timeout } from "../sbus/connection.ts";
import { addOnlineCommand, progressOf, requireVariable, withStation } from "./station.ts";

interface FtpOptions {
  readonly timeout?: number;
  readonly force?: boolean;
}

const ACTIONS = [
  ["status", "readFlashState", "tell what the flash of a virtual PCD holds"],
  ["save", "saveToFlash", "copy the program of a virtual PCD to its flash"],
  ["restore", "restoreFromFlash", "load the program in the flash of a virtual PCD, and leave it in Stop"],
  ["erase", "eraseFlash", "delete what the flash of a virtual PCD holds"],
] as const;

const FTP_HELP = `
The URL is like ftp://root@127.0.0.1/backup/source.zip. The password is read from PCD_FTP_PASSWORD.`;

export const flashCommand: CommandDefinition = (pcd, context) => {
  const { output, fileSystem } = context;
  const flash = pcd.command("flash").description("the backup of the program in flash, and of the source over FTP");
  for (const [name, operation, description] of ACTIONS) {
    addOnlineCommand(flash, `${name} <url>`, description).action((url: string, options: ConnectionOptions) =>
      withStation(url, options, context, async (client, online) => {
        const state = await online[operation](client, progressOf(context));
        const remark = state.restoredAfterRamLoss ? ". The PCD was restored from it after a loss of RAM" : "";
        output.result(state, `The flash holds ${state.program ?? "no program"}${remark}`);
      }),
    );
  }
  const addFtpCommand = (usage: string, description: string): ReturnType<typeof addCommand> =>
    addCommand(flash, usage, description)
      .option("--timeout <time>", "the longest silence of the server (default: 30s)", timeout)
      .addHelpText("after", FTP_HELP);
  const ftpOptions = (options: FtpOptions): object => ({
    ...progressOf(context),
    fileSystem,
    timeoutMs: options.timeout,
    password: requireVariable("PCD_FTP_PASSWORD", context),
  });
  addFtpCommand("save-source <ftp-url> <dir>", "store a project as a zip file on a PCD's FTP server").action(
    async (url: string, folder: string, options: FtpOptions) => {
      const { backUpSource } = await import("@pcd-sdk/online");
      const files = await backUpSource(folder, url, ftpOptions(options));
      output.result({ files }, `Stored and verified ${counted(files.length, "file")}`);
    },
  );
  addFtpCommand("restore-source <ftp-url> <dir>", "unpack a project from a PCD's FTP server into a folder")
    .option("--force", "replace files that are there")
    .action(async (url: string, folder: string, options: FtpOptions) => {
      const { restoreSource } = await import("@pcd-sdk/online");
      const written = await restoreSource(url, folder, { ...ftpOptions(options), overwrite: options.force });
      output.result({ written }, `Restored ${counted(written.length, "file")} to ${folder}`);
    });
};
