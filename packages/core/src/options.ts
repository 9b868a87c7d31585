import { invalidArgument } from "./arguments.ts";
import { requireEncoding } from "./encoding.ts";
import type { PcdError } from "./error.ts";
import { suggest } from "./suggest.ts";

/** The `typeof` of an option, or a list of one. @internal */
export type OptionKind =
  | "boolean"
  | "number"
  | "string"
  | "string or number"
  | "string or object"
  | "boolean or number"
  | "function"
  | "object"
  | "string[]"
  | "object[]";

/** The kind of each option of a call. @internal */
export type OptionKinds<Options> = Readonly<Record<keyof Options, OptionKind>>;

/** An opened project may stand in for options that take a `catalog`. */
const OPENED_PROJECT = /^(ok|diagnostics|project|format|folder|projectFiles|fileSystem|libraryPaths|paths|locate)$/;
const FILE_SYSTEM_METHODS = ["kindOf", "readFile", "writeFile", "removeFile", "readFolder", "realPath"];

/**
 * Throws `core/invalid-argument` for what the types rule out but JavaScript lets through: an unknown option, or one of
 * another kind. A misspelt `readOnly` must not leave a client that writes. No message holds a value, since one may be
 * a password.
 *
 * A call that judges the values itself gives only the names. Its options may then be absent, or be what `Array.map`
 * passes in their place. @internal
 */
export function checkOptions<Options extends object>(
  options: Options | undefined,
  kinds: OptionKinds<Options> | readonly (keyof Options & string)[],
): void {
  if (Array.isArray(kinds)) checkNames(options, kinds);
  else checkKinds(options, kinds as Record<string, OptionKind>);
}

function checkKinds(options: object | undefined, kinds: Record<string, OptionKind>): void {
  if (!options || !isOfKind(options, "object")) throw invalidArgument("The options must be an object");
  const known = new Map<string, OptionKind>(Object.entries(kinds));
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const kind = known.get(name);
    if (kind === undefined) throw unknownOption(name, [...known.keys()]);
    if (!isOfKind(value, kind)) throw invalidArgument(`The option ${name} must be of type ${kind}`);
    checkSharedOption(name, value);
  }
}

function checkNames(options: unknown, known: readonly string[]): void {
  if (!options || typeof options === "number" || Array.isArray(options)) return;
  if (typeof options !== "object") throw invalidArgument("The options must be an object");
  const standsIn = known.includes("catalog") && "project" in options;
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !known.includes(name) && !(standsIn && OPENED_PROJECT.test(name)))
      throw unknownOption(name, known);
  }
}

function isOfKind(value: unknown, kind: string): boolean {
  if (kind.endsWith("[]")) return Array.isArray(value) && value.every((item) => isOfKind(item, kind.slice(0, -2)));
  return value !== null && kind.split(" or ").includes(typeof value);
}

/** These options mean the same in every package. */
function checkSharedOption(name: string, value: object): void {
  if (name === "encoding") requireEncoding(String(value));
  if (name === "signal" && !("aborted" in value)) throw invalidArgument("The option signal must be an AbortSignal");
  if (name !== "fileSystem") return;
  const missing = FILE_SYSTEM_METHODS.find((method) => typeof Reflect.get(value, method) !== "function");
  if (missing) throw invalidArgument(`The option fileSystem must be a FileSystem, but it has no method ${missing}`);
}

function unknownOption(name: string, known: readonly string[]): PcdError {
  const near = suggest(name, known);
  return invalidArgument(
    `There is no option ${name}. ${near ? `Did you mean ${near}?` : `There are: ${known.join(", ")}`}`,
  );
}

/** Leaves out the properties that are undefined, so that a model has only what its file has. */
export function compact<T extends object>(value: T): T {
  const result: Partial<T> = {};
  for (const key in value) if (value[key] !== undefined) result[key] = value[key];
  return result as T;
}
