import { type AnyTag, PcdError, parseValue, type Value } from "@pcd-sdk/core";
import { parseLiteral } from "@pcd-sdk/core/internal";

/** Parts an argument such as `R100=21.5`. */
export function splitAssignment(text: string): [reference: string, value: string] {
  const [, reference, value = ""] = /^\s*([^=]*[^=\s])\s*=(.*)$/s.exec(text) ?? [];
  if (reference !== undefined) return [reference, value];
  throw new PcdError("cli/invalid-argument", `"${text}": expected REF=VALUE, such as R100=42`);
}

/** The same, where the value must be a number, a time, `on` or `off`. */
export function parseAssignment(text: string): [reference: string, value: string] {
  const [reference, value] = splitAssignment(text);
  if (parseLiteral(value)) return [reference, value];
  throw new PcdError("cli/invalid-argument", `"${text}": expected ${VALUE_FORMS}`);
}

const VALUE_FORMS = "a number with a decimal point, 0FFH, T#5s, on or off";

/** Reads `R0..2=5` or `R0..2=1,2,3`. A list must fit the range, so that `R1=21,5` cannot write two registers. */
export function assignValues(
  assignment: string,
  expand: (reference: string) => readonly AnyTag[],
  timeBaseMs: number | undefined,
): [AnyTag, Value | string][] {
  const [reference, list] = splitAssignment(assignment);
  const tags = expand(reference);
  const texts = list.split(",");
  return tags.map((tag, index) => {
    if (tag.type === "TEXT") return [tag, list];
    if (texts.length !== 1 && texts.length !== tags.length) {
      const cause = `${reference} has ${tags.length} element(s), but ${texts.length} values are given`;
      throw new PcdError("cli/invalid-argument", `${cause}. A fraction is written with a point: give ${VALUE_FORMS}`);
    }
    const [, text] = parseAssignment(`${reference}=${texts[index] ?? list}`);
    return [tag, parseValue(text, tag, { timeBaseMs })];
  });
}
