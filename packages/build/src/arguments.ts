import { PcdError } from "@pcd-sdk/core";

type Kind = "a text" | "a function" | "a list" | "an object" | "true or false";

const TESTS: Readonly<Record<Kind, (value: unknown) => boolean>> = {
  "a text": (value) => typeof value === "string" && value !== "",
  "a function": (value) => typeof value === "function",
  "a list": Array.isArray,
  "an object": (value) => typeof value === "object" && value !== null,
  "true or false": (value) => typeof value === "boolean",
};

/** An option has the same kind wherever it occurs. */
const OPTION_KINDS: Readonly<Record<string, Kind>> = {
  fboxes: "a list",
  libraryPaths: "a list",
  catalog: "a list",
  onProgress: "a function",
  signal: "an object",
  fileSystem: "an object",
  env: "an object",
  outputFolder: "a text",
  keepWires: "true or false",
  listing: "true or false",
  fresh: "true or false",
  overwrite: "true or false",
  allowSimulationOnly: "true or false",
};

export function invalid(message: string): PcdError {
  return new PcdError("core/invalid-argument", message);
}

export function requireKind(name: string, value: unknown, kind: Kind): void {
  if (!TESTS[kind](value)) throw invalid(`${name} must be ${kind}`);
}

/** Throws for what the types rule out, but JavaScript lets through. */
export function checkOptions(options: object): void {
  requireKind("options", options, "an object");
  for (const [name, value] of Object.entries(options)) {
    const kind = Object.hasOwn(OPTION_KINDS, name) ? OPTION_KINDS[name] : undefined;
    if (kind && value !== undefined) requireKind(name, value, kind);
    if (name === "libraryPaths") for (const path of value ?? []) requireKind("A library path", path, "a text");
  }
}

/** One path or several as a list, with forward slashes. */
export function listPaths(paths: string | readonly string[]): [string, ...string[]] {
  const [first, ...others]: readonly string[] = Array.isArray(paths) ? paths : [paths];
  return [requirePath(first), ...others.map(requirePath)];
}

export function requirePath(path: unknown): string {
  requireKind("A path", path, "a text");
  return String(path).replaceAll("\\", "/");
}
