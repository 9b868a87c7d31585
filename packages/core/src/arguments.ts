// Checks for what the types rule out, but JavaScript lets through.
import { describeValue, PcdError } from "./error.ts";

/** The error `core/invalid-argument`. @internal */
export function invalidArgument(message: string): PcdError {
  return new PcdError("core/invalid-argument", message);
}

/** Returns `value` if it is one of the choices, and throws `core/invalid-argument` otherwise. @internal */
export function requireOneOf<const Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw invalidArgument(`${name} must be one of ${choices.join(", ")}, not ${describeValue(value)}`);
}

/**
 * Throws `core/invalid-argument` for another `typeof`, and for null. The message omits the value, which may be a password.
 * @internal
 */
export function requireType(
  name: string,
  value: unknown,
  type: "boolean" | "number" | "string" | "function" | "object",
): void {
  if (typeof value !== type || value === null) throw invalidArgument(`${name} must be of type ${type}`);
}

/** Returns `value` if it is an array, and throws `core/invalid-argument` otherwise. @internal */
export function requireArray<Item>(name: string, value: readonly Item[]): readonly Item[] {
  if (Array.isArray(value)) return value;
  throw invalidArgument(`${name} must be an array`);
}

/** Returns `value` if it is a `Uint8Array`, and throws `core/invalid-argument` otherwise. @internal */
export function requireBytes(name: string, value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  throw invalidArgument(`${name} must be a Uint8Array`);
}
