import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
export const SCOPE = "@pcd-sdk/";

/** A package imports only packages of lower floors. */
export const FLOORS: readonly (readonly string[])[] = [
  ["core"],
  ["isa", "symbols", "sbus", "device-catalog"],
  ["fupla", "il-assembler", "model"],
  ["linker", "vm", "graftec"],
  ["build"],
  ["online"],
  ["viewer"],
  ["cli"],
];

export interface Manifest {
  readonly name: string;
  readonly exports: Readonly<Record<string, unknown>>;
  /** Where TypeScript's `node10` resolution, which ignores `exports`, finds the types of the subpaths. */
  readonly typesVersions?: { readonly "*": Readonly<Record<string, readonly string[]>> };
  readonly bin?: Readonly<Record<string, string>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
}

export interface WorkspacePackage {
  readonly name: string;
  readonly folder: string;
  readonly floor: number;
  readonly manifest: Manifest;
  /** The files of `src` that users can import, without extension: `index` and each subpath. */
  readonly entries: readonly string[];
}

/** Whether a subpath of a manifest has a build of its own for browsers. */
export function hasBrowserBuild({ exports }: Manifest, subpath: string): boolean {
  return JSON.stringify(exports[subpath] ?? {}).includes('"browser"');
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** The packages, lowest floor first. */
export function workspacePackages(): WorkspacePackage[] {
  return readdirSync(join(ROOT, "packages"))
    .map((name) => {
      const folder = join(ROOT, "packages", name);
      const floor = FLOORS.findIndex((names) => names.includes(name));
      if (floor < 0) throw new Error(`packages/${name} has no floor in scripts/workspace.ts`);
      const manifest = readManifest(folder);
      const entries = Object.keys(manifest.exports)
        .filter((path) => !path.endsWith(".json"))
        .map((path) => (path === "." ? "index" : path.slice("./".length)));
      return { name, folder, floor, manifest, entries };
    })
    .sort((a, b) => a.floor - b.floor);
}

/** The files below `folder` whose name matches, sorted, without installed or built ones. */
export function filesBelow(folder: string, pattern: RegExp): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) return pattern.test(entry.name) ? [path] : [];
      return ["node_modules", "dist"].includes(entry.name) ? [] : filesBelow(path, pattern);
    })
    .sort();
}

/** Ends a check: prints its problems and fails, or says what held. */
export function conclude(problems: readonly string[], success: string): void {
  console.log(problems.length > 0 ? problems.join("\n") : success);
  if (problems.length > 0) process.exitCode = 1;
}
