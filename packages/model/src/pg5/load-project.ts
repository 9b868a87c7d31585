import { type Encoding, isPcdError, type JsonPath, type Position } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import type { Catalog } from "@pcd-sdk/device-catalog";
import { type Entry, findDeviceStem, PG5_DEVICE_FILES, stemOf } from "../disk/find-entry.ts";
import type { LoadedProject, ProjectPlace } from "../disk/opened-project.ts";
import { withSlashes } from "../disk/path-resolver.ts";
import { projectSchema } from "../schema/project.ts";
import { FORMAT_VERSION, type Project } from "../types/project.ts";
import { type ReadDevice, readDevice } from "./read/device.ts";
import { salvage } from "./read/salvage.ts";
import { type Losses, type Sections, type Settings, unless } from "./read/settings.ts";
import { Pg5Source, safeName } from "./read/source.ts";

/** Reads a PG5 project, or one PG5 device as a project of its own. */
export function loadPg5Project(
  place: ProjectPlace,
  entry: Entry,
  options: { catalog: Catalog; encoding?: Encoding },
): LoadedProject {
  const source = new Pg5Source(place, options.catalog, options.encoding);
  const file = entry.kind === "pg5-device" ? undefined : source.readIni(entry.file, ".", /^(project|cpu\d+)$/);
  const read =
    entry.kind === "pg5-device" ? [readDevice(source, entry.deviceFolder, entry.stem)] : readDevices(source, file);
  const at = file?.at ?? read[0]?.places.device ?? { file: place.folder, line: 1, column: 1 };
  const draft: Project = {
    formatVersion: FORMAT_VERSION,
    name: safeName(
      file?.get("Project").text("Name") ??
        (entry.kind === "pg5-device" ? (read[0]?.device.name ?? "") : stemOf(entry.file)),
    ),
    description: file?.get("Project").text("Description"),
    commonFiles: file && unless([], readCommonFiles(file, source.losses)),
    devices: read.map(({ device }) => device),
  };
  const libraries = file?.get("LibraryFiles");
  if (libraries?.number("NumberOfLibs"))
    source.losses.add(
      libraries.at,
      "The choice of PG5 libraries is left out: give their include folders as library paths",
    );
  const project = salvage(projectSchema, draft, at, source.losses);
  const locate = (path: JsonPath): Position =>
    placeIn(path[0] === "devices" ? read[Number(path[1])] : undefined, path.slice(2)) ?? at;
  return {
    project,
    format: "pg5",
    projectFiles: source.projectFiles,
    catalog: source.types.catalog,
    locate,
    diagnostics: source.losses.diagnostics,
  };
}

function placeIn(read: ReadDevice | undefined, [field, index]: JsonPath): Position | undefined {
  if (field === "files") return read?.places.files[Number(index)];
  if (field === "build") return read?.places.build;
  return field === undefined || field === "name" ? read?.places.device : read?.places.configuration;
}

function readDevices(source: Pg5Source, file: Sections | undefined): ReadDevice[] {
  const sections = [...(file?.numbered("CPU") ?? []), ...(file?.numbered("Device") ?? [])];
  if (file && sections.length === 0) return readUnlistedDevices(source, file.at);
  const stated = file?.get("Project").number("NumberOfCpus") ?? sections.length;
  if (file && stated !== sections.length)
    source.losses.add(
      file.get("Project").placeOf("NumberOfCpus"),
      `The project states ${stated} devices but lists ${sections.length}, which are taken`,
    );
  return sections.flatMap((section) => {
    try {
      return readListedDevice(source, section);
    } catch (error) {
      if (!isPcdError(error)) throw error;
      source.losses.add(section.placeOf("Path"), `This device is left out: ${error.message}`);
      return [];
    }
  });
}

/** Another version of PG5 may list its devices in a way that we do not know. */
function readUnlistedDevices(source: Pg5Source, at: Position): ReadDevice[] {
  const { fileSystem, paths } = source.place;
  const folders = fileSystem.readFolder(paths.resolve(".").path).map(({ name }) => name);
  const devices = folders.filter((name) => paths.resolve(`${name}.saia5pc`, name).kind === "file");
  if (devices.length > 0)
    source.losses.add(at, `The project lists no devices, so these folders are taken: ${devices.join(", ")}`);
  return devices.map((name) => readDevice(source, name, name));
}

function readListedDevice(source: Pg5Source, section: Settings): ReadDevice[] {
  const written = withSlashes(section.text("Path") ?? "");
  const namesFile = PG5_DEVICE_FILES.some((pattern) => pattern.test(written));
  const listed = namesFile ? posix.dirname(written) : written;
  // An absolute path is that of the PC on which the project was made.
  const folder = source.place.paths.resolveOutput(/^(?:[a-z]:|\/)/i.test(listed) ? posix.basename(listed) : listed);
  const stem =
    folder.kind === "folder"
      ? findDeviceStem(source.place.fileSystem, folder.path, namesFile ? posix.basename(written) : undefined)
      : undefined;
  if (stem !== undefined) return [readDevice(source, folder.name, stem)];
  source.losses.add(
    section.placeOf("Path"),
    `This device is left out: there is no folder "${listed}" with a PG5 device`,
  );
  return [];
}

function readCommonFiles(file: Sections, losses: Losses): string[] {
  const list = file.get("CommonFiles");
  const stated = list.number("NumberOfFiles");
  const inSections = [...file.numbered("CommonFile"), ...file.numbered("File")].map((section) => section.text("Name"));
  const inKeys = list.rest().map(([key, { value }]) => (/^(?:file|name)/.test(key) ? value : undefined));
  const names = [...inSections, ...inKeys].flatMap((name) => (name ? [withSlashes(name)] : []));
  if (stated !== undefined && stated > names.length)
    losses.add(list.at, `The project states ${stated} common files, of which ${names.length} were found`);
  return names;
}
