import { PcdError } from "@pcd-sdk/core";

/** The largest program file that is read or written. The largest real one seen has 3.4 MB. */
const MAX_PROGRAM_BYTES: number = 256 * 1024 * 1024;

export function damaged(cause: string, options?: { readonly cause: unknown }): PcdError {
  return new PcdError("isa/damaged-program", `The program file is damaged: ${cause}`, options);
}

export function checkSize(bytes: number): void {
  if (bytes <= MAX_PROGRAM_BYTES) return;
  throw new PcdError("isa/program-too-large", `The program has ${bytes} bytes, and the limit is ${MAX_PROGRAM_BYTES}`);
}
