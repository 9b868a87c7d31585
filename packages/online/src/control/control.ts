import { checkOptions, invalidArgument, isPcdError, PcdError, type ProgressOptions, requireOneOf } from "@pcd-sdk/core";
import { BROADCAST, type Client, type StationStatus } from "@pcd-sdk/sbus";
import { PROGRESS_TYPES, requireClient } from "../arguments.ts";
import { pause } from "../pause.ts";
import { explainLock } from "../virtual-station.ts";

/** `check` only reads, `set-clock` copies this computer's local time, and a restart is followed by Run. */
export type ControlCommand = "check" | "run" | "stop" | "restart-cold" | "restart-warm" | "set-clock";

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
