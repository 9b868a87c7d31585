import { Buffer } from "node:buffer";
import type { CommandRequest } from "../protocol/messages.ts";

/** Reads a meter's order number, which has four characters in each register. */
export const READ_METER_TYPE: CommandRequest<"readMedia"> = { command: "readMedia", type: "R", address: 5, count: 4 };

/** Such as `ALE3D5FS10C3A00`. Undefined for registers that hold anything else. */
export function decodeMeterType(words: ArrayLike<number>): string | undefined {
  const text = Buffer.from(Int32Array.from(words).buffer).swap32().toString("latin1");
  return /^(A[A-Z]{2}[13][A-Z\d]{4,12})[ \0]*$/.exec(text)?.[1];
}

export function encodeMeterType(type: string): number[] {
  const text = Buffer.from(type.padEnd(4 * READ_METER_TYPE.count), "latin1");
  return Array.from({ length: READ_METER_TYPE.count }, (_, i) => text.readInt32BE(4 * i));
}
