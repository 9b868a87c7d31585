import { PcdError } from "@pcd-sdk/core";

export function requireFile(content: unknown, fileName: unknown): void {
  if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
    throw new PcdError("core/invalid-argument", "The contents of a symbol file must be a Uint8Array or a string");
  }
  requireFileName(fileName);
}

export function requireFileName(fileName: unknown): void {
  if (typeof fileName !== "string") {
    throw new PcdError("core/invalid-argument", "A file name is needed: its extension tells the format");
  }
}

/** In lower case, with the dot. */
export function extensionOf(fileName: string): string {
  return /\.[^./\\]*$/.exec(fileName)?.[0].toLowerCase() ?? "";
}
