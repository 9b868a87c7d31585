import { isPcdError } from "@pcd-sdk/core";
import {
  type CodeFixup,
  checkInstruction,
  checkOperand,
  encodeInstruction,
  findInstruction,
  type InstructionInfo,
  type InstructionInput,
  instructionLength,
  type LinkValue,
  type ObjectCode,
  type ObjectSection,
  type ObjectStep,
  type Operand,
  type OperandInfo,
  operandInfo,
} from "@pcd-sdk/isa";
import type { Expression } from "@pcd-sdk/symbols/syntax";
import type { Listing } from "../listing.ts";
import { Finding, type Reporter } from "../reporter.ts";
import { firstColumn, type Place, positionOf } from "../source/line.ts";
import type { Evaluator } from "../symbols/evaluator.ts";
import { requireInteger } from "../symbols/operations.ts";
import type { OutsideSymbols } from "../symbols/outside.ts";
import type { Value } from "../symbols/value.ts";
import { CodeBuffer } from "./buffer.ts";
import type { Instructions } from "./instructions.ts";
import type { Layout, Section, Statement } from "./layout.ts";
import { checkPrefix, findAddressAsValue, findFormatMismatch, fitOperand, refuseCounter } from "./operands.ts";

export interface EncoderParts {
  readonly layout: Layout;
  readonly instructions: Instructions;
  readonly evaluator: Evaluator;
  readonly outside: OutsideSymbols;
  readonly reporter: Reporter;
  readonly listing: Listing | undefined;
}

export interface EncodedCode {
  readonly code: ObjectCode;
  readonly sections: readonly ObjectSection[];
  readonly fixups: readonly CodeFixup[];
}

/** A section that has its place in the code. Its statements are those that are still to be encoded. */
interface PlacedSection {
  readonly section: Section;
  readonly start: number;
  /** The block that it is, and then the steps in it. */
  readonly blocks: (Omit<ObjectStep, "type"> & { readonly type: string })[];
}

/** Turns the collected statements into words and fix-ups. */
export class CodeEncoder {
  readonly #parts: EncoderParts;
  readonly #buffer = new CodeBuffer();
  readonly #placed: PlacedSection[] = [];
  readonly #fixups: CodeFixup[] = [];

  constructor(parts: EncoderParts) {
    this.#parts = parts;
  }

  /**
   * Encodes the sections that have just ended, each up to the first value that a later line could still give or
   * change. Most statements can so be dropped at once, which spares a large file much time and memory.
   */
  encodeEarly(): void {
    if (this.#parts.layout.routine) return;
    for (const placed of this.#placeNewSections()) this.#parts.evaluator.tryEarly(() => this.#encodeStatements(placed));
  }

  /** Encodes all that is left, now that all symbols are known. */
  finish(): EncodedCode {
    this.#placeNewSections();
    for (const placed of this.#placed) this.#encodeStatements(placed);
    const sections = this.#placed.map((placed) => this.#describe(placed));
    return { sections, code: this.#buffer.toCode(), fixups: this.#fixups.sort((a, b) => a.at - b.at) };
  }

  #placeNewSections(): PlacedSection[] {
    const sections = this.#parts.layout.sections.slice(this.#placed.length);
    const added = sections.map((section) => ({ section, start: this.#buffer.reserve(section.length), blocks: [] }));
    for (const placed of added) this.#placed.push(placed);
    return added;
  }

  #encodeStatements({ section: { statements }, start, blocks }: PlacedSection): void {
    let done = 0;
    try {
      for (const statement of statements) {
        const { info, line, column, offset, routine } = statement;
        const number = this.#encode(statement, start + offset) ?? 0;
        if (info?.opens)
          blocks.push({
            type: info.opens,
            number,
            start: start + offset,
            length: routine.length,
            position: positionOf(line, column),
          });
        done++;
      }
    } finally {
      statements.splice(0, done);
    }
  }

  #describe({ section, start, blocks: [block, ...steps] }: PlacedSection): ObjectSection {
    const { kind, length, line, column } = section;
    if (kind === "block") return { kind, ...block, length, steps } as ObjectSection;
    const number = this.#parts.reporter.attempt(() => this.#segmentNumber(section));
    return { kind, ...(number !== undefined && { number }), start, length, position: positionOf(line, column) };
  }

  #segmentNumber({ kind, number, line }: Section): LinkValue | undefined {
    if (!number) return undefined;
    const place = { line, column: number.column };
    const { type = "number", link } = requireInteger(this.#parts.evaluator.evaluate(number, line), place);
    const info = findInstruction(kind === "cob-segment" ? "COB" : "XOB") as InstructionInfo;
    const problem = checkOperand(info, 0, { type, value: typeof link === "number" ? link : 0 });
    if (problem) throw new Finding(problem.code, problem.message, place);
    return link;
  }

  /** Returns the first operand's value. */
  #encode(statement: Statement, at: number): LinkValue | undefined {
    const { info, operands } = statement;
    const length = info ? instructionLength(info, operands.length) : 1;
    this.#buffer.map(at, statement.line);
    for (let index = 1; index < length; index++)
      this.#buffer.map(at + index, (operands[index] ?? operands.at(-1) ?? statement).line);
    try {
      const values = new Array<Value | undefined>(operands.length);
      for (let index = 0; index < operands.length; index++) values[index] = this.#valueOf(statement, index);
      if (info) this.#encodeInstruction(statement, info, values, at);
      else this.#encodeWord(statement, at);
      this.#parts.listing?.noteInstruction(statement, at, values);
      return values[0]?.link;
    } catch (thrown) {
      return this.#recover(thrown);
    }
  }

  #encodeWord({ operands, line }: Statement, at: number): void {
    const expression = operands[0]?.expression;
    if (expression) this.#buffer.words[at] = this.#parts.evaluator.integer(expression, line);
  }

  #encodeInstruction(
    statement: Statement,
    info: InstructionInfo,
    values: readonly (Value | undefined)[],
    at: number,
  ): void {
    const operands = new Array<Operand | undefined>(values.length);
    for (let index = 0; index < values.length; index++) {
      operands[index] = operandOf(values[index], operandInfo(info, index), statement.operands[index]?.short === true);
    }
    const words = this.#wordsOf(statement, { info, condition: statement.condition, operands });
    if (!words) return;
    if (info.base === "LD") this.#checkLoad(statement, values[0], values[1]);
    for (let offset = 0; offset < words.length; offset++) this.#buffer.words[at + offset] = words[offset] ?? 0;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value) this.#noteOperand(statement, index, value, at + index);
    }
  }

