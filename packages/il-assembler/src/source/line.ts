import type { Position, RelatedPosition } from "@pcd-sdk/core";
import type { Scope } from "../symbols/scope.ts";

/** A file that is being read, or one call of a macro. */
export interface Source {
  /** For a macro, the file that defines it. */
  readonly file: string;
  /** The index of `file` among the module's files. */
  readonly fileIndex: number;
  /** The line with the `$INCLUDE` or the macro call. */
  readonly parent: SourceLine | undefined;
  /** The outermost macro call that led here. */
  readonly outermostCall: SourceLine | undefined;
  /** The name of the macro. */
  readonly macro: string | undefined;
  readonly depth: number;
}

/** A line as the assembler reads it, with a macro's arguments put in. */
export interface SourceLine {
  readonly text: string;
  /** In its file, counted from 1. */
  readonly number: number;
  readonly source: Source;
  /** Counts all lines in the order in which they are read. */
  readonly serial: number;
  /** The groups and the block around the line. */
  readonly scope: Scope;
  /** Where arguments were put in: turns a column of `text` into the column in the macro's definition. */
  readonly toWrittenColumn: ((column: number) => number) | undefined;
}

/** Something that starts at a column of a line. */
export interface Place {
  readonly line: SourceLine;
  readonly column: number;
}

const MOST_RELATED = 12;

/** The place in the user's file. Within a macro, that is in its definition. */
export function positionOf({ number, source, toWrittenColumn }: SourceLine, column: number, length?: number): Position {
  const written = toWrittenColumn?.(column) ?? column;
  const position = { file: source.file, line: number, column: written };
  if (length === undefined) return position;
  return { ...position, length: Math.max(1, toWrittenColumn ? toWrittenColumn(column + length) - written : length) };
}

/** The column of a line's first character that is not a space. */
export function firstColumn({ text }: SourceLine): number {
  return Math.max(0, text.search(/\S/)) + 1;
}

/** The calls and includes that led to a line, innermost first. The middle of a long chain is left out. */
export function chainOf(line: SourceLine): RelatedPosition[] {
  const chain: RelatedPosition[] = [];
  for (let { parent, macro } = line.source; parent; { parent, macro } = parent.source) {
    const message = macro === undefined ? "Included here" : `In the macro ${macro}, called here`;
    chain.push({ ...positionOf(parent, firstColumn(parent)), message });
  }
  return chain.length > MOST_RELATED ? [...chain.slice(0, MOST_RELATED / 2), ...chain.slice(-MOST_RELATED / 2)] : chain;
}
