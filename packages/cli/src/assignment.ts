import { PcdError, type Value } from "@pcd-sdk/core";

const WORDS: Readonly<Record<string, boolean>> = { true: true, on: true, false: false, off: false };
const NUMBER = /^(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|0x[\da-f]+)$/;

/** Reads an argument such as `R100=21.5` or `Light=on`. */
export function parseAssignment(text: string): [reference: string, value: Value] {
  const [, reference, written = ""] = /^\s*([^=]*[^=\s])\s*=\s*(.*?)\s*$/.exec(text) ?? [];
  // IL writes hex as 0FFH.
  const word = written.toLowerCase().replace(/^(\d[\da-f]*)h$/, "0x$1");
  const value = Object.hasOwn(WORDS, word) ? WORDS[word] : NUMBER.test(word) ? Number(word) : undefined;
  if (reference !== undefined && value !== undefined) return [reference, value];
  const expected = reference === undefined ? "REF=VALUE, such as R100=42" : "a number with a decimal point, on or off";
  throw new PcdError("cli/invalid-argument", `"${text}": expected ${expected}`);
}
