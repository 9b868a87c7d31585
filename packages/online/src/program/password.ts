import { type ProgressOptions, requireType } from "@pcd-sdk/core";
import { digestPassword } from "@pcd-sdk/isa";
import type { Client } from "@pcd-sdk/sbus";
import { PROCEDURES, provePassword } from "@pcd-sdk/sbus/virtual";
import { callVirtual } from "../virtual-station.ts";

/**
 * Opens the full protocol of a virtual PCD, for every master on that port, until it has been idle for the device's
 * timeout. The password itself is not sent. Returns false if the PCD has no password.
 */
export async function unlockStation(client: Client, password: string, options: ProgressOptions = {}): Promise<boolean> {
  requireType("The password", password, "string");
  const { salt, nonce } = await callVirtual(client, PROCEDURES.challenge, {}, options);
  if (salt === undefined) return false;
  await callVirtual(
    client,
    PROCEDURES.unlock,
    { proof: provePassword(digestPassword(salt, password), nonce) },
    options,
  );
  return true;
}

/** Locks a virtual PCD again without waiting for the timeout. */
export async function lockStation(client: Client, options: ProgressOptions = {}): Promise<void> {
  await callVirtual(client, PROCEDURES.lock, {}, options);
}
