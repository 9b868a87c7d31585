import { createDiagnostic, type Diagnostic, isPcdError, PcdError, type Position } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import { findInclude } from "@pcd-sdk/il-assembler";
import type { ResolvedPath } from "@pcd-sdk/model";
import { attempt } from "../findings.ts";
import { findSourceKind } from "../sources/compile.ts";
import type { Plan, Target } from "./plan.ts";
import type { ProjectSource } from "./types.ts";

const PROJECT_FOLDER = /^<\$ProjDir>[\\/]*/i;
/** A folder of the PC on which a source was written, such as `C:\` or `<$LibsDir>\`. */
const FOREIGN_FOLDER = /^(<\$\w+>|[a-z]:)[\\/]*/i;

/** Reads the files of one target, inside the project and its library paths, and knows where each came from. */
export class SourceReader {
  readonly #plan: Plan;
  readonly #target: Target;
  readonly #byPath = new Map<string, ProjectSource>();
  readonly #pathByName = new Map<string, string>();
  readonly #listed = new Set<string>();
  /** The file that each `$INCLUDE` has led to. */
  readonly #included = new Map<string, string>();

  constructor(plan: Plan, target: Target) {
    this.#plan = plan;
    this.#target = target;
  }

  /** Every file that has been read. */
  get sources(): ProjectSource[] {
    return [...this.#byPath.values()];
  }

  /** The listed files that no compiler takes and no source has included. */
  get unused(): ProjectSource[] {
    const included = new Set(this.#included.values());
    return this.sources.filter(({ fileName, kind }) => !kind && !included.has(fileName));
  }

  /** The files that the target lists and a compiler takes. One that cannot be read joins `diagnostics`. */
  readListed(diagnostics: Diagnostic[]): ProjectSource[] {
    return this.#target.files.flatMap(({ path, at, missing }) => {
      const source = attempt(at, diagnostics, () => this.#readListed(path, missing));
      if (!source) return [];
      const isRepeated = this.#listed.has(source.fileName);
      if (isRepeated) diagnostics.push(createDiagnostic("build/repeated-file", `${path} is linked only once`, at));
      this.#listed.add(source.fileName);
      return source.kind && !isRepeated ? [source] : [];
    });
  }

  /** For the assembler. */
  readonly readInclude = (written: string, includedFrom: string): ProjectSource | undefined => {
    const found = this.#findOnDisk(written, includedFrom) ?? this.#findListed(written, includedFrom);
    if (found) this.#included.set(`${includedFrom}\n${written}`, found.fileName);
    return found;
  };

  /** The name of the file that this `$INCLUDE` has led to, if it was followed. */
  includedAs(written: string, includedFrom: string): string | undefined {
    return this.#included.get(`${includedFrom}\n${written}`);
  }

  /** The same place, with a path that works from the current folder. */
  show<Place extends Position>(place: Place): Place {
    return { ...place, file: this.#byName(place.file)?.path ?? place.file };
  }

  #readListed(path: string, missing: string | undefined): ProjectSource {
    const file = this.#plan.paths.resolve(path, this.#target.folder);
    if (file.kind !== "file") throw new PcdError("model/file-missing", missing ?? `There is no file ${file.name}`);
    return this.#read(file, true);
  }

  #findOnDisk(written: string, includedFrom: string): ProjectSource | undefined {
    const { paths, includeFolders } = this.#plan;
    const includer = this.#pathByName.get(includedFrom);
    const own = [...(includer === undefined ? [] : [posix.dirname(includer)]), this.#target.folder, "."];
    const file = FOREIGN_FOLDER.test(written)
      ? this.#findForeign(written)
      : paths.findFile(written, [...own, ...includeFolders]);
    return file && this.#read(file, false);
  }

  /** Such a path is sought below the project and each library folder, with ever less of its front. */
  #findForeign(written: string): ResolvedPath | undefined {
    const { paths, includeFolders } = this.#plan;
    const rest = written.replace(FOREIGN_FOLDER, "");
    const exact = PROJECT_FOLDER.test(written) ? paths.findFile(rest, ["."]) : this.#findAbsolute(written);
    const parts = rest.split(/[\\/]/);
    const tails = parts.map((_, index) => parts.slice(index).join("/"));
    return tails.reduce((found, tail) => found ?? paths.findFile(tail, includeFolders), exact);
  }

  #findAbsolute(written: string): ResolvedPath | undefined {
    try {
      return this.#plan.paths.findFile(written, ["."]);
    } catch (error) {
      if (isPcdError(error, "model/path-outside")) return undefined;
      throw error;
    }
  }

  #findListed(written: string, includedFrom: string): ProjectSource | undefined {
    const name = findInclude(this.#listed, written, includedFrom);
    return name === undefined ? undefined : this.#byName(name);
  }

  #byName(fileName: string): ProjectSource | undefined {
    return this.#byPath.get(this.#pathByName.get(fileName) ?? "");
  }

  #read({ path, name }: ResolvedPath, isListed: boolean): ProjectSource {
    const known = this.#byPath.get(path);
    if (known) return known;
    const { folder, fileSystem } = this.#plan;
    let fileName = name;
    // Two library paths may each hold a file of this name.
    for (let copy = 2; this.#pathByName.has(fileName); copy++) fileName = `${name} (${copy})`;
    const source = {
      fileName,
      path: name.startsWith("library:") ? path : posix.join(folder, name),
      kind: isListed ? findSourceKind(name) : undefined,
      content: fileSystem.readFile(path),
    };
    this.#byPath.set(path, source);
    this.#pathByName.set(fileName, path);
    return source;
  }
}
