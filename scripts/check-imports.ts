// Checks the import floors, that no files import each other in a circle, and that manifests match the imports.
import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";
import { INLINED } from "./inlined.ts";
import {
  conclude,
  filesBelow,
  type Manifest,
  ROOT,
  readManifest,
  SCOPE,
  type WorkspacePackage,
  workspacePackages,
} from "./workspace.ts";

const packages = workspacePackages();
const rootManifest = readManifest(ROOT);
const importedFiles = new Map<string, string[]>();
const problems: string[] = [];

function specifiersOf(file: string): string[] {
  const text = readFileSync(file, "utf8");
  const loadedLater = Array.from(text.matchAll(/createRequire\([^)]*\)\("([^"]+)"\)/g), ([, name]) => name ?? "");
  return [...ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName), ...loadedLater];
}

function checkSiblingImport(importer: WorkspacePackage, file: string, specifier: string): void {
  const [name, entry = "index"] = specifier.slice(SCOPE.length).split(/\/(.*)/);
  const sibling = packages.find((candidate) => candidate.name === name);
  const where = `${relative(ROOT, file)} imports ${specifier}`;
  if (!sibling?.entries.includes(entry)) problems.push(`${where}, which is not an entry point`);
  else if (sibling.floor >= importer.floor) problems.push(`${where}, which is not on a lower floor`);
}

/** Returns the names of the packages that the file imports. */
function checkFile(importer: WorkspacePackage, file: string): string[] {
  const specifiers = specifiersOf(file).filter((specifier) => !specifier.startsWith("node:"));
  const targets = specifiers.filter((name) => name.startsWith(".")).map((name) => resolve(dirname(file), name));
  importedFiles.set(file, targets);
  for (const target of targets.filter((path) => !path.startsWith(importer.folder + sep))) {
    problems.push(`${relative(ROOT, file)} reaches outside its package, to ${relative(ROOT, target)}`);
  }
  for (const specifier of specifiers.filter((name) => name.startsWith(SCOPE)))
    checkSiblingImport(importer, file, specifier);
  return specifiers.filter((name) => !name.startsWith(".")).map((name) => /^(@[^/]+\/)?[^/]+/.exec(name)?.[0] ?? name);
}

function importable({ dependencies, peerDependencies, devDependencies = {} }: Manifest): Record<string, string> {
  const inlined = Object.entries(devDependencies).filter(([name]) => INLINED.includes(name));
  return { ...dependencies, ...peerDependencies, ...Object.fromEntries(inlined) };
}

function checkManifest({ name, manifest, entries }: WorkspacePackage, used: ReadonlySet<string>): void {
  const declared = importable(manifest);
  const inRoot = importable(rootManifest);
  for (const dependency of used) {
    if (!(dependency in declared)) problems.push(`${name} imports ${dependency} without declaring it`);
  }
  for (const [dependency, version] of Object.entries(declared)) {
    if (!used.has(dependency)) problems.push(`${name} declares ${dependency} without importing it`);
    if (!dependency.startsWith(SCOPE) && inRoot[dependency] !== version) {
      problems.push(`The root package must repeat ${dependency}@${version} of ${name}`);
    }
  }
  for (const subpath of entries.map((entry) => (entry === "index" ? `./${name}` : `./${name}/${entry}`))) {
    if (!(subpath in rootManifest.exports)) problems.push(`The root package does not export ${subpath}`);
    if (!rootManifest.typesVersions?.["*"][subpath.slice("./".length)]) {
      problems.push(`The root package has no typesVersions entry for ${subpath}`);
    }
  }
}

function checkCircles(file: string, path: readonly string[], cleared: Set<string>): void {
  if (path.includes(file)) {
    const circle = [...path.slice(path.indexOf(file)), file].map((member) => relative(ROOT, member));
    problems.push(`Import circle: ${circle.join(" > ")}`);
  } else if (!cleared.has(file)) {
    for (const target of importedFiles.get(file) ?? []) checkCircles(target, [...path, file], cleared);
    cleared.add(file);
  }
}

for (const importer of packages) {
  const files = filesBelow(join(importer.folder, "src"), /\.ts$/);
  checkManifest(importer, new Set(files.flatMap((file) => checkFile(importer, file))));
}
const cleared = new Set<string>();
for (const file of importedFiles.keys()) checkCircles(file, [], cleared);
conclude(problems, `imports: ${importedFiles.size} files keep to their floors, with no circle`);
