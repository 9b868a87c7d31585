import type { Program } from "@pcd-sdk/isa";

export const MAX_STATION = 254;
/** What SYSRD reports: firmware 1.28. */
export const FIRMWARE_VERSION = "128";

/** The CPU of the program's device, or else a PCD3.M5540: family 3, model `55`. */
export function cpuOf(program: Program): { family: number; model: string } {
  const [, family = "3", model = "55"] = /^PCD(\d)\.M(\d\d)/i.exec(program.device?.cpu ?? "") ?? [];
  return { family: Number(family), model };
}
