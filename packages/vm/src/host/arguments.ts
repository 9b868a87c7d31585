import { PcdError, suggest } from "@pcd-sdk/core";

/** Virtual time stays exact to the microsecond for about 280 years. One call may take a third of that. */
const MAX_DURATION_MS = 3e12;

export function invalidArgument(message: string): PcdError {
  return new PcdError("core/invalid-argument", message);
}

export function requireNumber(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  throw invalidArgument(`${name} must be a number from ${min} to ${max}, not ${describe(value)}`);
}

/** Milliseconds, which may have a fraction, as whole microseconds. */
export function requireDurationUs(name: string, ms: unknown, maxMs: number = MAX_DURATION_MS): number {
  return Math.round(requireNumber(name, ms, 0, maxMs) * 1000);
}

export function requireOneOf<Choice extends string>(name: string, value: Choice, choices: readonly Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw invalidArgument(`${name} must be one of ${choices.join(", ")}, not ${describe(value)}`);
}

export function requireType(name: string, value: unknown, type: "function" | "boolean" | "string"): void {
  if (typeof value !== type) throw invalidArgument(`${name} must be a ${type}, not ${describe(value)}`);
}

export function requireList(name: string, value: unknown): void {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
    throw invalidArgument(`${name} must be an array, not ${describe(value)}`);
  }
}

/** Refuses a misspelt option, which would otherwise be ignored. */
export function checkOptions<Options extends object>(
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (typeof options !== "object" || options === null) {
    throw invalidArgument(`The options must be an object, not ${describe(options)}`);
  }
  const unknown = Object.keys(options).find((key) => !(known as readonly string[]).includes(key));
  if (unknown === undefined) return;
  const near = suggest(unknown, known);
  throw invalidArgument(
    `There is no option ${unknown}. ${near ? `Did you mean ${near}?` : `Use ${known.join(", ")}.`}`,
  );
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
