import {
  formatAddress,
  PcdError,
  resolveReference,
  type Tag,
  tagWidth,
  type Value,
  type ValueFormat,
} from "@pcd-sdk/core";
import type { Client } from "@pcd-sdk/sbus";
import { Option } from "commander";
import type { Output } from "../../output.ts";

/** A value's place, with the name under which it is printed. */
export interface NamedTag {
  readonly name: string;
  readonly tag: Tag;
}

export function formatOption(): Option {
  const formats: readonly ValueFormat[] = ["int32", "uint32", "ffp", "ieee", "double"];
  return new Option(
    "--format <format>",
    "how registers are read and written (default: as the symbol says, or int32)",
  ).choices(formats);
}

/** The elements that an address, a symbol, an array or a range such as `R10..19` stands for. */
export function expand(text: string, client: Client, format: ValueFormat | undefined): NamedTag[] {
  const [, start = text, , last] = /^\s*(([IOFRTC])\s*\d+)\s*(?:\.\.|-)\s*\2?\s*(\d+)\s*$/i.exec(text) ?? [];
  const found = client.resolve(start);
  const first = format && found.type === "R" ? resolveReference({ ...found, format }) : found;
  const width = tagWidth(first);
  const count = last === undefined ? (first.count ?? 1) : Math.ceil((Number(last) - first.address + 1) / width);
  if (count < 1) throw new PcdError("core/invalid-address", `${text} ends before it starts`);
  resolveReference({ ...first, address: first.address + (count - 1) * width });
  return Array.from({ length: count }, (_, i) => {
    const name = first.name !== undefined && count > 1 ? `${first.name}[${i}]` : first.name;
    const tag = { ...first, name, address: first.address + i * width, count: undefined };
    return { name: name ?? formatAddress(tag), tag };
  });
}

/** Prints one line for each value. JSON has no NaN or infinity, so those are text there. */
export function printValues(rows: readonly (readonly [NamedTag, Value])[], output: Output): void {
  const values = rows.map(([{ name, tag }, value]) => ({
    name,
    address: formatAddress(tag),
    value: Number.isFinite(Number(value)) ? value : String(value),
  }));
  output.result({ values }, rows.map(([place, value]) => `${place.name} = ${formatValue(place, value)}`).join("\n"));
}

/** A single-precision float is shown with the fewest digits that still mean it. */
function formatValue({ tag }: NamedTag, value: Value): string {
  if (typeof value === "boolean" || (tag.format !== "ffp" && tag.format !== "ieee")) return String(value);
  const candidates = [6, 7, 8].map((digits) => Number(value.toPrecision(digits)));
  return String(candidates.find((short) => Math.fround(short) === value) ?? value);
}
