// Checks that the manual teaches nothing marked `@internal`, and that an editor offers just those exports last.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";
import { readExports } from "./exports.ts";
import { conclude, filesBelow, ROOT, SCOPE } from "./workspace.ts";

const exports = readExports().exports.map(({ specifier, name, symbol }) => ({
  specifier,
  name,
  isInternal:
    (specifier.endsWith("/internal") && (symbol.flags & ts.SymbolFlags.Value) !== 0) ||
    symbol.getJsDocTags().some((tag) => tag.name === "internal"),
}));
const internals = exports.filter(({ isInternal }) => isInternal);
const problems: string[] = [];

const taught = ["docs", "examples"].flatMap((folder) => filesBelow(join(ROOT, folder), /\.(md|ts)$/));
for (const file of [join(ROOT, "README.md"), ...taught].filter(
  (path) => !/(architecture|contributing)\.md$/.test(path),
)) {
  const text = readFileSync(file, "utf8");
  for (const { name } of internals.filter(({ name }) => new RegExp(`(\`|import \\{[^}]*\\b)${name}\\b`).test(text))) {
    problems.push(`${relative(ROOT, file)} teaches ${name}, which is marked @internal`);
  }
}

/** A user's file for each entry point, with the cursor between the braces. It sees the built declarations. */
const userFileOf = (specifier: string): string =>
  join(ROOT, "packages", specifier.slice(SCOPE.length).replace(/\/|$/, "/user-")).concat(".ts");
const BEFORE_CURSOR = "import {";
const files = new Map(
  exports.map(({ specifier }) => [userFileOf(specifier), `${BEFORE_CURSOR}} from "${specifier}";`]),
);
const readFile = (file: string): string | undefined => files.get(file) ?? ts.sys.readFile(file);
const editor = ts.createLanguageService({
  ...ts.sys,
  readFile,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, types: [] }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [...files.keys()],
  getScriptVersion: () => "1",
  getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(readFile(file) ?? ""),
});
const offers = new Map(
  [...files.keys()].map((file) => [file, editor.getCompletionsAtPosition(file, BEFORE_CURSOR.length, {})?.entries]),
);
for (const { specifier, name, isInternal } of exports) {
  const offer = offers.get(userFileOf(specifier))?.find((entry) => entry.name === name);
  const isLast = offer?.sortText.startsWith("z");
  if (!offer) problems.push(`The built types of ${specifier} lack ${name}: run npm run build`);
  else if (isLast !== isInternal)
    problems.push(`An editor offers ${name} of ${specifier} ${isLast ? "last" : "too early"}`);
}
conclude(problems, `internals: editors offer ${internals.length} of ${exports.length} exports last`);
