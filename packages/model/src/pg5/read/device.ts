import type { Position } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import { filesIn, stemOf } from "../../disk/find-entry.ts";
import { type ResolvedPath, withSlashes } from "../../disk/path-resolver.ts";
import { deviceSchema } from "../../schema/device.ts";
import type { Device, ProgramFile } from "../../types/device.ts";
import { BUILT_FILES } from "../tables.ts";
import { readBuildOptions, readCpu, readOnlineSettings, readRepeatedConfiguration } from "./hardware-file.ts";
import { ASSUMED_CPU } from "./hardware-types.ts";
import { parseObjects } from "./object-tree.ts";
import { type Configuration, readConfiguration } from "./saiadev.ts";
import { salvage } from "./salvage.ts";
import { type Sections, unless } from "./settings.ts";
import { type Pg5Source, safeName } from "./source.ts";

/** A device with the places that its parts were read from. */
export interface ReadDevice {
  readonly device: Device;
  readonly places: {
    readonly device: Position;
    readonly files: readonly Position[];
    readonly build: Position;
    readonly configuration: Position;
  };
}

/** Reads `<stem>.saia5pc`, `.5hw` and `.saiadev` in a folder of the project, as far as they are there. */
export function readDevice(source: Pg5Source, folder: string, stem: string): ReadDevice {
  const { losses, types } = source;
  const main = source.readIni(`${stem}.saia5pc`, folder, /^(device|cpu|file\d+)$/);
  const about = main?.get(main.has("Device") ? "Device" : "CPU");
  const name = safeName(about?.text("Name") ?? stem);
  const companion = (extension: string): string => companionFile(source, folder, [stem, name], extension);
  const hardware = source.readIni(companion(".5hw"), folder);
  const xml = source.readText(companion(".saiadev"), folder);
  const objects = xml && parseObjects(xml.text, xml.file, losses);
  const at = about?.at ?? hardware?.at ?? { file: xml?.file ?? folder, line: 1, column: 1 };

  const configuration: Configuration = objects
    ? readConfiguration(objects, types, losses)
    : hardware
      ? readRepeatedConfiguration(hardware, types, losses)
      : {};
  const cpu = configuration.cpu ?? (hardware && readCpu(hardware, types));
  if (cpu === undefined) losses.add(at, `No file of ${name} names a known CPU, so ${ASSUMED_CPU} is assumed`);
  const files = main ? readFileList(main, source, folder) : guessFileList(source, folder, at);
  const draft: Device = {
    name,
    description: about?.text("Description"),
    folder: unless(name, folder),
    programVersion: about?.text("ProgramVersion"),
    ...configuration,
    cpu: cpu ?? ASSUMED_CPU,
    memory: unless(
      {},
      { ...configuration.memory, extensionKb: unless(0, hardware?.get("Pcd").number("ExtenMemSize")) },
    ),
    files: unless(
      [],
      files.map(({ file }) => file),
    ),
    build: unless({}, { ...(hardware && readBuildOptions(hardware, losses)), encoding: source.encoding }),
    online: hardware && readOnlineSettings(hardware, losses),
  };
  const build = hardware?.get("MediaAssignment").at ?? at;
  if (draft.build?.timeBaseMs !== undefined && files.some(({ file }) => isPageFile(file))) {
    const message = `PG5 converts the times of some FBoxes to a time base of ${draft.build.timeBaseMs} ms. Ours count in the time base`;
    losses.add(build, message);
  }
  const places = {
    device: at,
    files: files.map((file) => file.at),
    build,
    configuration: objects?.[0]?.properties.at ?? hardware?.at ?? at,
  };
  return { device: salvage(deviceSchema, draft, at, losses), places };
}

function isPageFile(file: ListedFile["file"]): boolean {
  return typeof file === "string" ? /\.fup$/i.test(file) : file.linked !== false && isPageFile(file.path);
}

/** The file named after the device or, since devices get renamed, the only one of its kind. */
function companionFile(
  { place, losses }: Pg5Source,
  folder: string,
  stems: readonly string[],
  extension: string,
): string {
  const names = filesIn(place.fileSystem, place.paths.resolve(folder).path);
  const ofKind = names.filter((name) => name.toLowerCase().endsWith(extension));
  const [named] = stems.flatMap((stem) => ofKind.filter((name) => stemOf(name).toLowerCase() === stem.toLowerCase()));
  const [only] = ofKind.length === 1 && names.filter((name) => /\.saia5pc$/i.test(name)).length <= 1 ? ofKind : [];
  if (!named && only)
    losses.add(
      { file: posix.join(place.folder, folder, only), line: 1, column: 1 },
      `There is no ${stems[0]}${extension}, so this file is read in its place`,
    );
  return named ?? only ?? `${stems[0]}${extension}`;
}

interface ListedFile {
  readonly file: string | ProgramFile;
  readonly at: Position;
}

function readFileList(main: Sections, source: Pg5Source, folder: string): ListedFile[] {
  const { losses } = source;
  const sections = main.numbered("File");
  const stated = main.get("Device").number("NumberOfFiles") ?? sections.length;
  if (stated !== sections.length)
    losses.add(
      main.get("Device").placeOf("NumberOfFiles"),
      `The device states ${stated} files but lists ${sections.length}, which are taken`,
    );
  return sections.flatMap((section) => {
    const linked = section.flag("Linked") ?? true;
    const description = section.text("Description");
    const at = section.placeOf("Name");
    const path = relocate(withSlashes(section.text("Name") ?? ""), source, folder, at);
    if (path === "") {
      losses.add(at, "This file has no name, so it is left out");
      return [];
    }
    if (linked && !BUILT_FILES.test(path))
      losses.add(at, `Only PG5 can build ${path}, so it is not linked, and any symbols or code from it are missing`);
    const isBuilt = linked && BUILT_FILES.test(path);
    return [{ file: isBuilt && !description ? path : { path, linked: unless(true, isBuilt), description }, at }];
  });
}

/** An absolute path is that of the PC on which the project was made. The file is sought with ever less of its front. */
function relocate(path: string, { place, losses }: Pg5Source, folder: string, at: Position): string {
  if (!/^(?:[a-z]:\/|\/\/)/i.test(path) || path.includes("/../")) return path;
  const parts = path.split("/").filter(Boolean).slice(1);
  const tails = parts.map((_, index) => parts.slice(index).join("/"));
  const found = tails.reduce<ResolvedPath | undefined>(
    (file, tail) => file ?? place.paths.findFile(tail, [".", folder]),
    undefined,
  );
  if (!found) return path;
  losses.add(at, `${path} is a path of another PC, so the project's ${found.name} is taken`);
  return posix.relative(`/${folder}`, `/${found.name}`);
}

function guessFileList({ place, losses }: Pg5Source, folder: string, at: Position): ListedFile[] {
  // PG5 starts the names of the files that it generates with an underscore.
  const sources = filesIn(place.fileSystem, place.paths.resolve(folder).path).filter((name) =>
    /^[^_~].*\.(src|fup|sfc|sy5)$/i.test(name),
  );
  if (sources.length > 0)
    losses.add(at, `No .saia5pc lists the program's files, so these are linked: ${sources.join(", ")}`);
  return sources.map((file) => ({ file, at }));
}
