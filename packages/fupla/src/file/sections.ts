import { type Code, type DiagnosticDetails, splitLines } from "@pcd-sdk/core";
import { parseIniEntry } from "@pcd-sdk/core/internal";
import type { FuplaSection } from "../model/source.ts";

/** Takes a finding about a line of the file being read. */
export type Report = (code: Code, message: string, line: number, details?: DiagnosticDetails) => void;

/** For reading text again whose faults were reported the first time. */
export const IGNORE: Report = () => undefined;

/** A `key=value` line. */
export interface Entry {
  /** Trimmed and in lower case. */
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

const HEADING = /^\s*(?:\[([^\t]*)\]|\/\/((?:begin|end) of .*)\/\/)\s*$/i;
const QUOTED_LENGTH = 60;

/** Cuts a text at each `[HEADING]`, and at the `//begin of …//` and `//end of …//` of a page export. */
export function splitSections(text: string): FuplaSection[] {
  const preamble: string[] = [];
  const sections: FuplaSection[] = [{ lines: preamble, line: 1 }];
  let lines = preamble;
  splitLines(text).forEach((line, index) => {
    if (HEADING.test(line)) {
      lines = [];
      sections.push({ heading: line, lines, line: index + 2 });
    } else {
      lines.push(line);
    }
  });
  return sections;
}

/** The heading without its brackets, as written. */
export function sectionTitle(section: FuplaSection): string {
  const match = HEADING.exec(section.heading ?? "");
  return (match?.[1] ?? match?.[2] ?? "").trim();
}

export function sectionName(section: FuplaSection): string {
  return sectionTitle(section).toUpperCase();
}

export function findSection(sections: readonly FuplaSection[] | undefined, name: string): FuplaSection | undefined {
  return sections?.find((section) => sectionName(section) === name);
}

export function headingLine(section: FuplaSection): number {
  return Math.max(1, section.line - 1);
}

export function sectionLines(section: FuplaSection): readonly string[] {
  return section.heading === undefined ? section.lines : [section.heading, ...section.lines];
}

export function parseEntry(text: string, line: number): Entry | undefined {
  const entry = parseIniEntry(text);
  return entry && { key: entry.key.toLowerCase(), value: entry.value, line };
}

/** Whether a key is one of a numbered list, such as `conn12` of `conn`. */
export function isListKey(key: string, prefix: string): boolean {
  return key.startsWith(prefix) && /^\d+$/.test(key.slice(prefix.length));
}

export function parseInteger(text: string): number | undefined {
  return /^\s*-?\d{1,15}\s*$/.test(text) ? Number(text) : undefined;
}

export function words(text: string): string[] {
  return text.split(/\s+/).filter((word) => word !== "");
}

/** The whole numbers of a text, or undefined if it holds anything else. */
export function parseIntegers(text: string): number[] | undefined {
  return parseAll(words(text), parseInteger);
}

/** Parses every text, or gives undefined if one fails. */
export function parseAll<T>(texts: readonly string[], parse: (text: string) => T | undefined): T[] | undefined {
  const parsed = texts.map((text) => parse(text));
  return parsed.every((item) => item !== undefined) ? parsed : undefined;
}

export function quote(text: string): string {
  return JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);
}
