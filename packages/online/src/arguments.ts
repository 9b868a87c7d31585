import { PcdError, type ProgressOptions, suggest } from "@pcd-sdk/core";
import type { Client } from "@pcd-sdk/sbus";

type TypeName = "boolean" | "number" | "string" | "function" | "object";

/** The `typeof` of each option. */
export type OptionTypes<Options> = Readonly<Record<keyof Options, TypeName>>;

export const PROGRESS_TYPES: OptionTypes<ProgressOptions> = { onProgress: "function", signal: "object" };

export function invalidArgument(message: string): PcdError {
  return new PcdError("core/invalid-argument", message);
}

/** A misspelt `dryRun` must not turn into a write. Values are left out of the messages, as one may be a password. */
export function checkOptions<Options extends object>(options: Options, types: OptionTypes<Options>): void {
  requireType("The options", options, "object");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(types, name)) {
      const near = suggest(name, Object.keys(types));
      throw invalidArgument(`There is no option ${name}${near ? `. Did you mean ${near}?` : ""}`);
    }
    if (value !== undefined) requireType(name, value, types[name as keyof Options]);
    if (name === "signal" && value !== undefined && !(value instanceof AbortSignal)) {
      throw invalidArgument("signal must be an AbortSignal");
    }
  }
}

export function requireType(name: string, value: unknown, type: TypeName): void {
  if (typeof value !== type || value === null) throw invalidArgument(`${name} must be of type ${type}`);
}

export function requireArray(name: string, value: unknown): void {
  if (!Array.isArray(value)) throw invalidArgument(`${name} must be an array`);
}

export function requireBytes(name: string, value: unknown): void {
  if (!(value instanceof Uint8Array)) throw invalidArgument(`${name} must be a Uint8Array`);
}

export function requireOneOf<Choice extends string>(name: string, value: Choice, choices: readonly Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw invalidArgument(`${name} must be one of ${choices.join(", ")}, not ${String(value)}`);
}

export function requireClient(client: Client): void {
  if (typeof client?.call !== "function") throw invalidArgument("The client must be one that connect() has returned");
}
