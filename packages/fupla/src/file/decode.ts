import { type Diagnostic, decodeString, decodeText, type Encoding, splitLines } from "@pcd-sdk/core";
import { compact } from "@pcd-sdk/core/internal";
import type { FuplaStorage } from "../model/document.ts";
import { declaredCodePage } from "./header.ts";

/** The text of a Fupla file, without the end of its last line. */
export interface DecodedFupla {
  readonly text: string;
  readonly codePage: number;
  readonly storage: FuplaStorage;
  readonly diagnostics: readonly Diagnostic[];
}

const HEADER_LENGTH = 16_384;

export function decodeFupla(content: Uint8Array | string, fileName: string, encoding?: Encoding): DecodedFupla {
  const start = content.slice(0, HEADER_LENGTH);
  const codePage = declaredCodePage(decodeText(start, fileName).text);
  const declared = decodeText(content, fileName, { encoding: encoding ?? codePage });
  // Windows-1252 keeps every byte, so a file in a code page that we do not know can still be shown and saved.
  const isUnknown = declared.diagnostics.some(({ code }) => code === "core/unknown-encoding");
  const decoded = isUnknown ? decodeText(content, fileName) : declared;

  const whole = typeof content === "string" ? content : decodeString(content, decoded.encoding);
  const text = decoded.text.replace(/(?:\r\n|\n|\r)$/, "");
  const ending = splitLines(whole.slice(text.length + (decoded.hasBom ? 1 : 0))).join("\r\n");
  // A string with a byte-order mark came from a Unicode file, which no code page could store again.
  const stored = typeof content === "string" && decoded.hasBom ? "utf-8" : decoded.encoding;
  const storage = compact({
    encoding: stored === `cp${codePage}` ? undefined : stored,
    hasBom: decoded.hasBom,
    ending,
  });
  return { text, codePage, storage, diagnostics: declared.diagnostics };
}
