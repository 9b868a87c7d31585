import { type FileSystem, type FolderEntry, isPcdError, type PcdError } from "@pcd-sdk/core";
import { isDeepEqual } from "@pcd-sdk/core/internal";

type Question = "kindOf" | "readFile" | "readFolder" | "realPath";
type Outcome = { readonly value: unknown } | { readonly error: PcdError };

interface Answer {
  readonly question: Question;
  readonly path: string;
  readonly outcome: Outcome;
}

/** Asks a file system each thing once. A build so sees one state of its files, and a watcher knows what it rests on. */
export class Snapshot implements FileSystem {
  readonly #inner: FileSystem;
  readonly #answers = new Map<string, Answer>();

  constructor(inner: FileSystem) {
    this.#inner = inner;
  }

  kindOf(path: string): FolderEntry["kind"] | undefined {
    return this.#recall("kindOf", path);
  }

  readFile(path: string): Uint8Array {
    return this.#recall("readFile", path);
  }

  readFolder(path: string): FolderEntry[] {
    return this.#recall("readFolder", path);
  }

  realPath(path: string): string {
    return this.#recall("realPath", path);
  }

  writeFile(path: string, content: string | Uint8Array): void {
    this.#inner.writeFile(path, content);
    this.#refreshAbove(path);
  }

  removeFile(path: string): void {
    this.#inner.removeFile(path);
    this.#refreshAbove(path);
  }

  /** Whether any answer would be another by now. */
  isStale(): boolean {
    const summary = (outcome: Outcome): unknown => ("error" in outcome ? outcome.error.message : outcome);
    return [...this.#answers.values()].some(
      ({ question, path, outcome }) => !isDeepEqual(summary(outcome), summary(this.#ask(question, path))),
    );
  }

  #recall<Asked extends Question>(question: Asked, path: string): ReturnType<FileSystem[Asked]> {
    const key = `${question} ${path}`;
    const answer = this.#answers.get(key) ?? { question, path, outcome: this.#ask(question, path) };
    this.#answers.set(key, answer);
    if ("error" in answer.outcome) throw answer.outcome.error;
    return answer.outcome.value as ReturnType<FileSystem[Asked]>;
  }

  #ask(question: Question, path: string): Outcome {
    try {
      return { value: this.#inner[question](path) };
    } catch (error) {
      if (isPcdError(error)) return { error };
      throw error;
    }
  }

  /** Our own writing is no change: it shows in the file, and in each folder above it. */
  #refreshAbove(written: string): void {
    const asFolder = (path: string): string => this.realPath(path).replace(/\/?$/, "/");
    const changed = asFolder(written);
    for (const [key, { question, path }] of [...this.#answers]) {
      if (question === "realPath" || !changed.startsWith(asFolder(path))) continue;
      this.#answers.set(key, { question, path, outcome: this.#ask(question, path) });
    }
  }
}
