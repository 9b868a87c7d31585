import { LIMITS } from "../limits.ts";
import { type Finding, limitPassed } from "../reporter.ts";
import { FILE_SCOPE, type Scope } from "../symbols/scope.ts";
import { firstColumn, type Place, type Source, type SourceLine } from "./line.ts";
import { expandedLength, expandLine, type MacroCall, writtenColumn } from "./macro.ts";

type Frame = { readonly source: Source; next: number; offset: number } & (
  | { readonly text: string; readonly call: undefined }
  | { readonly text: undefined; readonly call: MacroCall }
);

/** Hands out the lines of a file, and of the includes and macro calls that are opened on the way. */
export class Reader {
  /** The main file, and then each included one. */
  readonly files: string[] = [];
  /** The scope that the next lines get. */
  scope: Scope = FILE_SCOPE;
  /** Every line that was read, if a listing or an analysis is wanted. */
  readonly history: SourceLine[] | undefined;
  readonly #frames: Frame[] = [];
  readonly #fileIndexes = new Map<string, number>();
  #serial = 0;
  #addedLines = 0;
  #addedCharacters = 0;

  constructor(keepsHistory: boolean) {
    this.history = keepsHistory ? [] : undefined;
  }

  /** The file or macro call that is being read. */
  get source(): Source | undefined {
    return this.#frames.at(-1)?.source;
  }

  /** `text` has LF as its line end. */
  openFile(file: string, text: string, parent?: SourceLine): void {
    const fileIndex = this.#fileIndexes.get(file) ?? this.files.push(file) - 1;
    this.#fileIndexes.set(file, fileIndex);
    const outermostCall = parent?.source.outermostCall;
    const source = { file, fileIndex, parent, outermostCall, macro: undefined, depth: this.#frames.length };
    if (parent && source.depth > LIMITS.includeDepth && this.#countFiles() > LIMITS.includeDepth) {
      const isRecursive = this.#frames.some((frame) => !frame.call && frame.source.file === file);
      const cause = isRecursive ? `${file} includes itself: includes` : "Includes";
      throw limitPassed(`${cause} may nest at most ${LIMITS.includeDepth} deep`, startOf(parent));
    }
    this.#frames.push({ source, next: 0, offset: 0, text, call: undefined });
  }

  openMacro(call: MacroCall, parent: SourceLine): void {
    const { name, place } = call.macro;
    const depth = this.#frames.length;
    if (depth > LIMITS.macroDepth && depth - this.#countFiles() >= LIMITS.macroDepth) {
      const isRecursive = this.#frames.some((frame) => frame.call?.macro === call.macro);
      const cause = isRecursive ? `The macro ${name} calls itself: calls` : "Macro calls";
      throw limitPassed(`${cause} may nest at most ${LIMITS.macroDepth} deep`, startOf(parent));
    }
    const { file, fileIndex } = place.line.source;
    const source = {
      file,
      fileIndex,
      parent,
      outermostCall: parent.source.outermostCall ?? parent,
      macro: name,
      depth,
    };
    this.#frames.push({ source, next: 0, offset: 0, text: undefined, call });
  }

  /** Leaves the current file or macro call. */
  close(): void {
    this.#frames.pop();
  }

  /** The next line of the current file or macro call, or undefined at its end. */
  next(): SourceLine | undefined {
    const frame = this.#frames[this.#frames.length - 1];
    const line = frame && (frame.call ? this.#nextOfMacro(frame, frame.call) : this.#nextOfFile(frame, frame.text));
    if (!line) return undefined;
    if (line.text.length > LIMITS.lineLength) throw lineTooLong(line);
    if (line.source.depth > 0) this.#countAdded(line);
    this.history?.push(line);
    return line;
  }

  /** A line that is in no file, such as an include that an option asks for. */
  invent(text: string, source: Source): SourceLine {
    return this.#line(text, 1, source, undefined);
  }

  #nextOfFile(frame: Frame, text: string): SourceLine | undefined {
    const start = frame.offset;
    if (start >= text.length) return undefined;
    const lineEnd = text.indexOf("\n", start);
    const end = lineEnd < 0 ? text.length : lineEnd;
    frame.offset = end + 1;
    return this.#line(text.slice(start, end), ++frame.next, frame.source, undefined);
  }

  #nextOfMacro(frame: Frame, call: MacroCall): SourceLine | undefined {
    const template = call.macro.body[frame.next++];
    if (!template) return undefined;
    const { text, number } = template.line;
    if (template.slots.length === 0) return this.#line(text, number, frame.source, undefined);
    if (expandedLength(template, call) > LIMITS.lineLength)
      throw lineTooLong(this.#line(text, number, frame.source, undefined));
    return this.#line(expandLine(template, call), number, frame.source, (column) =>
      writtenColumn(template, call, column),
    );
  }

  #line(text: string, number: number, source: Source, toWrittenColumn: SourceLine["toWrittenColumn"]): SourceLine {
    return { text, number, source, serial: ++this.#serial, scope: this.scope, toWrittenColumn };
  }

  #countFiles(): number {
    return this.#frames.filter((frame) => !frame.call).length;
  }

  #countAdded(line: SourceLine): void {
    this.#addedCharacters += line.text.length;
    if (++this.#addedLines <= LIMITS.addedLines && this.#addedCharacters <= LIMITS.addedCharacters) return;
    const limit =
      this.#addedLines > LIMITS.addedLines ? `${LIMITS.addedLines} lines` : `${LIMITS.addedCharacters} characters`;
    throw limitPassed(`Macros and includes add more than ${limit}`, startOf(line.source.outermostCall ?? line));
  }
}

function startOf(line: SourceLine): Place {
  return { line, column: firstColumn(line) };
}

function lineTooLong(line: SourceLine): Finding {
  return limitPassed(`The line is longer than ${LIMITS.lineLength} characters`, { line, column: 1 });
}
