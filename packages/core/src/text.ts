import { createDiagnostic, type Diagnostic } from "./diagnostic.ts";
import { decodeString, type Encoding, encodingName } from "./encoding.ts";
import { checkOptions } from "./options.ts";
import { isAscii, isUtf8 } from "./platform/encodings.ts";

/** Options of every reader of text files. */
export interface DecodeTextOptions {
  /** For a file that is not recognisably UTF-8 or UTF-16. Default Windows-1252. */
  readonly encoding?: Encoding;
}

/** A user's file as text. */
export interface DecodedText {
  /** Without byte-order mark or final Ctrl-Z; line ends are as they were. */
  readonly text: string;
  /** The encoding that was used. `encodeString` takes it. */
  readonly encoding: string;
  readonly hasBom: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

const BOM = "\uFEFF";
const CTRL_Z = "\x1a";
const SNIFFED_BYTES = 4096;
/** What the UTF-8 bytes of À to ÿ look like in Windows-1252. */
const UTF8_LETTER = /Ã[\u00A0-\u00BF€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/;
const BYTE_ORDER_MARKS = [
  { encoding: "utf-32le", bytes: [0xff, 0xfe, 0, 0] },
  { encoding: "utf-32be", bytes: [0, 0, 0xfe, 0xff] },
  { encoding: "utf-8", bytes: [0xef, 0xbb, 0xbf] },
  { encoding: "utf-16le", bytes: [0xff, 0xfe] },
  { encoding: "utf-16be", bytes: [0xfe, 0xff] },
];

/** Reads a file as Windows programs save it: UTF-8 or UTF-16 with or without a byte-order mark, or a code page. */
export function decodeText(
  content: string | Uint8Array,
  fileName: string,
  options: DecodeTextOptions = {},
): DecodedText {
  checkOptions(options, ["encoding"]);
  const fallback = encodingName(options.encoding ?? 1252);
  if (fallback === undefined) {
    const message = `The encoding ${options.encoding} is not known`;
    const diagnostic = createDiagnostic("core/unknown-encoding", message, { file: fileName, line: 1, column: 1 });
    return { text: "", encoding: "cp1252", hasBom: false, diagnostics: [diagnostic] };
  }
  const isString = typeof content === "string";
  const encoding = isString ? fallback : (detectUnicode(content) ?? fallback);
  const whole = isString ? content : decodeString(content, encoding);
  const hasBom = whole.startsWith(BOM);
  const text = withoutFinalCtrlZ(hasBom ? whole.slice(1) : whole);
  const isCutShort = !isString && encoding.startsWith("utf-16") && content.length % 2 === 1 && content.at(-1) !== 0x1a;
  const isMalformed = !isString && (encoding === "utf-8" ? !isUtf8(content) : !encoding.startsWith("utf"));
  const damage =
    damageAt(text, text.indexOf("\0"), fileName, "This is not a text file: it holds a NUL byte") ??
    damageAt(text, isMalformed ? text.indexOf("\uFFFD") : -1, fileName, `These bytes are not valid ${encoding}`) ??
    damageAt(text, isCutShort ? text.length : -1, fileName, "The file ends in the middle of a UTF-16 character");
  const finding = damage ?? (!isString && encoding === "cp1252" ? mixedEncoding(text, fileName) : undefined);
  return { text, encoding, hasBom, diagnostics: finding ? [finding] : [] };
}

/** Splits at CRLF, LF or a lone CR. */
export function splitLines(text: string): string[] {
  return text.split(/\r\n|\n|\r/);
}

function detectUnicode(bytes: Uint8Array): string | undefined {
  const marked = BYTE_ORDER_MARKS.find((mark) => mark.bytes.every((byte, index) => bytes[index] === byte));
  if (marked) return marked.encoding;
  // Mostly-ASCII text in UTF-16 has a zero in one half of many byte pairs, and hardly any in the other.
  const pairs = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let zerosFirst = 0;
  let zerosSecond = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) zerosFirst++;
    if (bytes[2 * pair + 1] === 0) zerosSecond++;
  }
  if (zerosSecond > pairs / 4 && zerosFirst < zerosSecond / 8) return "utf-16le";
  if (zerosFirst > pairs / 4 && zerosSecond < zerosFirst / 8) return "utf-16be";
  // Accented text in a code page is almost never valid UTF-8.
  return !isAscii(bytes) && isUtf8(bytes) ? "utf-8" : undefined;
}

function withoutFinalCtrlZ(text: string): string {
  let end = text.trimEnd().length;
  if (text[end - 1] !== CTRL_Z) return text;
  while (text[end - 1] === CTRL_Z) end--;
  return text.slice(0, end);
}

/** One byte of a code page, pasted into a UTF-8 file without a mark, changes how all its accented letters are read. */
function mixedEncoding(text: string, file: string): Diagnostic | undefined {
  const found = UTF8_LETTER.exec(text);
  if (!found) return undefined;
  const message = `"${found[0]}" looks like UTF-8, but other bytes of the file are not, so it is read as Windows-1252`;
  const advice = "Check the accented letters, and save the file in one encoding";
  return createDiagnostic("core/mixed-encoding", message, positionAt(text, found.index, file), { advice });
}

function damageAt(text: string, offset: number, file: string, message: string): Diagnostic | undefined {
  return offset < 0 ? undefined : createDiagnostic("core/damaged-text", message, positionAt(text, offset, file));
}

export function positionAt(text: string, offset: number, file: string): { file: string; line: number; column: number } {
  const lines = splitLines(text.slice(0, offset));
  return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}
