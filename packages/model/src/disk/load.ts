import { posix } from "@pcd-sdk/core/internal";
import type { Catalog } from "@pcd-sdk/device-catalog";
import { readCatalog } from "@pcd-sdk/device-catalog/schema";
import { toDiagnostic } from "../finding.ts";
import { readProject } from "../project-file.ts";
import { attempt, requireFile } from "./file-checks.ts";
import type { LoadedProject, ProjectPlace } from "./opened-project.ts";

/** Reads a project in our own format, with its catalogue files. */
export function loadProject(place: ProjectPlace, fileName: string, builtIn: Catalog): LoadedProject {
  const { fileSystem, folder } = place;
  const read = readProject(fileSystem.readFile(requireFile(place, fileName).path), posix.join(folder, fileName));
  const diagnostics = [...read.diagnostics];
  const catalog = [...builtIn];
  const projectFiles = [fileName];
  const addCatalog = (written: string): void => {
    const { path, name } = requireFile(place, written);
    const own = readCatalog(fileSystem.readFile(path), posix.join(folder, name), { catalog });
    catalog.push(...own.entries);
    diagnostics.push(...own.diagnostics);
    projectFiles.push(name);
  };
  const failures = (read.project?.catalogs ?? []).flatMap((written, index) =>
    attempt(["catalogs", index], () => addCatalog(written)),
  );
  diagnostics.push(...failures.map((finding) => toDiagnostic(finding, read.locate)));
  return { ...read, format: "pcd", projectFiles, catalog, diagnostics };
}
