import type { ProgressOptions } from "@pcd-sdk/core";
import type { Client } from "@pcd-sdk/sbus";
import { type FlashState, PROCEDURES } from "@pcd-sdk/sbus/virtual";
import { callVirtual } from "../virtual-station.ts";

/** What the flash memory of a virtual PCD holds. */
export function readFlashState(client: Client, options: ProgressOptions = {}): Promise<FlashState> {
  return callVirtual(client, PROCEDURES.readFlash, {}, options);
}

/** Makes the program, with the present content of its texts and DBs, the backup of a virtual PCD. */
export function saveToFlash(client: Client, options: ProgressOptions = {}): Promise<FlashState> {
  return callVirtual(client, PROCEDURES.changeFlash, { action: "save" }, options);
}

/** Loads the backup of a virtual PCD as a download would, and leaves the PCD in Stop. */
export function restoreFromFlash(client: Client, options: ProgressOptions = {}): Promise<FlashState> {
  return callVirtual(client, PROCEDURES.changeFlash, { action: "restore" }, options);
}

/** Deletes the backup of a virtual PCD. */
export function eraseFlash(client: Client, options: ProgressOptions = {}): Promise<FlashState> {
  return callVirtual(client, PROCEDURES.changeFlash, { action: "erase" }, options);
}
