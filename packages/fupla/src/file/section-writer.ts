import { PcdError } from "@pcd-sdk/core";
import type { FuplaSection } from "../model/source.ts";
import type { Syntax } from "./section-reader.ts";
import { isListKey, parseEntry, quote } from "./sections.ts";

/** The keys of a section with their values in our own spelling. Undefined stands for an absent key. */
export type Fields = Readonly<Record<string, string | undefined>>;

export function invalidDocument(message: string): PcdError {
  return new PcdError("fupla/invalid-document", message);
}

/** Refuses a text that would spill out of its line, and be read back as something else. */
export function singleLine(text: string): string {
  if (/[\r\n\0]/.test(text)) throw invalidDocument(`${quote(text)} cannot be saved: it must be a single line`);
  return text;
}

/** Spells a value, and refuses one that would not be read back. */
export function spell<T>(syntax: Syntax<T>, value: T): string {
  const text = singleLine(syntax.format(value));
  if (syntax.parse(text) === undefined) throw invalidDocument(`${quote(text)} is not ${syntax.expected}`);
  return text;
}

/** Adds lines after the last one that is not blank. */
function appendLines(lines: readonly string[], added: readonly string[]): string[] {
  const end = lines.findLastIndex((line) => line.trim() !== "") + 1;
  return [...lines.slice(0, end), ...added, ...lines.slice(end)];
}

/** Applies the difference between two sets of fields to a section's lines. Every other line stays as it is. */
export function mergeFields(lines: readonly string[], before: Fields, after: Fields): string[] {
  const changed = new Map<string, string[]>();
  for (const key of Object.keys({ ...after, ...before })) {
    const value = after[key];
    if (value !== before[key])
      changed.set(key.toLowerCase(), value === undefined ? [] : [singleLine(`${key}=${value}`)]);
  }
  const unplaced = new Map(changed);
  const merged = lines.flatMap((line) => {
    const key = parseEntry(line, 0)?.key ?? "";
    if (!changed.has(key)) return [line];
    const replacement = unplaced.get(key) ?? [];
    unplaced.delete(key);
    return replacement;
  });
  return appendLines(merged, [...unplaced.values()].flat());
}

/** Puts `values` in the place of the numbered list `prefix`. */
export function replaceList(lines: readonly string[], prefix: string, values: readonly string[]): string[] {
  const isInList = (line: string): boolean => isListKey(parseEntry(line, 0)?.key ?? "", prefix.toLowerCase());
  const list = values.map((value, index) => `${prefix}${index}=${value}`);
  const start = lines.findIndex(isInList);
  if (start < 0) return appendLines(lines, list);
  return [...lines.slice(0, start), ...list, ...lines.slice(start).filter((line) => !isInList(line))];
}

function listValues(lines: readonly string[], prefix: string): string[] {
  return lines.flatMap((line) => {
    const entry = parseEntry(line, 0);
    return entry && isListKey(entry.key, prefix.toLowerCase()) ? [entry.value] : [];
  });
}

/** Writes a numbered list. An item that was not edited keeps its spelling, and one that could not be read is kept. */
export function mergeList<T>(
  lines: readonly string[],
  prefix: string,
  syntax: Syntax<T>,
  items: readonly T[],
): string[] {
  const before: string[] = [];
  const unreadable: string[] = [];
  const spellings = new Map<string, string>();
  for (const text of listValues(lines, prefix)) {
    const item = syntax.parse(text);
    if (item === undefined) {
      unreadable.push(text);
    } else {
      const ours = syntax.format(item);
      before.push(ours);
      spellings.set(ours, text);
    }
  }
  if (sameLines(before, items.map(syntax.format))) return [...lines];
  const after = items.map((item) => spellings.get(syntax.format(item)) ?? spell(syntax, item));
  return replaceList(lines, prefix, [...after, ...unreadable]);
}

export function sameLines(first: readonly string[], second: readonly string[]): boolean {
  return first.length === second.length && first.every((line, index) => line === second[index]);
}

export function emptySection(heading: string): FuplaSection {
  return { heading, lines: [], line: 1 };
}
