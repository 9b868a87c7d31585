import { decodeString, MEDIUM_SIZES } from "@pcd-sdk/core";
import type { TextPart } from "@pcd-sdk/isa";
import { formatTextField } from "@pcd-sdk/symbols/syntax";

const BAUD_RATES = [110, 150, 300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200];
const MODE = /^(OFF|MC[0-5]|(SM|SS|GS)[0-2]|GM[0-2]?|MD0|SD0|MM4|EM|ES|PSM|PSS|DPM|DPS|LON)$/;
const NEEDS_PARTNER = /^(SM.|EM|PSM)$/;
const NEEDS_UART = /^(MC|SM|SS|GS|MD|SD|MM)/;
const DIAGNOSTIC_FLAGS = 8;

type Fields = readonly string[];

/** The check of each part of the text. A field that starts with `$` is filled in when the PCD runs. */
const PARTS: ReadonlyMap<string, (fields: Fields) => string | undefined> = new Map([
  ["UART", checkUart],
  ["MODE", checkMode],
  ["DIAG", checkDiagnostics],
  ["RBUF", checkBuffer],
  ["TBUF", checkBuffer],
  ["CONF", () => undefined],
]);

/** What is wrong with the text of a SASI instruction, if anything. */
export function checkSasiText(parts: readonly TextPart[]): string | undefined {
  const text = parts.map(asCheckedText).join("").replace(/\s/g, "").toUpperCase();
  const seen = new Map<string, Fields>();
  for (const part of text.split(";").filter((piece) => piece !== "")) {
    const [, name = "", list = ""] = /^(\w+):(.*)$/.exec(part) ?? [];
    const check = PARTS.get(name);
    if (!check) return `"${part}" starts with none of ${[...PARTS.keys()].map((known) => `${known}:`).join(" ")}`;
    if (seen.has(name)) return `${name} is given twice`;
    seen.set(name, list.split(","));
    const problem = check(list.split(","));
    if (problem) return problem;
  }
  const mode = seen.get("MODE")?.[0];
  if (mode === undefined) return "MODE is missing";
  if (mode !== "OFF" && !seen.has("DIAG")) return "DIAG is missing";
  return NEEDS_UART.test(mode) && !seen.has("UART") ? `UART is missing, which the mode ${mode} needs` : undefined;
}

/** Stands in for a number that the linker fills in: a typed field as address 0, and any other as a run-time value. */
function asCheckedText(part: TextPart): string {
  if (part instanceof Uint8Array) return decodeString(part);
  return part.type && part.type !== "K" ? formatTextField(part.format, part.type, 0) : "$";
}

function isOpen(field: string | undefined): boolean {
  return field !== undefined && /[$@]/.test(field);
}

function isAddress(field: string | undefined, types: readonly ("F" | "O" | "R")[], count = 1): boolean {
  const type = types.find((candidate) => field?.startsWith(candidate));
  const digits = field?.slice(1) ?? "";
  return isOpen(field) || (type !== undefined && /^\d+$/.test(digits) && Number(digits) + count <= MEDIUM_SIZES[type]);
}

function checkUart([baud, ...others]: Fields): string | undefined {
  if (!isOpen(baud) && !BAUD_RATES.includes(Number(baud)))
    return `The baud rate must be one of ${BAUD_RATES.join(", ")}, not "${baud}"`;
  const [bits = "", parity = "", stops = ""] = others;
  if (others.some(isOpen) || others.every((field) => /^\d*$/.test(field))) return undefined;
  const isFrame = /^[78]$/.test(bits) && /^[EOLHN]$/.test(parity) && /^[12]$/.test(stops);
  return isFrame
    ? undefined
    : "After the baud rate, UART takes times in ms, or bits, parity and stop bits such as 8,N,1";
}

function checkMode([mode = "", partner]: Fields): string | undefined {
  if (!isOpen(mode) && !MODE.test(mode)) return `"${mode}" is not a mode`;
  if (!NEEDS_PARTNER.test(mode) || isAddress(partner, ["R"])) return undefined;
  return `The mode ${mode} needs the register that holds the partner's number: MODE:${mode},R100`;
}

function checkDiagnostics([flags, register]: Fields): string | undefined {
  if (isAddress(flags, ["F", "O"], DIAGNOSTIC_FLAGS) && isAddress(register, ["R"])) return undefined;
  return `DIAG takes the first of ${DIAGNOSTIC_FLAGS} flags and a register: DIAG:F100,R100`;
}

function checkBuffer([size = ""]: Fields): string | undefined {
  return isOpen(size) || /^\d+$/.test(size) ? undefined : `The size of a buffer must be a number, not "${size}"`;
}
