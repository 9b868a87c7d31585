import { posix } from "@pcd-sdk/core/internal";
import { nodeFileSystem } from "@pcd-sdk/core/node";
import { createProject, PROJECT_FILE, writeProject } from "@pcd-sdk/model";
import { checkProjectOptions, requirePath } from "../arguments.ts";
import { type WriteOptions, writeFiles } from "../write-files.ts";

/** Options of {@link initProject}. */
export interface InitProjectOptions extends WriteOptions {
  /** Default: the folder's name. */
  readonly name?: string;
}

const DEVICE = "Controller";
const LONGEST_NAME = 40;

const PROGRAM = `; A light that stays on for five seconds after a button is released.

Button      PEQU   I 0
Light       PEQU   O 16
Afterglow   EQU    T                   ; The linker chooses the address

            COB    0
                   0
            STH    Button
            LD     Afterglow
                   T#5s
            STH    Afterglow
            OUT    Light
            ECOB
`;

/** Writes a small project that builds and runs as it is, and returns the paths of its files. */
export function initProject(folder: string, options: InitProjectOptions = {}): string[] {
  checkProjectOptions(options);
  const { fileSystem = nodeFileSystem } = options;
  const target = requirePath(folder);
  const modules = [
    { slot: 0, type: "PCD3.E110" },
    { slot: 1, type: "PCD3.A400" },
  ];
  const project = createProject(options.name ?? nameAfter(fileSystem.realPath(target)), {
    devices: [{ name: DEVICE, cpu: "PCD3.M5540", station: 10, files: ["main.src"], modules }],
  });
  const files = new Map([
    [`${DEVICE}/main.src`, PROGRAM],
    [PROJECT_FILE, writeProject(project)],
  ]);
  return writeFiles(files, target, options);
}

function nameAfter(folder: string): string {
  const words = posix.basename(folder).match(/[\p{L}\d]+/gu) ?? [];
  return words.join("_").slice(0, LONGEST_NAME) || "Project";
}
