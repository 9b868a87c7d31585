import { type Encoding, isPcdError } from "@pcd-sdk/core";
import { encodeQuoted } from "@pcd-sdk/symbols/syntax";
import { Finding } from "../reporter.ts";
import type { Place } from "../source/line.ts";

/** The DOS code page that Windows pairs with each of its own. */
const OEM_CODE_PAGES: Readonly<Record<string, number>> = {
  1250: 852,
  1251: 866,
  1252: 850,
  1253: 737,
  1254: 857,
  1257: 775,
};

/** The code page of texts in the PCD, which has one byte for a character even where the sources are Unicode. */
export function ansiCodePage(encoding: Encoding = 1252): Encoding {
  return /^(utf|ucs|65001|120[01]$)/i.test(String(encoding).trim()) ? 1252 : encoding;
}

/** The code page of texts after `$CHARSET OEM`. */
export function oemCodePage(ansi: Encoding): Encoding {
  return OEM_CODE_PAGES[/\d+$/.exec(String(ansi))?.[0] ?? ""] ?? ansi;
}

/** The bytes of what stands between quotes. */
export function encodeText(text: string, codePage: Encoding, place: Place): Uint8Array {
  try {
    return encodeQuoted(text, codePage);
  } catch (error) {
    if (!isPcdError(error)) throw error;
    throw new Finding("il/invalid-text", error.message, place, {
      advice: "Write its code as <176>, or choose another code page.",
    });
  }
}
