import type { FuplaSection } from "../model/source.ts";
import { type Entry, isListKey, parseEntry, parseInteger, quote, type Report } from "./sections.ts";

/** How one kind of value is spelled in a file. */
export interface Syntax<T> {
  /** Completes "… is not", in a diagnostic. */
  readonly expected: string;
  parse(text: string): T | undefined;
  format(value: T): string;
}

export const INTEGER: Syntax<number> = { expected: "a whole number", parse: parseInteger, format: String };

/** Reads the values of a section, and reports those that are malformed. As in any INI file, the first of a key counts. */
export class SectionReader {
  readonly entries: Entry[] = [];
  readonly #byKey = new Map<string, Entry>();
  readonly #strayLines: { text: string; line: number }[] = [];
  readonly #report: Report;

  constructor(section: FuplaSection | undefined, report: Report) {
    this.#report = report;
    section?.lines.forEach((text, index) => {
      const line = section.line + index;
      const entry = parseEntry(text, line);
      if (entry) this.entries.push(entry);
      if (entry && !this.#byKey.has(entry.key)) this.#byKey.set(entry.key, entry);
      if (!entry && !/^\s*(;|$)/.test(text)) this.#strayLines.push({ text, line });
    });
  }

  /** Reports each line that is no `key=value`, as an error where it may have been part of the program. */
  reportStrayLines(code: "fupla/damaged-line" | "fupla/stray-line"): this {
    for (const { text, line } of this.#strayLines) this.#report(code, `${quote(text)} is not a key=value line`, line);
    return this;
  }

  entry(key: string): Entry | undefined {
    return this.#byKey.get(key.toLowerCase());
  }

  text(key: string): string {
    return this.entry(key)?.value ?? "";
  }

  /** Undefined if the key is absent, empty or malformed. */
  value<T>(key: string, syntax: Syntax<T>): T | undefined {
    const entry = this.entry(key);
    return entry && entry.value.trim() !== "" ? this.#parse(entry, syntax) : undefined;
  }

  /** The well-formed values of the keys `<prefix>0`, `<prefix>1` and so on, in the order of the file. */
  list<T>(prefix: string, syntax: Syntax<T>): { value: T; line: number }[] {
    const lowerPrefix = prefix.toLowerCase();
    return this.entries.flatMap((entry) => {
      const value = isListKey(entry.key, lowerPrefix) ? this.#parse(entry, syntax) : undefined;
      return value === undefined ? [] : [{ value, line: entry.line }];
    });
  }

  #parse<T>(entry: Entry, syntax: Syntax<T>): T | undefined {
    const value = syntax.parse(entry.value);
    if (value === undefined) {
      this.#report("fupla/damaged-line", `${quote(entry.value)} is not ${syntax.expected}`, entry.line);
    }
    return value;
  }
}
