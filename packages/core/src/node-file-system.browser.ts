import { PcdError } from "./error.ts";
import type { FileSystem } from "./file-system.ts";

function refuse(path: string): never {
  const advice = "Give the option fileSystem, such as createMemoryFileSystem(files)";
  throw new PcdError("core/file-access", `Cannot reach ${path}: a browser has no disk. ${advice}`);
}

export const nodeFileSystem: FileSystem = {
  kindOf: refuse,
  readFile: refuse,
  writeFile: refuse,
  removeFile: refuse,
  readFolder: refuse,
  realPath: refuse,
};
