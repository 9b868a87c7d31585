import { createDiagnostic, type Diagnostic, invalidArgument } from "@pcd-sdk/core";
import { findInclude } from "@pcd-sdk/il-assembler";
import { checkSourceOptions } from "../arguments.ts";
import { wholeFile } from "../findings.ts";
import { findSourceKind, SOURCE_EXTENSIONS, type Source } from "./compile.ts";
import { linkTranslations } from "./link-translations.ts";
import type { BuildOptions, BuildResult, SourceFiles } from "./options.ts";
import { translateSources } from "./translate.ts";

const ADVICE = `A program file ends in ${SOURCE_EXTENSIONS.join(", ")}.`;

/**
 * Builds a program from files in memory. The extension picks the compiler; an `.inc` is only included.
 *
 * @example
 * ```ts
 * import { buildSources } from "@pcd-sdk/build";
 *
 * const result = buildSources({ "main.src": "COB 0\n 0\n STH I 0\n OUT O 32\nECOB" });
 * console.log(result.ok ? result.program.code.length : result.diagnostics);
 * ```
 */
export function buildSources(files: SourceFiles, options: BuildOptions = {}): BuildResult {
  const byName = indexFiles(files);
  checkSourceOptions(options);
  const included = new Set<string>();
  const readInclude = (path: string, includedFrom: string): Source | undefined => {
    const fileName = findInclude(byName.keys(), path, includedFrom);
    if (fileName === undefined) return undefined;
    included.add(fileName);
    return byName.get(fileName);
  };
  const sources = [...byName.values()].filter(({ fileName }) => findSourceKind(fileName));
  const translations = translateSources(sources, { ...options, readInclude });
  const unused = [...byName.keys()].filter((name) => !findSourceKind(name) && !included.has(name));
  const problems = checkFileTypes(unused, sources.length);
  if (problems.length === 0) return linkTranslations(translations, options);
  return { ok: false, diagnostics: [...problems, ...translations.flatMap(({ diagnostics }) => diagnostics)] };
}

function indexFiles(files: SourceFiles): Map<string, Source> {
  if (Object.prototype.toString.call(files) !== "[object Object]") {
    throw invalidArgument('files must be an object from file names to contents, such as { "main.src": text }');
  }
  return new Map(
    Object.entries(files).map(([fileName, content]) => {
      if (typeof content === "string" || content instanceof Uint8Array) return [fileName, { fileName, content }];
      // Bytes from another frame of a page have that frame's Uint8Array.
      if (Object.prototype.toString.call(content) === "[object Uint8Array]")
        return [fileName, { fileName, content: new Uint8Array(content) }];
      throw invalidArgument(`The content of ${fileName} must be a string or a Uint8Array`);
    }),
  );
}

/** `unused` are the files that no compiler takes and no source includes. */
export function checkFileTypes(unused: readonly string[], sourceCount: number, folder = ""): Diagnostic[] {
  const unknown = unused
    .filter((name) => !/\.inc$/i.test(name))
    .map((name) =>
      createDiagnostic("build/unknown-file-type", `No compiler takes ${name}`, wholeFile(name), { advice: ADVICE }),
    );
  if (unknown.length > 0 || sourceCount > 0) return unknown;
  return [
    createDiagnostic("build/no-sources", "There is no program file to build", wholeFile(unused[0] ?? folder), {
      advice: ADVICE,
    }),
  ];
}
