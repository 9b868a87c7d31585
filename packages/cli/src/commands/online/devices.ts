import { PcdError } from "@pcd-sdk/core";
import { toHex } from "@pcd-sdk/core/internal";
import type { OnlineDevice } from "@pcd-sdk/online";
import type { Client } from "@pcd-sdk/sbus";
import type { CliContext } from "../../context.ts";
import type { SourceOptions } from "../../load-program.ts";
import { formatTable } from "../../table.ts";
import type { ConnectionOptions } from "../sbus/connection.ts";
import { type Online, progressOf, unlockIfAsked, withStation } from "./station.ts";

export interface TargetOptions extends ConnectionOptions, SourceOptions {}

/** What was done to one station: fields for `--json`, and words for a person. */
export interface Done {
  readonly data: object;
  readonly text: string;
}

export function isUrl(target: string): boolean {
  return /^[a-z]{2,}:\/\//i.test(target);
}

/** Works on the station at a URL, or on each device of a project. */
export async function withTargets(
  target: string,
  options: TargetOptions,
  context: CliContext,
  work: (client: Client, online: Online) => Promise<Done>,
): Promise<void> {
  if (!isUrl(target)) {
    const devices = await openDevices(target, options, context);
    return devices && withDevices(devices, options, context, work);
  }
  return withStation(target, options, context, async (client, online) => {
    const { data, text } = await work(client, online);
    context.output.result({ station: client.station, ...data }, `Station ${client.station}: ${text}`);
  });
}

export async function withDevices<Device extends OnlineDevice>(
  devices: readonly Device[],
  options: ConnectionOptions,
  context: CliContext,
  work: (client: Client, online: Online, device: Device) => Promise<Done>,
): Promise<void> {
  const online = await import("@pcd-sdk/online");
  const { output } = context;
  const { station, timeout: timeoutMs, retries, window, maxWords, experimental, trace } = options;
  const unlockAndWork = async (client: Client, device: Device): Promise<Done> => {
    await unlockIfAsked(client, context);
    return work(client, online, device);
  };
  const outcomes = await online.forEachDevice(devices, unlockAndWork, {
    ...progressOf(context),
    client: {
      ...{ station, timeoutMs, retries, window, maxWords, experimental },
      onTrace: trace
        ? ({ direction, bytes }) => output.note(`${direction === "sent" ? ">" : "<"} ${toHex(bytes)}`)
        : undefined,
    },
  });
  output.failed ||= outcomes.some(({ ok }) => !ok);
  const reports = outcomes.map(({ device, ...outcome }) => {
    if (outcome.ok) return { data: { device, ok: true, ...outcome.result.data }, row: [device, outcome.result.text] };
    const { code, message } = outcome.error;
    return { data: { device, ok: false, error: { code, message } }, row: [device, `error ${code}: ${message}`] };
  });
  output.result({ devices: reports.map(({ data }) => data) }, formatTable(reports.map(({ row }) => row)));
}

/** Undefined if it has reported errors. */
export async function openDevices(
  path: string,
  options: SourceOptions,
  { fileSystem, output }: CliContext,
): Promise<readonly OnlineDevice[] | undefined> {
  const { getDevice, openProject } = await import("@pcd-sdk/model");
  const opened = openProject(path, { fileSystem, libraryPaths: options.libraryPath, encoding: options.encoding });
  output.report(opened.diagnostics.filter(({ severity }) => severity === "error"));
  if (!opened.ok) return undefined;
  if (opened.project.devices.length === 0) throw new PcdError("online/no-connection", `${path} has no devices`);
  return options.device === undefined ? opened.project.devices : [getDevice(opened.project, options.device)];
}
