/**
 * Work on a running PCD through an S-Bus client: watch, download, control, data transfer, flash and source backup.
 *
 * @example
 * ```ts
 * import { openWatch } from "@pcd-sdk/online";
 * import { connect } from "@pcd-sdk/sbus";
 *
 * const client = await connect("udp://127.0.0.1?station=10");
 * const watch = openWatch(client, ["R0-9", "R100:hex", "F7"]);
 * watch.onChange((row) => console.log(row.name, row.text));
 * ```
 *
 * @module online
 */
export type { DebugState, FlashState, RemoteBreakpoint } from "@pcd-sdk/sbus/virtual";
export {
  type AdjustParameter,
  type AdjustSource,
  readAdjustParameters,
  writeAdjustParameters,
} from "./control/adjust.ts";
export { type ControlCommand, controlStation } from "./control/control.ts";
export { type DiagnosisSection, readDiagnosis, writeDiagnosis } from "./control/diagnosis.ts";
export {
  type DeviceOutcome,
  type ForEachDeviceOptions,
  forEachDevice,
  type OnlineDevice,
} from "./control/each-device.ts";
export type { DataChange } from "./data/plan-restore.ts";
export { type ReadDataFileResult, readDataFile } from "./data/read-data-file.ts";
export { type RestoreDataOptions, type RestoreDataResult, restoreData } from "./data/restore.ts";
export { saveData, saveDataImage } from "./data/save.ts";
export type {
  DataCommand,
  DataRange,
  DataRun,
  DataSeparator,
  DataSet,
  DataStep,
  DataType,
  DataUnit,
} from "./data/types.ts";
export { type WriteDataFileOptions, writeDataFile } from "./data/write-data-file.ts";
export { comparePrograms, type ProgramDifference } from "./program/compare.ts";
export { createRemoteDebugger, type RemoteDebugger } from "./program/debugger.ts";
export {
  type DownloadOptions,
  type DownloadSettings,
  downloadProgram,
  uploadConfiguration,
  uploadProgram,
} from "./program/download.ts";
export {
  type DownloadPackage,
  type ReadDownloadPackageResult,
  readDownloadPackage,
  writeDownloadPackage,
} from "./program/download-package.ts";
export { eraseFlash, readFlashState, restoreFromFlash, saveToFlash } from "./program/flash.ts";
export { lockStation, unlockStation } from "./program/password.ts";
export type { FtpOptions } from "./source/ftp.ts";
export {
  type BackUpSourceOptions,
  backUpSource,
  type RestoreSourceOptions,
  restoreSource,
} from "./source/source-backup.ts";
export { formatWatchCsv, WATCH_CSV_HEADER } from "./watch/csv.ts";
export { openWatch } from "./watch/open-watch.ts";
export type { DisplayFormat, WatchEntry, WatchOptions, WatchRow, WatchTable } from "./watch/types.ts";
export { type ReadWatchFileResult, readWatchFile } from "./watch/watch-file.ts";
