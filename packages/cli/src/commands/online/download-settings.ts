// What `pcd download` and `pcd package` share.
import type { DownloadSettings } from "@pcd-sdk/online";
import type { Command } from "commander";
import { withSourceOptions } from "../../load-program.ts";

export interface SettingOptions {
  readonly run?: boolean;
  readonly firstTimeData: boolean;
  readonly flash?: boolean;
}

export const PACKAGE_FILE: RegExp = /\.pcdpkg$/i;

export function withSettings(command: Command): Command {
  return withSourceOptions(command)
    .option("--run", "start the program (default: leave the PCD in Stop)")
    .option("--no-first-time-data", "keep the values of media that have first-time data")
    .option("--flash", "also copy the program to flash");
}

/** Only what the command line says, so that the rest is left to a package. */
export function settingsOf({ run, firstTimeData, flash }: SettingOptions): DownloadSettings {
  return { ...(run && { run }), ...(!firstTimeData && { firstTimeData }), ...(flash && { saveToFlash: true }) };
}
