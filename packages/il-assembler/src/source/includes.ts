import { decodeText, hasErrors, isPcdError } from "@pcd-sdk/core";
import { type AssembleOptions, checkArguments, type SourceFile } from "../options.ts";
import { Finding, type Reporter } from "../reporter.ts";
import type { Place, SourceLine } from "./line.ts";
import type { Reader } from "./reader.ts";

const SAIA_LIBRARY = /\.(lib|lix|srx|srl|obl|saialin)$|(^|[\\/])Libs[\\/](SF|Std|App|FB)[\\/]/i;

export const LIBRARY_ADVICE =
  "Saia's libraries come with PG5 and are not part of this SDK. Copy the library into the project or a library path.";

interface LoadedFile {
  readonly fileName: string;
  /** Undefined if the file is not text. */
  readonly text: string | undefined;
}

/** Opens the main file and those that it includes. Each is read and decoded once. */
export class Includes {
  /** After a missing include, unknown macros and system symbols need no message of their own. */
  isOneMissing = false;
  /** The file that each `$INCLUDE` has found. */
  readonly found: Map<SourceLine, string | undefined> = new Map();
  readonly #reader: Reader;
  readonly #reporter: Reporter;
  readonly #options: AssembleOptions;
  readonly #loaded = new Map<string, LoadedFile | undefined>();

  constructor(reader: Reader, reporter: Reporter, options: AssembleOptions) {
    this.#reader = reader;
    this.#reporter = reporter;
    this.#options = options;
  }

  openMain(file: SourceFile): void {
    this.#reader.openFile(file.fileName, this.#decode(file, 0).text ?? "");
  }

  exists(argument: string, place: Place): boolean {
    return this.#load(pathOf(argument, place), place) !== undefined;
  }

  include(argument: string, place: Place): void {
    const path = pathOf(argument, place);
    const file = this.#load(path, place);
    this.found.set(place.line, file?.fileName);
    if (file?.text !== undefined) this.#reader.openFile(file.fileName, file.text, place.line);
    else this.isOneMissing = true;
    if (file) return;
    const { length } = argument;
    if (!SAIA_LIBRARY.test(path)) {
      throw new Finding("il/include-not-found", `The file ${path} was not found`, place, { length });
    }
    const message = `The Saia library ${path.split(/[\\/]/).at(-1)} is not installed`;
    throw new Finding("il/missing-library", message, place, { length, advice: LIBRARY_ADVICE });
  }

  #load(path: string, place: Place): LoadedFile | undefined {
    const from = place.line.source.file;
    const key = `${from}\n${path}`;
    if (this.#loaded.has(key)) return this.#loaded.get(key);
    try {
      const file = this.#options.readInclude?.(path, from);
      if (file) checkArguments(file.content, file.fileName, {});
      this.#loaded.set(key, file && this.#decode(file, place.line.serial));
      return this.#loaded.get(key);
    } catch (error) {
      if (!isPcdError(error) || error.code === "core/invalid-argument" || error.code === "core/aborted") throw error;
      this.isOneMissing = true;
      throw new Finding("il/include-not-found", `The file ${path} cannot be included: ${error.message}`, place);
    }
  }

  #decode({ fileName, content }: SourceFile, serial: number): LoadedFile {
    const { encoding } = this.#options;
    const { text, diagnostics } = decodeText(content, fileName, encoding === undefined ? {} : { encoding });
    for (const diagnostic of diagnostics) this.#reporter.add(diagnostic, serial);
    return { fileName, text: hasErrors(diagnostics) ? undefined : text.replace(/\r\n?/g, "\n") };
  }
}

/** The path of `$INCLUDE` or `$IFEXIST`, without its quotes. */
export function writtenPath(argument: string): string {
  return (/^(".*"|'.*'|<[^$].*>)$/.test(argument) ? argument.slice(1, -1) : argument).trim();
}

function pathOf(argument: string, place: Place): string {
  const path = writtenPath(argument);
  if (path === "" || path.includes('"')) throw new Finding("il/syntax", "Expected a file name in quotes", place);
  return path;
}
