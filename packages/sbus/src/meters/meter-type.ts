import { decodeLatin1, encodeLatin1 } from "@pcd-sdk/core/internal";
import { decodeWords, encodeWords } from "../protocol/bytes.ts";
import type { CommandRequest } from "../protocol/messages.ts";

/** Reads a meter's order number, which has four characters in each register. */
export const READ_METER_TYPE: CommandRequest<"readMedia"> = { command: "readMedia", type: "R", address: 5, count: 4 };

/** Such as `ALE3D5FS10C3A00`. Undefined for registers that hold anything else. */
export function decodeMeterType(words: ArrayLike<number>): string | undefined {
  const text = decodeLatin1(encodeWords(Array.from(words)));
  return /^(A[A-Z]{2}[13][A-Z\d]{4,12})[ \0]*$/.exec(text)?.[1];
}

export function encodeMeterType(type: string): number[] {
  return decodeWords(encodeLatin1(type.padEnd(4 * READ_METER_TYPE.count))).slice(0, READ_METER_TYPE.count);
}
