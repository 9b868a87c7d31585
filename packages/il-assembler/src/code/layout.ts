import type { BlockType } from "@pcd-sdk/core";
import type { Condition, InstructionInfo, SegmentSection } from "@pcd-sdk/isa";
import type { Expression } from "@pcd-sdk/symbols/syntax";
import { LIMITS } from "../limits.ts";
import { Finding, limitPassed, type Reporter } from "../reporter.ts";
import type { Place, SourceLine } from "../source/line.ts";
import type { Reader } from "../source/reader.ts";
import type { Routine } from "../symbols/scope.ts";
import { lineValue, plainValue, type Value } from "../symbols/value.ts";

/** An operand as written. It has no expression if it could not be parsed. */
export interface WrittenOperand extends Place {
  readonly expression: Expression | undefined;
  /** It stands after `$OPERANDS SHORT`. */
  readonly short: boolean;
}

/** An instruction, or without `info` a `$WORD`, that has its place but not yet its words. */
export interface Statement extends Place {
  readonly info: InstructionInfo | undefined;
  readonly condition: Condition | undefined;
  operands: WrittenOperand[];
  readonly routine: Routine;
  /** Its first line in the section. */
  readonly offset: number;
}

/** A block or a segment while its code is collected. */
export interface Section extends Place {
  readonly kind: "block" | SegmentSection["kind"];
  /** The number after `$COBSEG` or `$XOBSEG`. */
  readonly number: Expression | undefined;
  readonly statements: Statement[];
  length: number;
}

export interface OpenRoutine {
  readonly routine: Routine;
  readonly section: Section;
  readonly place: Place;
  /** The instruction or directive that ends it. Empty where the next block does. */
  readonly end: string;
  /** The line at which it was closed, if the reader keeps its lines. */
  last?: SourceLine | undefined;
}

const SEGMENT_NAMES = { init: "INIT", "cob-segment": "COBSEG", "xob-segment": "XOBSEG" } as const;

/** Keeps track of the open blocks and segments, and of the program line that comes next in each. */
export class Layout {
  readonly sections: Section[] = [];
  /** Every block and segment, in order. */
  readonly opened: OpenRoutine[] = [];
  readonly #open: OpenRoutine[] = [];
  readonly #lineValues = new Map<SourceLine, Value>();
  readonly #reader: Reader;
  readonly #reporter: Reporter;

  constructor(reader: Reader, reporter: Reporter) {
    this.#reader = reader;
    this.#reporter = reporter;
  }

  get routine(): Routine | undefined {
    return this.#open.at(-1)?.routine;
  }

  /** The value that a label would have here. */
  get here(): Value {
    const open = this.#open.at(-1);
    return open ? lineValue(open.routine, open.section.length) : plainValue(0);
  }

  /** Notes what `$` means in a line: the start of the statement, if the line holds one of its operands. */
  markLine(line: SourceLine, statement?: Statement): void {
    if (line.text.includes("$"))
      this.#lineValues.set(line, statement ? lineValue(statement.routine, statement.offset) : this.here);
  }

  lineValueOf(line: SourceLine): Value {
    return this.#lineValues.get(line) ?? this.here;
  }

  /** Gives a statement the next lines of the open routine. Undefined if none is open. */
  place(
    info: InstructionInfo | undefined,
    condition: Condition | undefined,
    { line, column }: Place,
  ): Statement | undefined {
    const open = this.#open[this.#open.length - 1];
    if (!open) return undefined;
    const { routine, section } = open;
    const statement: Statement = { info, condition, line, column, operands: [], routine, offset: section.length };
    section.statements.push(statement);
    this.grow(info?.length ?? 1);
    return statement;
  }

  grow(lines: number): void {
    const open = this.#open[this.#open.length - 1];
    if (!open) return;
    open.section.length += lines;
    open.routine.length = open.section.length - open.routine.start;
  }

  openBlock(type: BlockType, name: string, place: Place): void {
    const isStep = type === "ST" || type === "TR";
    const parent = isStep ? this.#open.findLast((open) => open.routine.type === "SB") : undefined;
    const outer = this.routine;
    if (outer?.type && outer !== parent?.routine) {
      const message = `${name} begins inside ${outer.name}, but blocks do not nest`;
      this.#reporter.report(new Finding("il/nested-block", message, place));
    }
    this.#closeAbove(parent, `before ${name}`);
    if (isStep && !parent) this.#reporter.report(new Finding("il/outside-block", `${name} is outside any SB`, place));
    const section = parent?.section ?? this.#addSection("block", undefined, place);
    const index = parent?.routine.section ?? this.sections.length - 1;
    const routine = { name, type, outer: parent?.routine, section: index, start: section.length, length: 0 };
    this.#push({ routine, section, place, end: `E${type}` });
  }

  /** Starts a segment. A `loose` one holds what stands between blocks, and needs no end. */
  openSegment(kind: SegmentSection["kind"], number: Expression | undefined, place: Place): void {
    const section = this.#addSection(kind, number, place);
    const name = kind === "loose" ? "the code between blocks" : `$${SEGMENT_NAMES[kind]}`;
    const routine = {
      name,
      type: undefined,
      outer: this.routine,
      section: this.sections.length - 1,
      start: 0,
      length: 0,
    };
    this.#push({ routine, section, place, end: kind === "loose" ? "" : `$END${SEGMENT_NAMES[kind]}` });
  }

  /** Makes the routine that `end` closes the innermost, or throws if none is open. */
  prepareEnd(end: string, place: Place): void {
    const open = this.#open.findLast((candidate) => candidate.end === end);
    const innermost = this.#open.at(-1);
    if (open) {
      this.#closeAbove(open, `before ${end}`);
      return;
    }
    const isWrongEnd = innermost?.routine.type !== undefined && !end.startsWith("$");
    if (isWrongEnd) this.close();
    const message = isWrongEnd
      ? `${innermost.routine.name} must end with ${innermost.end}, not ${end}`
      : `${end} has nothing to end`;
    throw new Finding("il/unmatched", message, place, { length: end.length });
  }

  /** Ends the innermost routine. */
  close(): void {
    const closed = this.#open.pop();
    if (closed) closed.last = this.#reader.history?.at(-1);
    this.#updateScope();
  }

  /** Reports what is still open at the end of the file. */
  finish(): void {
    this.#closeAbove(undefined, "before the end of the file");
  }

  #closeAbove(kept: OpenRoutine | undefined, when: string): void {
    for (let open = this.#open.at(-1); open && open !== kept; open = this.#open.at(-1)) {
      if (open.end !== "")
        this.#reporter.report(
          new Finding("il/unclosed", `${open.routine.name} has no ${open.end} ${when}`, open.place),
        );
      this.close();
    }
  }

  #addSection(kind: Section["kind"], number: Expression | undefined, { line, column }: Place): Section {
    const section = { kind, number, line, column, statements: [], length: 0 };
    this.sections.push(section);
    return section;
  }

  #push(open: OpenRoutine): void {
    this.#open.push(open);
    this.opened.push(open);
    if (this.#open.length > LIMITS.segmentDepth)
      throw limitPassed(`Segments may nest at most ${LIMITS.segmentDepth} deep`, open.place);
    this.#updateScope();
  }

  #updateScope(): void {
    this.#reader.scope = { ...this.#reader.scope, routine: this.routine };
  }
}
