import type { Medium } from "@pcd-sdk/core";

/** Addresses that the firmware finds in a text when the program runs. */
export interface TextAddress {
  readonly type: Medium;
  readonly address: number;
  readonly count: number;
}

const DIAGNOSTIC_FLAGS = 8;
const SASI_PART = /\b(DIAG|MODE) ?:([^;]*)/gi;

/** The diagnostic flags and registers of a SASI text, and the fields of an output text, such as `$R0100`. */
export function addressesInText(bytes: Uint8Array): TextAddress[] {
  const text = new TextDecoder("latin1").decode(bytes);
  const inSasi = Array.from(text.matchAll(SASI_PART), ([, , part = ""]) => [
    ...part.matchAll(/\b([FOR]) ?(\d{1,5})\b/gi),
  ]);
  return [
    ...inSasi.flat().map(([, letter = "", digits]) => {
      const type = letter.toUpperCase() as Medium;
      return { type, address: Number(digits), count: type === "R" ? 1 : DIAGNOSTIC_FLAGS };
    }),
    ...Array.from(text.matchAll(/\$([RTCFf])(\d{4})/g), ([, letter = "", digits]) => ({
      type: letter.toUpperCase() as Medium,
      address: Number(digits),
      count: letter === "F" ? 8 : 1,
    })),
  ];
}
