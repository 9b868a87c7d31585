import { type FileSystem, invalidArgument, PcdError, type PcdSymbol } from "@pcd-sdk/core";
import { encodeUtf8, posix, sameBytes } from "@pcd-sdk/core/internal";
import { writeProgram } from "@pcd-sdk/isa";
import { createPathResolver } from "@pcd-sdk/model";
import { writeMap, writeSymbolFile } from "@pcd-sdk/symbols";
import type { BuiltDevice, DeviceBuild, ProjectBuild } from "./types.ts";

export const DEFAULT_OUTPUT_FOLDER = "build";

interface Output {
  readonly name: string;
  readonly content: Uint8Array;
}

export function outputNames(device: string): Record<"map" | "program" | "symbols", string> {
  return {
    map: `${device}.map`,
    program: `${device}.pcdimg`,
    symbols: `${device}.public.csv`,
  };
}

/** The path of a file in the output folder. Throws `model/path-outside` if a link leads out of that folder. */
export function findOutput(fileSystem: FileSystem, outputFolder: string, name: string): string {
  return posix.join(outputFolder, createPathResolver(fileSystem, outputFolder).resolveOutput(name).name);
}

/**
 * Writes the program, the map, the public symbols and any listings of each device that has built, and returns their
 * paths. Each file is replaced in one step, and one that would not change is left alone.
 */
export function saveBuild(build: ProjectBuild): string[] {
  if (!Array.isArray(build?.devices)) throw invalidArgument("saveBuild takes what buildProject has returned");
  const { fileSystem, outputFolder } = build;
  const devices: readonly DeviceBuild[] = build.devices;
  const outputs = devices
    .flatMap((device) => (device.ok ? createOutputs(device) : []))
    .map(({ name, content }) => ({ path: findOutput(fileSystem, outputFolder, name), content }));
  const inputs = new Set(devices.flatMap(({ sources }) => sources.map(({ path }) => fileSystem.realPath(path))));
  const clash = outputs.find(({ path }) => inputs.has(fileSystem.realPath(path)));
  if (clash)
    throw new PcdError(
      "build/would-overwrite",
      `${clash.path} is a source of this build: choose another output folder`,
    );
  for (const { path, content } of outputs) {
    const isCurrent = fileSystem.kindOf(path) === "file" && sameBytes(fileSystem.readFile(path), content);
    if (!isCurrent) fileSystem.writeFile(path, content);
  }
  return outputs.map(({ path }) => path);
}

/** The map goes first: after a kill, the next build must still find the addresses of the newest program. */
function createOutputs({ name, program, map, files }: BuiltDevice): Output[] {
  const names = outputNames(name);
  const publics = program.symbols.filter(({ scope }) => scope === "public").map(withFinalAddress);
  const fileNames = new Set(files.map(({ fileName }) => fileName));
  const listings = files.flatMap(({ fileName, listing }) =>
    listing === undefined ? [] : [{ name: listingName(name, fileName, fileNames), content: encodeUtf8(listing) }],
  );
  return [
    { name: names.map, content: encodeUtf8(writeMap(map)) },
    { name: names.program, content: writeProgram(program) },
    { name: names.symbols, content: writeSymbolFile(publics, names.symbols) },
    ...listings,
  ];
}

/** The device's folder is not repeated, unless that would give the name of another file. */
function listingName(device: string, fileName: string, fileNames: ReadonlySet<string>): string {
  const short = fileName.startsWith(`${device}/`) ? fileName.slice(device.length + 1) : fileName;
  return `listings/${device}/${(fileNames.has(short) ? fileName : short).replace(":", "/")}.lst`;
}

function withFinalAddress({ dynamic: _dynamic, expression: _expression, ...symbol }: PcdSymbol): PcdSymbol {
  return symbol;
}
