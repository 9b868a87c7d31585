// The `$` and `@` fields of a text. Each character of these strings stands for one byte.

import { decodeFfp, MEDIUM_SIZES, type Medium } from "@pcd-sdk/core";
import { decodeLatin1 } from "@pcd-sdk/core/internal";
import { type RunTimeField, replaceTextFields } from "@pcd-sdk/isa";
import { readClock } from "../../execute/clock-access.ts";
import type { Machine } from "../../machine/machine.ts";
import { MEDIUM_BASES } from "../../machine/memory.ts";
import { Unusable } from "./unusable.ts";

const MAX_NESTING = 3;
const MAX_EXPANDED_LENGTH = 65_536;
const RADIXES: Readonly<Record<string, number>> = { x: 16, X: 16, o: 8, b: 2 };

/** One text being filled in. A format also holds in the texts that it includes, and after them. */
interface Expansion {
  readonly machine: Machine;
  format: string;
}

/** The text with its fields filled in. */
export function expandText(machine: Machine, number: number): string {
  return expand({ machine, format: "d" }, number, 0);
}

function expand(expansion: Expansion, number: number, depth: number): string {
  const content = expansion.machine.data.get(number)?.content;
  if (!(content instanceof Uint8Array)) throw new Unusable(`Text ${number} does not exist`);
  if (depth > MAX_NESTING) throw new Unusable(`Text ${number} is included more than ${MAX_NESTING} deep`);
  const [text = ""] = decodeLatin1(content).split("\0", 1);
  let length = text.length;
  return replaceTextFields(text, (field, written) => {
    const filled = fill(expansion, field, depth);
    length += filled.length - written.length;
    if (length <= MAX_EXPANDED_LENGTH) return filled;
    throw new Unusable(`Text ${number} comes to more than ${MAX_EXPANDED_LENGTH} characters`);
  });
}

function fill(expansion: Expansion, field: RunTimeField, depth: number): string {
  const { machine } = expansion;
  if (!("address" in field)) {
    if (field.kind === "format") expansion.format = field.text;
    return field.kind === "literal"
      ? field.text
      : field.kind === "clock"
        ? (clockFields(machine)[field.text] ?? "")
        : "";
  }
  const { kind, type, count } = field;
  const address = field.isIndirect ? read(machine, "R", field.address) : field.address;
  if (type === "TEXT") return expand(expansion, address, depth + 1);
  if (kind === "character") return String.fromCharCode(read(machine, type, address) & 0xff);
  if (kind === "number") return formatValue(read(machine, type, address), expansion.format);
  return Array.from({ length: count }, (_, offset) => read(machine, type, address + offset)).join("");
}

function read(machine: Machine, medium: Medium, address: number): number {
  if (address >= 0 && address < MEDIUM_SIZES[medium]) return machine.get(MEDIUM_BASES[medium] + address);
  throw new Unusable(`The text names ${medium} ${address}, which does not exist`);
}

function clockFields(machine: Machine): Record<string, string> {
  const { year, month, day, hour, minute, second, week, weekday } = readClock(machine);
  const two = (value: number): string => String(value % 100).padStart(2, "0");
  return {
    H: [hour, minute, second].map(two).join(":"),
    HH: two(hour),
    HM: two(minute),
    HS: two(second),
    D: [year, month, day].map(two).join("-"),
    d: [day, month, year].map(two).join("."),
    DY: two(year),
    DM: two(month),
    DD: two(day),
    W: [week, weekday].map(two).join("-"),
    WN: two(week),
    WD: two(weekday),
  };
}

/** `format` is `[0]width[.places]conversion`. */
function formatValue(value: number, format: string): string {
  const [width = "", places] = format.slice(0, -1).split(".");
  const text = convert(value, format.slice(-1), places === undefined ? undefined : Number(places));
  if (!width.startsWith("0")) return text.padStart(Number(width));
  const sign = text.startsWith("-") ? "-" : "";
  return sign + text.slice(sign.length).padStart(Number(width) - sign.length, "0");
}

function convert(value: number, conversion: string, places: number | undefined): string {
  if (conversion === "f") return decodeFfp(value).toFixed(places ?? 6);
  if (conversion === "e") return decodeFfp(value).toExponential(places ?? 6);
  if (conversion !== "d") {
    const digits = (value >>> 0).toString(RADIXES[conversion]);
    return conversion === "X" ? digits.toUpperCase() : digits;
  }
  if (!places) return String(value);
  const digits = String(Math.abs(value)).padStart(places + 1, "0");
  return `${value < 0 ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}
