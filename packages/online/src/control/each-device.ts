import {
  checkOptions,
  isPcdError,
  PcdError,
  type ProgressOptions,
  requireArray,
  requireType,
  throwIfAborted,
} from "@pcd-sdk/core";
import { type Client, type ClientOptions, connect } from "@pcd-sdk/sbus";
import { PROGRESS_TYPES } from "../arguments.ts";

/** A device and how to reach it. A device of a project is one. */
export interface OnlineDevice {
  readonly name: string;
  readonly station?: number;
  readonly online?: { readonly url: string; readonly timeoutMs?: number; readonly retries?: number };
}

/** How it went for one device. */
export type DeviceOutcome<Result> = { readonly device: string } & (
  | { readonly ok: true; readonly result: Result }
  | { readonly ok: false; readonly error: PcdError }
);

/** The options of {@link forEachDevice}. */
export interface ForEachDeviceOptions extends ProgressOptions {
  /** For every connection. They win over a device's own settings. */
  readonly client?: ClientOptions;
}

/** Connects to each device in turn, since several may share a serial line. One that fails does not hold up the rest. */
export async function forEachDevice<Device extends OnlineDevice, Result>(
  devices: readonly Device[],
  work: (client: Client, device: Device) => Promise<Result>,
  options: ForEachDeviceOptions = {},
): Promise<DeviceOutcome<Result>[]> {
  requireArray("The devices", devices);
  for (const device of devices) requireType("A device's name", device?.name, "string");
  requireType("The work", work, "function");
  checkOptions(options, { ...PROGRESS_TYPES, client: "object" });
  const outcomes: DeviceOutcome<Result>[] = [];
  for (const [done, device] of devices.entries()) {
    throwIfAborted(options.signal);
    options.onProgress?.({ phase: "device", done, total: devices.length, item: device.name });
    try {
      const client = await connectDevice(device, options);
      outcomes.push({
        device: device.name,
        ok: true,
        result: await work(client, device).finally(() => client.close()),
      });
    } catch (error) {
      if (!isPcdError(error) || error.code === "core/aborted") throw error;
      outcomes.push({ device: device.name, ok: false, error });
    }
  }
  return outcomes;
}

function connectDevice(
  { name, station, online }: OnlineDevice,
  { client = {}, signal }: ForEachDeviceOptions,
): Promise<Client> {
  if (!online)
    throw new PcdError("online/no-connection", `${name} has no online settings: give it "online": { "url": ... }`);
  return connect(online.url, {
    ...client,
    station: client.station ?? station,
    timeoutMs: client.timeoutMs ?? online.timeoutMs,
    retries: client.retries ?? online.retries,
    signal,
  });
}
