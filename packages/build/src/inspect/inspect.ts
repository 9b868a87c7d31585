import { type Diagnostic, hasErrors, PcdError } from "@pcd-sdk/core";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { summarizeProgram } from "@pcd-sdk/isa";
import type { OpenProjectOptions } from "@pcd-sdk/model";
import { checkProjectOptions, requirePath } from "../arguments.ts";
import { attempt, wholeFile } from "../findings.ts";
import { isProject, openWith, refuseNearMiss } from "../project/find-project.ts";
import { isProgramFile, readProgramFile } from "../project/open-program.ts";
import { listFolder } from "../project/plan.ts";
import { findSourceKind, SOURCE_EXTENSIONS, type SourceKind } from "../sources/compile.ts";
import type { CompilerOptions } from "../sources/options.ts";
import {
  type Inspected,
  type Inspector,
  inspectBackup,
  inspectFupla,
  inspectGraftec,
  inspectIl,
  inspectMap,
  inspectSymbols,
} from "./source-files.ts";
import type { InspectPathResult } from "./types.ts";

/** Options of {@link inspectPath}. */
export interface InspectPathOptions extends OpenProjectOptions, Pick<CompilerOptions, "fboxes"> {}

const BY_EXTENSION: ReadonlyMap<string, Inspector> = new Map([
  [".sy5", inspectSymbols],
  [".map", inspectMap],
  [".inc", inspectIl],
  [".zip", inspectBackup],
]);
const BY_KIND: Readonly<Record<SourceKind, Inspector>> = {
  il: inspectIl,
  fupla: inspectFupla,
  graftec: inspectGraftec,
  symbols: inspectSymbols,
};

/** Says what a project, a folder, or a file in any format that the SDK reads holds. It builds nothing. */
export function inspectPath(path: string, options: InspectPathOptions = {}): InspectPathResult {
  checkProjectOptions(options);
  const given = requirePath(path);
  const failures: Diagnostic[] = [];
  const { inspection, diagnostics = failures } =
    attempt(wholeFile(given), failures, () => inspect(given, options)) ?? {};
  return inspection && !hasErrors(diagnostics) ? { ok: true, inspection, diagnostics } : { ok: false, diagnostics };
}

function inspect(path: string, options: InspectPathOptions): Inspected {
  const { fileSystem = nodeFileSystem } = options;
  if (isProject(path, fileSystem)) {
    const opened = openWith(path, options);
    const inspection = opened.ok
      ? ({ kind: "project", format: opened.format, project: opened.project } as const)
      : undefined;
    return { inspection, diagnostics: opened.diagnostics };
  }
  if (fileSystem.kindOf(path) === "folder") {
    const files = listFolder(path, fileSystem).names;
    if (files.length > 0) return { inspection: { kind: "folder", files }, diagnostics: [] };
    refuseNearMiss(path, fileSystem);
    throw new PcdError("build/no-sources", `${path} holds no project and no program file`);
  }
  if (isProgramFile(path)) return inspectProgram(path, options);
  const bytes = fileSystem.readFile(path);
  refuseNearMiss(path, fileSystem);
  return findInspector(path)(bytes, path, options);
}

function inspectProgram(path: string, { fileSystem = nodeFileSystem, encoding }: InspectPathOptions): Inspected {
  const found: Diagnostic[] = [];
  const program = readProgramFile(path, fileSystem, found, encoding);
  return {
    inspection: program && { kind: "program", ...summarizeProgram(program), omissions: program.omissions ?? [] },
    diagnostics: found.filter(({ code }) => code !== "build/program-incomplete"),
  };
}

function findInspector(path: string): Inspector {
  const kind = findSourceKind(path);
  const inspector = BY_EXTENSION.get(path.slice(path.lastIndexOf(".")).toLowerCase()) ?? (kind && BY_KIND[kind]);
  if (inspector) return inspector;
  const known = [...SOURCE_EXTENSIONS, ".inc", ".pcdimg", ".pcd", ".pcx", ".saiasd5", ".zip"].join(", ");
  throw new PcdError("build/unknown-file-type", `${path} is not a project file, and ends in none of ${known}`);
}
