import type { Medium } from "@pcd-sdk/core";

/** Elements that the firmware finds named in a text. @internal */
export interface TextAddress {
  readonly type: Medium | "TEXT";
  readonly address: number;
  readonly count: number;
}

/** A `$` or `@` field, which the firmware fills in when it uses the text. @internal */
export type RunTimeField =
  | { readonly kind: "literal" | "clock" | "format"; readonly text: string }
  | (TextAddress & {
      readonly kind: "text" | "character" | "number" | "bits";
      /** With `@`, `address` is that of a register which holds the address. */
      readonly isIndirect: boolean;
    });

const FIELD = /\$\$|@@|[$@][RTCALIOFiof]\d{4}|\$(?:H[HMS]?|D[YMD]?|d|W[ND]?)|\$%0?\d{0,2}(?:\.\d{1,2})?[dxXobfe]/g;
const BITS_IN_GROUP = 8;

/** The text with each field replaced. A `$` or `@` that starts no field stands for itself. @internal */
export function replaceTextFields(text: string, fill: (field: RunTimeField, written: string) => string): string {
  return text.replace(FIELD, (written) => fill(readField(written), written));
}

/** What the fields of a text read. Of an indirect one, only the register is known. */
export function listFieldAddresses(text: string): TextAddress[] {
  return (text.match(FIELD) ?? []).map(readField).flatMap((field): TextAddress[] => {
    if (!("address" in field)) return [];
    return [field.isIndirect ? { type: "R", address: field.address, count: 1 } : field];
  });
}

function readField(written: string): RunTimeField {
  const letter = written.charAt(1);
  if (letter === "$" || letter === "@") return { kind: "literal", text: letter };
  if ("HDdW".includes(letter)) return { kind: "clock", text: written.slice(1) };
  if (letter === "%") return { kind: "format", text: written.slice(2) };
  const place = { address: Number(written.slice(2)), count: 1, isIndirect: written.startsWith("@") };
  if (letter === "L") return { ...place, kind: "text", type: "TEXT" };
  if (letter === "A") return { ...place, kind: "character", type: "R" };
  const type = letter.toUpperCase() as Medium;
  if ("RTC".includes(letter)) return { ...place, kind: "number", type };
  return { ...place, kind: "bits", type, count: letter === type ? BITS_IN_GROUP : 1 };
}
