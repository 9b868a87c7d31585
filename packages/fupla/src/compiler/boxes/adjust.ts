import type { GeneratedLine } from "@pcd-sdk/core";
import type { FBoxAdjust, FBoxDefinition } from "../../fboxes/definition.ts";
import type { FuplaAdjust, FuplaBox } from "../../model/box.ts";
import type { Report } from "../report.ts";

const INT_MIN = -(2 ** 31);
const INT_MAX = 2 ** 31 - 1;

/** The value of each adjust parameter of the definition. Warns of each value whose meaning is not established. */
export function readAdjust(
  box: FuplaBox,
  definition: FBoxDefinition,
  { place, isFromPg5 }: { readonly place: GeneratedLine; readonly isFromPg5: boolean },
  report: Report,
): Record<string, number> {
  const parameters = Object.entries(definition.adjust);
  const values = Object.fromEntries(parameters.map(([key, parameter]) => [key, parameter.default]));
  for (const row of box.adjust) {
    const { kind, value } = row;
    if (kind !== "value" || value === undefined) continue;
    const warn = (name: string, consequence: string): void => {
      const message = `the meaning of ${name} = ${JSON.stringify(value)} in PG5 is not established; ${consequence}`;
      report.add("fupla/adjust-not-established", place, message);
    };
    const [key, parameter] = parameters.find(([, candidate]) => isRowOf(row, candidate)) ?? [];
    if (key === undefined || parameter === undefined) {
      if (value !== row.defaultValue && !isAccountedFor(row, definition)) warn(rowName(row), "it is ignored");
      continue;
    }
    if (!isFromPg5 && value === parameter.formerDefault && value === row.defaultValue) continue;
    const { min = INT_MIN, max = INT_MAX } = parameter;
    const name = `${key} (${rowName(row)})`;
    if (typeof value !== "number" || !Number.isInteger(value) || value < min || value > max) {
      const message = `${name} must be a whole number from ${min} to ${max}, not ${JSON.stringify(value)}`;
      report.add("fupla/adjust-out-of-range", place, message);
    } else if (parameter.choices?.includes(value) === false) {
      const message = `${name} must be one of ${parameter.choices.join(", ")}, not ${value}`;
      report.add("fupla/adjust-out-of-range", place, message);
    } else if (parameter.established?.includes(value) === false) {
      warn(name, `${parameter.default} is used instead`);
    } else {
      values[key] = value;
      // A page written in code means what our definition says, so only a file's value can be misread.
      const isInDoubt = parameter.assumed && box.line !== undefined && value !== parameter.default;
      if (isInDoubt) warn(name, `it is read as: ${parameter.summary}`);
    }
  }
  return values;
}

/** The value of each text parameter of the definition. */
export function readTexts(box: FuplaBox, { texts = {} }: FBoxDefinition): Record<string, string> {
  return Object.fromEntries(
    Object.entries(texts).map(([key, text]) => {
      const row = box.adjust.find((candidate) => candidate.kind === "value" && hasName(candidate, text.name));
      return [key, String(row?.value ?? text.default)];
    }),
  );
}

function isAccountedFor(row: FuplaAdjust, { texts = {}, ignoredAdjust = [] }: FBoxDefinition): boolean {
  return [...Object.values(texts).map(({ name }) => name), ...ignoredAdjust].some((name) => hasName(row, name));
}

function hasName(row: FuplaAdjust, name: string | RegExp): boolean {
  return typeof name === "string" ? row.name.toLowerCase() === name.toLowerCase() : row.name.search(name) >= 0;
}

export function isRowOf(row: FuplaAdjust, parameter: Pick<FBoxAdjust, "name" | "formerName" | "index">): boolean {
  const { name, formerName = name, index } = parameter;
  return (hasName(row, name) || hasName(row, formerName)) && row.index === index;
}

function rowName({ name, index }: FuplaAdjust): string {
  return index === undefined ? name : `${name} ${index}`;
}
