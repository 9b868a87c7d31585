import { checkOptions, type Diagnostic, type Locate } from "@pcd-sdk/core";
import type { CatalogOptions } from "@pcd-sdk/device-catalog";
import { findRepeats, NOWHERE, toDiagnostic } from "../finding.ts";
import { projectSchema } from "../schema/project.ts";
import { validate } from "../schema/validate.ts";
import type { Project } from "../types/project.ts";
import { checkDevice } from "./device.ts";
import { networkFindings } from "./network.ts";

/** Options of {@link checkProject}. */
export interface CheckProjectOptions extends CatalogOptions {
  /** From `readProject`. Default: every finding stands at 1:1, and its `path` says where it is. */
  readonly locate?: Locate;
}

/** Checks a project's format, hardware, ranges, channels and networks. It reads no file; `openProject` does. */
export function checkProject(project: Project, options: CheckProjectOptions = {}): Diagnostic[] {
  checkOptions(options, ["catalog", "locate"]);
  const { catalog, locate = NOWHERE } = options;
  const { findings } = validate(projectSchema, project);
  if (findings.length > 0) return findings.map((finding) => toDiagnostic(finding, locate));
  const repeats = (["devices", "libraries"] as const).flatMap((list) => {
    const names = (project[list] ?? []).map(({ name }, index) => ({
      key: name.toLowerCase(),
      name,
      path: [list, index, "name"],
    }));
    return findRepeats(names, "model/duplicate-name", ({ name }) => `${name} is listed twice`);
  });
  return [
    ...project.devices.flatMap((device, index) => checkDevice(device, ["devices", index], locate, { catalog })),
    ...[...repeats, ...networkFindings(project)].map((finding) => toDiagnostic(finding, locate)),
  ];
}