  /** Undefined after reporting why the instruction has no words. */
  #wordsOf(statement: Statement, instruction: InstructionInput): number[] | undefined {
    try {
      return encodeInstruction(instruction);
    } catch (thrown) {
      if (!isPcdError(thrown)) throw thrown;
      this.#reportProblems(statement, instruction);
      return undefined;
    }
  }

  #checkLoad(statement: Statement, first: Value | undefined, second: Value | undefined): void {
    if (!first || !second) return;
    const { outside, instructions } = this.#parts;
    const place = placeOfOperand(statement, 1);
    const loaded = outside.complete(second, place);
    const isCount = loaded.float === undefined && (outside.numberOf(loaded.link) ?? 0) >= 0;
    // Any target takes a count. Asking about it would only make this file wait for the one that defines it.
    const target = isCount ? first : outside.complete(first, place);
    if (!isCount && !instructions.isVerbatim) refuseCounter(target, place);
    const isWrittenOut = statement.operands[1]?.expression?.kind === "prefixed" && !place.line.source.macro;
    const mismatch = findFormatMismatch(target, loaded) ?? (isWrittenOut && findAddressAsValue(loaded));
    if (mismatch) this.#parts.reporter.report(new Finding("il/doubtful-value", mismatch, place));
  }

  #noteOperand(statement: Statement, operand: number, { symbol, link, type }: Value, at: number): void {
    this.#buffer.symbol[at] = symbol;
    if (typeof link === "number" && type) return;
    const { line, column } = placeOfOperand(statement, operand);
    const { outermostCall } = line.source;
    const mnemonic = statement.info?.mnemonic ?? "";
    const short = statement.operands[operand]?.short === true;
    this.#fixups.push({
      at,
      mnemonic,
      operand,
      type,
      short,
      value: link,
      column: outermostCall ? firstColumn(outermostCall) : column,
    });
  }

  /** Reports each faulty operand, by leaving it out and checking again. */
  #reportProblems(statement: Statement, instruction: InstructionInput): void {
    const operands = [...instruction.operands];
    for (
      let problem = checkInstruction(instruction);
      problem;
      problem = checkInstruction({ ...instruction, operands })
    ) {
      const { code, message, index } = problem;
      const isConsequence = code === "isa/operand-count" && statement.operands.some(({ expression }) => !expression);
      const place = index === undefined ? statement : placeOfOperand(statement, index);
      this.#parts.reporter.report(new Finding(code, message, place, { isConsequence }));
      if (index === undefined || code === "isa/operand-count" || !operands[index]) return;
      operands[index] = undefined;
    }
  }

  #valueOf(statement: Statement, index: number): Value | undefined {
    const operand = statement.operands[index];
    const slot = statement.info && operandInfo(statement.info, index);
    if (!operand?.expression || !slot) return undefined;
    const { line, expression } = operand;
    const { evaluator, instructions } = this.#parts;
    try {
      const value = evaluator.evaluate(expression, line, "operand");
      const name = expression.kind === "prefixed" ? leadingName(expression.operand) : undefined;
      if (name) {
        const symbol = evaluator.evaluate(name, line, "operand");
        checkPrefix(value, symbol.type ? symbol : evaluator.complete(symbol, operand), slot, operand);
      }
      return fitOperand(value, slot, statement, operand, instructions.isVerbatim);
    } catch (thrown) {
      return this.#recover(thrown);
    }
  }

  /** Before the end of the file, a finding only means that the statement has to wait. */
  #recover(thrown: unknown): undefined {
    if (!this.#parts.evaluator.knowsAllSymbols) throw thrown;
    this.#parts.reporter.recover(thrown);
  }
}

/** An operand whose number the linker fills in gets the lowest, so that its type is checked now. */
function operandOf(value: Value | undefined, slot: OperandInfo | undefined, short: boolean): Operand | undefined {
  if (!value?.type) return undefined;
  return { type: value.type, value: typeof value.link === "number" ? value.link : Math.max(0, slot?.min ?? 0), short };
}

/** The symbol in `Table`, `Table[1]` and `Table+1`. */
function leadingName(expression: Expression): Expression | undefined {
  if (expression.kind === "element") return leadingName(expression.array);
  if (expression.kind === "binary" && expression.operator === "+") return leadingName(expression.left);
  return expression.kind === "name" ? expression : undefined;
}

function placeOfOperand(statement: Statement, index: number): Place {
  return statement.operands[index] ?? statement;
}
