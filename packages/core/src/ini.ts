import { splitLines } from "./text.ts";

export interface IniEntry {
  /** Trimmed, in the letter case of the file. */
  readonly key: string;
  /** All that follows the first `=`, spaces included. */
  readonly value: string;
  readonly line: number;
}

export interface IniSection {
  readonly title: string;
  readonly line: number;
  readonly entries: readonly IniEntry[];
}

export interface IniFile {
  readonly sections: readonly IniSection[];
  /** The lines that are no `[title]`, no `key=value` of a section, no comment and not empty. */
  readonly strayLines: readonly number[];
}

/** Keeps the order of the file, and keys and sections that it repeats. */
export function parseIni(text: string): IniFile {
  const sections: (IniSection & { entries: IniEntry[] })[] = [];
  const strayLines: number[] = [];
  for (const [index, whole] of splitLines(text).entries()) {
    if (/^\s*(;|$)/.test(whole)) continue;
    const line = index + 1;
    const title = /^\s*\[([^\]]*)\]/.exec(whole)?.[1];
    const entry = parseIniEntry(whole, line);
    const section = sections.at(-1);
    if (title !== undefined) sections.push({ title: title.trim(), line, entries: [] });
    else if (section && entry?.key) section.entries.push(entry);
    else strayLines.push(line);
  }
  return { sections, strayLines };
}

export function parseIniEntry(text: string, line = 1): IniEntry | undefined {
  const equals = text.indexOf("=");
  return equals < 0 ? undefined : { key: text.slice(0, equals).trim(), value: text.slice(equals + 1), line };
}
