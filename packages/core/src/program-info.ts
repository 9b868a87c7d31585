import { decodeString } from "./encoding.ts";
import { isPcdError } from "./error.ts";
import { parseIniEntry } from "./ini.ts";

export const PROGRAM_INFO_DBX = 6;

/** The rows of the program information, which may name its own code page. */
export function decodeProgramInfo(bytes: Uint8Array): Record<string, string> {
  const info = parseLines(decodeString(bytes));
  try {
    return info.ANSICodePage ? parseLines(decodeString(bytes, info.ANSICodePage)) : info;
  } catch (error) {
    // The ID and the CRC are ASCII, so an unknown code page is no reason to withhold them.
    if (isPcdError(error, "core/unknown-encoding")) return info;
    throw error;
  }
}

function parseLines(text: string): Record<string, string> {
  const entries = text.split(/[\r\n\0]/).flatMap((line) => parseIniEntry(line) ?? []);
  return Object.fromEntries(entries.filter(({ key }) => key !== "").map(({ key, value }) => [key, value.trim()]));
}
