import { type Encoding, encodeString, type SymbolType } from "@pcd-sdk/core";
import { parseInteger } from "@pcd-sdk/core/internal";

const CONTROL_NAMES =
  "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US";
const NAMED_CHARACTERS: ReadonlyMap<string, number> = new Map([
  ...CONTROL_NAMES.split(" ").map((name, code) => [name, code] as const),
  ...[...`"'<>`].map((character) => [character, character.charCodeAt(0)] as const),
  ["TAB", 9],
  ["DEL", 127],
]);
const ESCAPE = /<(["'<>]|\w{1,4})>/g;
const FIELD_FORMAT = /^(-?)(0?)(\d*)(T?)$/i;
const MAX_FIELD_WIDTH = 99;

/**
 * The bytes of what stands between quotes, with `<13>`, `<0DH>`, `<CR>` and `<">` as single bytes. Other angle
 * brackets are ordinary characters. Throws `core/unencodable-text` for a character that the code page lacks. @internal
 */
export function encodeQuoted(text: string, encoding?: Encoding): Uint8Array {
  const bytes: number[] = [];
  const addPlain = (plain: string): void => {
    for (const byte of encodeString(plain, encoding)) bytes.push(byte);
  };
  let done = 0;
  for (const { 0: whole, 1: name = "", index } of text.matchAll(ESCAPE)) {
    const code = characterCode(name.toUpperCase());
    if (code === undefined) continue;
    addPlain(text.slice(done, index));
    bytes.push(code);
    done = index + whole.length;
  }
  addPlain(text.slice(done));
  return Uint8Array.from(bytes);
}

/** The value of a character constant such as `'en'`. Undefined unless it has one to four bytes. @internal */
export function packCharacters(bytes: Uint8Array): number | undefined {
  return bytes.length < 1 || bytes.length > 4 ? undefined : bytes.reduce((value, byte) => (value << 8) | byte, 0);
}

/**
 * Writes a symbol into a text. The format `04T` gives `R0100`: the type, then four digits filled up with zeros.
 * @internal
 */
export function formatTextField(format: string, type: SymbolType | undefined, value: number): string {
  const [, isLeftAligned, zero, digits, withType] = FIELD_FORMAT.exec(format) ?? [];
  const width = Math.min(Number(digits ?? 0), MAX_FIELD_WIDTH);
  const prefix = withType ? (type ?? "") : "";
  if (isLeftAligned) return prefix + String(value).padEnd(width);
  if (!zero) return prefix + String(value).padStart(width);
  const sign = value < 0 ? "-" : "";
  return prefix + sign + String(Math.abs(value)).padStart(width - sign.length, "0");
}

function characterCode(name: string): number | undefined {
  const code = NAMED_CHARACTERS.get(name) ?? (/^\d.*(?<![QY])$/.test(name) ? parseInteger(name) : undefined);
  return code !== undefined && code <= 0xff ? code : undefined;
}
