import { readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { Options } from "tsup";
import ts from "typescript";
import { filesBelow, ROOT } from "./workspace.ts";

/**
 * Writes a declaration file into `folder` for each source that the entries reach, and returns what tsup needs to bundle
 * them. From the sources, tsup takes several times the time and memory.
 */
export function emitDeclarations(entries: Record<string, string>, folder: string): Pick<Options, "entry" | "tsconfig"> {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const emit = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const program = ts.createProgram(Object.values(entries), { ...options, ...emit, rootDir: ROOT, outDir: folder });
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

  const declarationOf = (source: string): string =>
    join(folder, relative(ROOT, resolve(ROOT, source))).replace(/\.ts$/, ".d.ts");
  const paths = Object.entries(options.paths ?? {}).map(([name, files]) => [name, files.map(declarationOf)]);
  const tsconfig = join(folder, "tsconfig.json");
  const compilerOptions = { paths: Object.fromEntries(paths) };
  writeFileSync(tsconfig, JSON.stringify({ extends: join(ROOT, "tsconfig.base.json"), compilerOptions }));
  const entry = Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, declarationOf(source)]));
  return { entry, tsconfig };
}

const NOT_FOR_USERS =
  "@deprecated It serves the SDK's own packages. It keeps working, but applications should not need it.";

/**
 * Makes editors offer last what is marked `@internal`, and the values of a subpath `internal`. TypeScript does that only
 * for `@deprecated`, which in the sources would strike through every use by our own packages.
 */
export function demoteInternals(dist: string): void {
  const files = filesBelow(dist, /\.d\.c?ts$/);
  const names = files
    .filter((file) => /\binternal\.d\.ts$/.test(file))
    .flatMap((file) => readFileSync(file, "utf8").match(/^export \{.*\}/gm) ?? [])
    .flatMap((list) => list.match(/\w+(?=,| \})/g) ?? []);
  for (const file of files) {
    const text = readFileSync(file, "utf8").replace(/^declare \w+ ([\w$]+)/gm, (head, name) =>
      names.includes(name) ? `/** @internal */\n${head}` : head,
    );
    writeFileSync(file, text.replaceAll("@internal", NOT_FOR_USERS));
  }
}
