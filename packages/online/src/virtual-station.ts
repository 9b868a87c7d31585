import { checkOptions, isPcdError, PcdError, type ProgressOptions } from "@pcd-sdk/core";
import { ACK_CODES, type Client } from "@pcd-sdk/sbus";
import { callProcedure, type Procedure } from "@pcd-sdk/sbus/virtual";
import { PROGRESS_TYPES, requireClient } from "./arguments.ts";

/** Calls a procedure of the virtual PCD. Any other station gets one read of its firmware type, and nothing else. */
export async function callVirtual<Input extends object, Output extends object>(
  client: Client,
  procedure: Procedure<Input, Output>,
  input: Input,
  options: ProgressOptions,
  advice = "PG5 does this for a real one",
): Promise<Output> {
  requireClient(client);
  checkOptions(options, PROGRESS_TYPES);
  try {
    // Asked anew each time: another station may have taken the address since the last call.
    if (await client.isVirtual({ signal: options.signal }))
      return await callProcedure(client, procedure, input, options);
  } catch (error) {
    throw explainLock(client, error);
  }
  const refusal = `Station ${client.station} is not a virtual PCD, so "${procedure.name}" was not sent to it`;
  throw new PcdError("online/not-virtual", `${refusal}. ${advice}`);
}

/** Turns the NAK for a missing password into an error that says so. */
export function explainLock(client: Client, error: unknown): unknown {
  return isPcdError(error, "sbus/refused") && error.details.nak === ACK_CODES.password ? locked(client, error) : error;
}

function locked(client: Client, cause: unknown): PcdError {
  const message = `Station ${client.station} is protected by a password. Unlock it first (pcd control unlock)`;
  return new PcdError("online/locked", message, { cause });
}

/** Reports the transfer under another phase. */
export function asPhase(phase: string, { onProgress, signal }: ProgressOptions): ProgressOptions {
  return { signal, onProgress: onProgress && ((progress) => onProgress({ ...progress, phase })) };
}
