import { type AnyTag, formatTag, type Value, type ValueFormat } from "@pcd-sdk/core";
import { formatNumber } from "@pcd-sdk/core/internal";
import type { Client } from "@pcd-sdk/sbus";
import { Option } from "commander";
import type { Output } from "../../output.ts";

export function formatOption(): Option {
  const formats: readonly ValueFormat[] = ["int32", "uint32", "ffp", "ieee", "double"];
  return new Option(
    "--format <format>",
    "how registers are read and written (default: as the symbol says, or int32)",
  ).choices(formats);
}

/** The values that an address, a symbol, an array or a range stands for. `format` holds for whole words alone. */
export function expand(reference: string, client: Client, format: ValueFormat | undefined): AnyTag[] {
  const tags = client.resolveAll(reference);
  const [first] = tags;
  const isWord = (first?.type === "R" || first?.type === "DB") && first.bit === undefined && !first.half;
  return format && isWord ? client.resolveAll({ reference, format }) : tags;
}

export function nameOf(tag: AnyTag): string {
  return tag.name ?? formatTag(tag);
}

/** Prints one line for each value. JSON has no NaN or infinity, so those are text there. */
export function printValues(rows: readonly (readonly [AnyTag, Value | string])[], output: Output): void {
  const values = rows.map(([tag, value]) => ({
    name: nameOf(tag),
    address: formatTag(tag),
    value: Number.isFinite(Number(value)) ? value : String(value),
    ...("unit" in tag && { unit: tag.unit }),
  }));
  output.result({ values }, rows.map(([tag, value]) => `${nameOf(tag)} = ${formatValue(tag, value)}`).join("\n"));
}

function formatValue(tag: AnyTag, value: Value | string): string {
  if (tag.type === "TEXT") return JSON.stringify(value);
  return `${typeof value === "number" ? formatNumber(value, tag) : value}${tag.unit ? ` ${tag.unit}` : ""}`;
}
