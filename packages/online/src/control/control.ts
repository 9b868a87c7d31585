import {
  checkOptions,
  invalidArgument,
  isPcdError,
  PcdError,
  type ProgressOptions,
  requireArray,
  requireOneOf,
  requireType,
  throwIfAborted,
} from "@pcd-sdk/core";
import { BROADCAST, type Client, type ClientOptions, connect, type StationStatus } from "@pcd-sdk/sbus";
import { PROGRESS_TYPES, requireClient } from "../arguments.ts";
import { pause } from "../pause.ts";
import { explainLock } from "../virtual-station.ts";

/** `check` only reads, `set-clock` copies this computer's local time, and a restart is followed by Run. */
export type ControlCommand = "check" | "run" | "stop" | "restart-cold" | "restart-warm" | "set-clock";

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

const COMMANDS: readonly ControlCommand[] = ["check", "run", "stop", "restart-cold", "restart-warm", "set-clock"];
/** A real PCD may be silent or in transition for some seconds after a restart. */
const SETTLE_ATTEMPTS = 20;
const SETTLE_PAUSE_MS = 250;

/** Carries out a command, and returns the status after it. Fails with `online/wrong-status` if that is not the one asked for. */
export async function controlStation(
  client: Client,
  command: ControlCommand,
  options: ProgressOptions = {},
): Promise<StationStatus> {
  requireClient(client);
  requireOneOf("The command", command, COMMANDS);
  checkOptions(options, PROGRESS_TYPES);
  if (client.station === BROADCAST) throw invalidArgument("Station 255 is the broadcast, which tells no status");
  try {
    return await carryOut(client, command, options.signal);
  } catch (error) {
    throw explainLock(client, error);
  }
}

async function carryOut(client: Client, command: ControlCommand, signal?: AbortSignal): Promise<StationStatus> {
  if (command === "set-clock") await client.writeClock(new Date(), { signal });
  if (command === "check" || command === "set-clock") return client.readStatus({ signal });
  if (command === "stop") {
    await client.stop({ signal });
    return requireStatus(client, ["stop", "halt"], signal);
  }
  if (command !== "run") {
    await client.restart(command === "restart-cold" ? "cold" : "warm", { signal });
    await settledStatus(client, signal);
  }
  await client.run({ signal }).catch(async (error: unknown) => {
    // Halt is the usual reason for a refusal, and says more than the NAK.
    if (!isPcdError(error, "sbus/refused") || (await client.readStatus({ signal })) !== "halt") throw error;
  });
  return requireStatus(client, ["run", "conditional-run"], signal);
}

async function requireStatus(
  client: Client,
  wanted: readonly StationStatus[],
  signal?: AbortSignal,
): Promise<StationStatus> {
  const status = await settledStatus(client, signal);
  if (wanted.includes(status)) return status;
  const advice = status === "halt" ? ". Its history tells why, and only a restart ends a halt" : "";
  const message = `Station ${client.station} is in ${status}, not in ${wanted[0]}${advice}`;
  throw new PcdError("online/wrong-status", message, { details: { status } });
}

async function settledStatus(client: Client, signal?: AbortSignal): Promise<StationStatus> {
  for (let attempt = 1; attempt < SETTLE_ATTEMPTS; attempt++) {
    const status = await client.readStatus({ signal }).catch((error: unknown) => {
      if (!isPcdError(error, "sbus/timeout")) throw error;
    });
    if (status && status !== "transitional") return status;
    await pause(SETTLE_PAUSE_MS, signal);
  }
  return client.readStatus({ signal });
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
