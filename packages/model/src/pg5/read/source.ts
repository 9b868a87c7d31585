import { decodeText, type Encoding, hasErrors, PcdError } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import type { Catalog } from "@pcd-sdk/device-catalog";
import type { ProjectPlace } from "../../disk/opened-project.ts";
import { HardwareTypes } from "./hardware-types.ts";
import { readIniSections } from "./ini.ts";
import { Losses, type Sections } from "./settings.ts";

/** A device with four modules takes under 100 KB. */
const LARGEST_FILE = 32 * 2 ** 20;

/** The files of one PG5 project while they are read. */
export class Pg5Source {
  readonly losses: Losses = new Losses();
  readonly projectFiles: string[] = [];
  readonly place: ProjectPlace;
  readonly types: HardwareTypes;
  readonly encoding: Encoding | undefined;

  constructor(place: ProjectPlace, catalog: Catalog, encoding: Encoding | undefined) {
    this.place = place;
    this.types = new HardwareTypes(catalog, this.losses);
    this.encoding = encoding;
  }

  /** Undefined if the file is not there. `file` is its name for diagnostics. */
  readText(written: string, from?: string): { text: string; file: string } | undefined {
    const { path, name, kind } = this.place.paths.resolve(written, from);
    if (kind !== "file") return undefined;
    const file = posix.join(this.place.folder, name);
    const bytes = this.place.fileSystem.readFile(path);
    if (bytes.length > LARGEST_FILE) throw new PcdError("core/file-too-large", `${file} is larger than 32 MB`);
    const { text, diagnostics } = decodeText(bytes, file, { encoding: this.encoding });
    this.losses.diagnostics.push(...diagnostics);
    this.projectFiles.push(name);
    return { text: hasErrors(diagnostics) ? "" : text, file };
  }

  /** Throws `model/damaged-pg5-file` if the file lacks the section that marks its kind. */
  readIni(written: string, from: string, mark?: RegExp): Sections | undefined {
    const read = this.readText(written, from);
    const sections = read && readIniSections(read.text, read.file, this.losses);
    if (!sections || !mark || hasErrors(this.losses.diagnostics) || sections.all.some(({ name }) => mark.test(name)))
      return sections;
    throw new PcdError(
      "model/damaged-pg5-file",
      `${read.file} has none of the sections that PG5 writes to such a file`,
    );
  }
}

/** A name as the model allows it. */
export function safeName(name: string): string {
  return (
    name
      .replace(/[\p{Cc}\\/:*?"<>|]/gu, "_")
      .slice(0, 120)
      .replace(/^[ .]+|[ .]+$/g, "") || "Unnamed"
  );
}
