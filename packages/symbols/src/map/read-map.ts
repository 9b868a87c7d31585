import {
  createDiagnostic,
  type DecodeTextOptions,
  type Diagnostic,
  decodeText,
  hasErrors,
  splitLines,
} from "@pcd-sdk/core";
import { requireFile } from "../files/file-arguments.ts";
import { type LinkMap, LOCAL_HEADING, type MapModule, type MapSymbol, PUBLIC_HEADING } from "./link-map.ts";
import { moduleNumbers, readMapRow } from "./map-row.ts";

/** A `.map` file and what is wrong with it. */
export interface ReadMapResult {
  readonly map: LinkMap;
  readonly diagnostics: readonly Diagnostic[];
}

const PAGE_HEADER = /^(?:(?:SAIA|PCD) .*LINKER\b|User:|File:)/i;
const MODULE = /^\d+\s+(\d+)\s+(\d+)\s+(\d+)\s+(\d+)\s+(?:([\d/.-]{6,10}\s+\d+:\d+(?::\d+)?)\s+)?(\S.*)$/;
const LAST_LINE = /^Linkage \w+\.?\s+(\d+) errors?,\s+(\d+) warnings?/i;
const LONGEST_LINE = 4096;

/** Reads the `.map` of PG5's linker or of ours: its modules, sizes and symbols. */
export function readMap(content: string | Uint8Array, fileName: string, options?: DecodeTextOptions): ReadMapResult {
  requireFile(content, fileName);
  const { text, diagnostics } = decodeText(content, fileName, options);
  const reader = new MapReader(fileName);
  if (hasErrors(diagnostics)) return { map: reader.map, diagnostics };
  reader.read(splitLines(text));
  return { map: reader.map, diagnostics: [...diagnostics, ...reader.diagnostics] };
}

class MapReader {
  readonly diagnostics: Diagnostic[] = [];
  readonly #fileName: string;
  readonly #modules: MapModule[] = [];
  readonly #symbols: MapSymbol[] = [];
  #summary = { file: "", codeLines: 0, textBytes: 0, extensionBytes: 0, errors: 0, warnings: 0 };
  #scope: "public" | "local" | undefined;
  /** A long name stands alone, and the rest of its row follows. */
  #waiting: { name: string; line: number } | undefined;
  #lastUsers: number[] | undefined;
  #isComplete = false;

  constructor(fileName: string) {
    this.#fileName = fileName;
  }

  get map(): LinkMap {
    return { ...this.#summary, modules: this.#modules, symbols: this.#symbols };
  }

  read(lines: readonly string[]): void {
    for (const [index, text] of lines.entries()) {
      if (text.length > LONGEST_LINE) this.#report(index + 1, `A line of a map has at most ${LONGEST_LINE} characters`);
      else this.#readLine(text.trim(), index + 1);
    }
    this.#dropWaitingName();
    if (this.#scope === undefined) this.#report(1, `This is not a linker map: it has no ${PUBLIC_HEADING} section`);
    else if (!this.#isComplete) this.#report(lines.length, 'The map is cut short: it lacks "Linkage complete"');
  }

  #readLine(text: string, line: number): void {
    if (text === "") return;
    const heading = text.toUpperCase().replace(/\s+/g, " ");
    const [, errors, warnings] = LAST_LINE.exec(text) ?? [];
    if (PAGE_HEADER.test(text)) this.#readPageHeader(text);
    else if (heading === PUBLIC_HEADING) this.#scope = "public";
    else if (heading === LOCAL_HEADING) this.#scope = "local";
    else if (errors !== undefined) this.#finish(Number(errors), Number(warnings), line);
    else if (this.#scope === undefined) this.#readSummary(text);
    else this.#readSymbol(text, line);
  }

  #readPageHeader(text: string): void {
    const [, user] = /^User:\s*(.+)/i.exec(text) ?? [];
    const [file, linked] = /^File:/i.test(text) ? text.slice("File:".length).split(/Linked:/i) : [];
    const given = Object.entries({ user, file, linked }).filter(([, value]) => value?.trim());
    this.#summary = { ...this.#summary, ...Object.fromEntries(given.map(([key, value]) => [key, value?.trim()])) };
  }

  #readSummary(text: string): void {
    const [, segment = "", size] = /^(CODE|TEXT|EXTENSION)\b[^:]*SIZE:\s*(\d+)/i.exec(text) ?? [];
    const total = ({ CODE: "codeLines", TEXT: "textBytes", EXTENSION: "extensionBytes" } as const)[
      segment.toUpperCase()
    ];
    if (total) this.#summary[total] = Number(size);
    const [, startLine, codeLines, textBytes, extensionBytes, assembled, name] = MODULE.exec(text) ?? [];
    if (name === undefined) return;
    this.#modules.push({
      name,
      startLine: Number(startLine),
      codeLines: Number(codeLines),
      textBytes: Number(textBytes),
      extensionBytes: Number(extensionBytes),
      ...(assembled ? { assembled } : {}),
    });
  }

  #readSymbol(text: string, line: number): void {
    if (this.#waiting && typeof readMapRow(text) === "object") {
      this.#addSymbol(this.#waiting.name, text, line);
    } else if (this.#lastUsers && /^[\d\s]+$/.test(text)) {
      this.#lastUsers.push(...moduleNumbers(text));
    } else {
      const [, name, rest] = /^([\p{L}_]\S*)\s*(.*)$/u.exec(text) ?? [];
      const isRestOfRow = this.#waiting && (name === undefined || /^[a-z]{1,4} +\S+ +\d+#/i.test(text));
      if (isRestOfRow) this.#addSymbol(this.#waiting?.name ?? "", text, line);
      else this.#startRow(name, rest, line);
    }
  }

  #startRow(name: string | undefined, rest: string | undefined, line: number): void {
    this.#dropWaitingName();
    this.#lastUsers = undefined;
    if (name === undefined) this.#report(line, "This row of the map has no symbol name");
    else if (rest) this.#addSymbol(name, rest, line);
    else this.#waiting = { name, line };
  }

  #addSymbol(name: string, text: string, line: number): void {
    this.#waiting = undefined;
    const row = readMapRow(text) ?? `"${text}" is not a type, a value and a module number with #`;
    if (typeof row === "string") {
      this.#report(line, `${name}: ${row}`);
      return;
    }
    const file = this.#modules[row.definedBy - 1]?.name;
    this.#lastUsers = [...row.usedBy];
    this.#symbols.push({
      name,
      ...row.meaning,
      scope: this.#scope,
      ...(file ? { file } : {}),
      usedBy: this.#lastUsers,
    });
  }

  #dropWaitingName(): void {
    if (this.#waiting) this.#report(this.#waiting.line, `${this.#waiting.name} has no value`);
    this.#waiting = undefined;
  }

  #finish(errors: number, warnings: number, line: number): void {
    this.#isComplete = true;
    this.#summary = { ...this.#summary, errors, warnings };
    if (errors === 0) return;
    const message = `The link that wrote this map had ${errors} error(s), so no PCD runs with these addresses`;
    this.diagnostics.push(createDiagnostic("symbols/failed-link", message, { file: this.#fileName, line, column: 1 }));
  }

  #report(line: number, message: string): void {
    this.diagnostics.push(createDiagnostic("symbols/invalid-map", message, { file: this.#fileName, line, column: 1 }));
  }
}
