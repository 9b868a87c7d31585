import { checkOptions, invalidArgument, type OptionKinds } from "@pcd-sdk/core";
import type { LinkOptions } from "@pcd-sdk/linker";
import type { BuildProjectOptions } from "./project/types.ts";
import type { CompilerOptions } from "./sources/options.ts";

const COMPILER_OPTIONS: OptionKinds<CompilerOptions> = {
  encoding: "string or number",
  fboxes: "object[]",
  keepWires: "boolean",
  listing: "boolean",
  cache: "object",
  onProgress: "function",
  signal: "object",
};

const LINK_OPTIONS: OptionKinds<LinkOptions> = {
  name: "string",
  device: "object",
  lastTimer: "number",
  timeBaseMs: "number",
  volatileFlags: "number",
  dynamicRanges: "object",
  callSequentialBlocks: "boolean",
  previousSymbols: "object[]",
  programInfo: "object",
  verbatim: "boolean",
};

const PROJECT_OPTIONS: OptionKinds<BuildProjectOptions> = {
  ...COMPILER_OPTIONS,
  fileSystem: "object",
  catalog: "object[]",
  libraryPaths: "string[]",
  device: "string",
  outputFolder: "string",
  fresh: "boolean",
  env: "object",
};

export function checkSourceOptions(options: object): void {
  checkOptions(options, { ...COMPILER_OPTIONS, ...LINK_OPTIONS });
}

/** Those of a build's options that are for the linker. */
export function linkOptionsOf(options: LinkOptions): LinkOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => Object.hasOwn(LINK_OPTIONS, name)));
}

/** Every call on files takes the options of all of them, so that one object can serve a whole tool. */
export function checkProjectOptions(options: object): void {
  checkOptions(options, {
    ...PROJECT_OPTIONS,
    name: "string",
    intervalMs: "number",
    overwrite: "boolean",
    allowSimulationOnly: "boolean",
    pg5Build: "boolean",
    mapWires: "boolean",
  });
}

/** One path or several as a list, with forward slashes. */
export function listPaths(paths: string | readonly string[]): [string, ...string[]] {
  const [first, ...others]: readonly string[] = Array.isArray(paths) ? paths : [paths];
  return [requirePath(first), ...others.map(requirePath)];
}

export function requirePath(path: unknown): string {
  if (typeof path === "string" && path !== "") return path.replaceAll("\\", "/");
  throw invalidArgument(`A path must be a text that is not empty${path instanceof URL ? ": use fileURLToPath" : ""}`);
}
