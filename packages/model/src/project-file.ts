import { type Diagnostic, type Locate, PcdError, readJson } from "@pcd-sdk/core";
import { type Finding, toDiagnostic } from "./finding.ts";
import { projectSchema } from "./schema/project.ts";
import { requireValid, validate } from "./schema/validate.ts";
import { FORMAT_VERSION, PROJECT_FILE, type Project } from "./types/project.ts";

/** What {@link readProject} finds in a file. */
export interface ReadProjectResult {
  /** Absent if the file breaks the format. */
  readonly project?: Project;
  /** Gives `checkProject` the line and column of each value. */
  readonly locate: Locate;
  readonly diagnostics: readonly Diagnostic[];
}

/** Reads the text of a `pcd.project.json` and checks its format. `checkProject` then checks its sense. */
export function readProject(content: string | Uint8Array, fileName: string = PROJECT_FILE): ReadProjectResult {
  if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
    throw new PcdError("core/invalid-argument", "readProject takes the content of a file, as a string or bytes");
  }
  const { value, locate, diagnostics } = readJson(content, fileName);
  if (value === undefined) return { locate, diagnostics };
  const newer = findNewerFormat(value);
  const { value: project, findings } = newer ? { value: undefined, findings: [newer] } : validate(projectSchema, value);
  return {
    ...(project && { project }),
    locate,
    diagnostics: [...diagnostics, ...findings.map((finding) => toDiagnostic(finding, locate))],
  };
}

/** The text of a `pcd.project.json`. Equal projects give equal text, whatever the order of their fields. */
export function writeProject(project: Project): string {
  return `${JSON.stringify(requireValid(projectSchema, project), undefined, 2)}\n`;
}

function findNewerFormat(value: unknown): Finding | undefined {
  const version =
    typeof value === "object" && value !== null && "formatVersion" in value ? value.formatVersion : undefined;
  if (typeof version !== "number" || version <= FORMAT_VERSION) return undefined;
  const message = `The project has format version ${version}, but this SDK reads version ${FORMAT_VERSION}: update the SDK`;
  return { code: "model/newer-format", path: ["formatVersion"], message };
}
