import { PcdError } from "@pcd-sdk/core";

/** The longest delay that Node's timers take. */
export const MAX_DELAY_MS = 2 ** 31 - 1;

export function invalidArgument(message: string): PcdError {
  return new PcdError("core/invalid-argument", message);
}

export function requireOneOf<const Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw invalidArgument(`${name} must be one of ${choices.join(", ")}, not ${String(value)}`);
}

export function requireArray<Item>(name: string, value: readonly Item[]): readonly Item[] {
  if (Array.isArray(value)) return value;
  throw invalidArgument(`${name} must be an array`);
}

export function requireBytes(name: string, value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  throw invalidArgument(`${name} must be a Uint8Array`);
}

/** The `typeof` of each option. */
export type OptionTypes<Options> = Record<keyof Options, "number" | "boolean" | "string" | "function" | "object">;

/** Refuses unknown options too: a misspelt `readOnly` must not leave a client that writes. */
export function checkOptions<Options extends object>(options: Options, types: OptionTypes<Options>): void {
  if (typeof options !== "object" || options === null) throw invalidArgument("The options must be an object");
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const type = types[requireOneOf("An option's name", name, Object.keys(types)) as keyof Options];
    if (typeof value !== type || value === null) throw invalidArgument(`The option ${name} must be of type ${type}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
