import { checkOptions, createDiagnostic, type Diagnostic, hasErrors, isPcdError, PcdError } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { CATALOG } from "@pcd-sdk/device-catalog";
import { checkProject } from "../checks/project.ts";
import { toDiagnostic } from "../finding.ts";
import { loadPg5Project } from "../pg5/load-project.ts";
import { readProject, writeProject } from "../project-file.ts";
import { PROJECT_FILE, type Project } from "../types/project.ts";
import { fileFindings } from "./file-checks.ts";
import { findEntry } from "./find-entry.ts";
import { loadProject } from "./load.ts";
import type { FileSystemOptions, OpenProjectOptions, OpenProjectResult } from "./opened-project.ts";
import { createPathResolver, withSlashes } from "./path-resolver.ts";

/**
 * Opens and checks a project: a `pcd.project.json`, PG5's `.saia5pj`, `.saia5pc`, `.saiadev` or `.5hw`, or a folder with
 * one of them. Nothing is written. What the checks find in a PG5 project is only a warning, since PG5 accepted it.
 */
export function openProject(path: string, options: OpenProjectOptions = {}): OpenProjectResult {
  requirePath(path);
  checkOptions(options, {
    fileSystem: "object",
    libraryPaths: "string[]",
    catalog: "object[]",
    encoding: "string or number",
  });
  try {
    return open(path, options);
  } catch (error) {
    if (!isPcdError(error)) throw error;
    return {
      ok: false,
      diagnostics: [createDiagnostic(error.code, error.message, { file: path, line: 1, column: 1 })],
    };
  }
}

function open(
  path: string,
  { fileSystem = nodeFileSystem, libraryPaths = [], catalog = CATALOG, encoding }: OpenProjectOptions,
): OpenProjectResult {
  const entry = findEntry(fileSystem, path);
  const place = {
    folder: entry.folder,
    fileSystem,
    libraryPaths,
    paths: createPathResolver(fileSystem, entry.folder, libraryPaths),
  };
  const { project, ...loaded } =
    entry.kind === "pcd"
      ? loadProject(place, entry.file, catalog)
      : loadPg5Project(place, entry, { catalog, encoding });
  if (!project || hasErrors(loaded.diagnostics)) return { ok: false, diagnostics: loaded.diagnostics };
  const found = [
    ...checkProject(project, { catalog: loaded.catalog, locate: loaded.locate }),
    ...fileFindings(project, place).map((finding) => toDiagnostic(finding, loaded.locate)),
  ];
  const diagnostics = [...loaded.diagnostics, ...(loaded.format === "pg5" ? found.map(asWarning) : found)];
  return hasErrors(diagnostics) ? { ok: false, diagnostics } : { ok: true, project, ...place, ...loaded, diagnostics };
}

function asWarning(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, severity: "warning" };
}

/** Writes `pcd.project.json` into the folder, atomically, and returns its path. A file of a newer format is not replaced. */
export function saveProject(project: Project, folder: string, options: FileSystemOptions = {}): string {
  requirePath(folder);
  checkOptions(options, { fileSystem: "object" });
  const { fileSystem = nodeFileSystem } = options;
  const text = writeProject(project);
  const { path, name, kind } = createPathResolver(fileSystem, folder).resolveOutput(PROJECT_FILE);
  const shown = posix.join(withSlashes(folder), name);
  const newer =
    kind === "file" &&
    readProject(fileSystem.readFile(path), shown).diagnostics.find(({ code }) => code === "model/newer-format");
  if (newer) throw new PcdError("model/newer-format", newer.message);
  fileSystem.writeFile(path, text);
  return shown;
}

function requirePath(path: unknown): void {
  if (typeof path !== "string" || path === "")
    throw new PcdError("core/invalid-argument", "The path of a project must be a text");
}
