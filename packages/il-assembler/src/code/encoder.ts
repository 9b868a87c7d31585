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
import type { Assembly } from "../assembly.ts";
import { Finding } from "../reporter.ts";
import { firstColumn, type Place, positionOf, type SourceLine } from "../source/line.ts";
import { requireInteger } from "../symbols/operations.ts";
import type { Value } from "../symbols/value.ts";
import type { Section, Statement, WrittenOperand } from "./layout.ts";
import { checkLoad, fitOperand } from "./operands.ts";

export interface EncodedCode {
  readonly code: ObjectCode;
  readonly sections: readonly ObjectSection[];
  readonly fixups: readonly CodeFixup[];
}

/** Turns the collected statements into words, now that all symbols are known. */
export function encodeCode(assembly: Assembly): EncodedCode {
  const { sections } = assembly.layout;
  const encoder = new Encoder(
    assembly,
    sections.reduce((sum, { length }) => sum + length, 0),
  );
  return {
    sections: sections.map((section) => encoder.encodeSection(section)),
    code: encoder.code,
    fixups: encoder.fixups,
  };
}

class Encoder {
  readonly code: ObjectCode;
  readonly fixups: CodeFixup[] = [];
  readonly #assembly: Assembly;
  #start = 0;

  constructor(assembly: Assembly, length: number) {
    this.#assembly = assembly;
    const symbol = new Int32Array(length).fill(-1);
    this.code = { words: new Uint32Array(length), file: new Int32Array(length), line: new Int32Array(length), symbol };
  }

  encodeSection(section: Section): ObjectSection {
    const start = this.#start;
    const blocks: (Omit<ObjectStep, "type"> & { readonly type: string })[] = [];
    for (const statement of section.statements) {
      const first = this.#encode(statement, start + statement.offset);
      const { info, line, column, offset, routine } = statement;
      if (!info?.opens) continue;
      blocks.push({
        type: info.opens,
        number: first ?? 0,
        start: start + offset,
        length: routine.length,
        position: positionOf(line, column),
      });
    }
    this.#start += section.length;
    const { kind, length, line, column } = section;
    const [block, ...steps] = blocks;
    if (kind === "block") return { kind, ...block, length, steps } as ObjectSection;
    const number = this.#assembly.reporter.attempt(() => this.#segmentNumber(section));
    return { kind, ...(number !== undefined && { number }), start, length, position: positionOf(line, column) };
  }

  #segmentNumber({ kind, number, line }: Section): LinkValue | undefined {
    if (!number) return undefined;
    const place = { line, column: number.column };
    const { type = "number", link } = requireInteger(this.#assembly.evaluator.evaluate(number, line), place);
    const info = findInstruction(kind === "cob-segment" ? "COB" : "XOB") as InstructionInfo;
    const problem = checkOperand(info, 0, { type, value: typeof link === "number" ? link : 0 });
    if (problem) throw new Finding(problem.code, problem.message, place);
    return link;
  }

  /** Returns the first operand's value. */
  #encode(statement: Statement, at: number): LinkValue | undefined {
    const { info, operands } = statement;
    const length = info ? instructionLength(info, operands.length) : 1;
    for (let index = 0; index < length; index++) {
      this.#mapLine(at + index, (index === 0 ? statement : (operands[index] ?? operands.at(-1) ?? statement)).line);
    }
    try {
      if (!info) return this.#encodeWord(statement, at);
      const values = operands.map((operand, index) => this.#valueOf(statement, operand, operandInfo(info, index)));
      this.#assembly.listing?.noteInstruction(statement, at, values);
      this.#encodeInstruction(statement, info, values, at);
      return values[0]?.link;
    } catch (thrown) {
      this.#assembly.reporter.recover(thrown);
      return undefined;
    }
  }

  #encodeWord(statement: Statement, at: number): undefined {
    const expression = statement.operands[0]?.expression;
    if (expression) this.code.words[at] = this.#assembly.evaluator.integer(expression, statement.line);
    this.#assembly.listing?.noteInstruction(statement, at, []);
  }

  #encodeInstruction(
    statement: Statement,
    info: InstructionInfo,
    values: readonly (Value | undefined)[],
    at: number,
  ): void {
    const { condition } = statement;
    const isShort = (index: number): boolean => statement.operands[index]?.short === true;
    // An operand whose number the linker fills in is encoded with the lowest, so that its type is checked now.
    const operands = values.map((value, index): Operand | undefined => {
      if (!value?.type) return undefined;
      const number = typeof value.link === "number" ? value.link : Math.max(0, operandInfo(info, index)?.min ?? 0);
      return { type: value.type, value: number, short: isShort(index) };
    });
    const instruction = { info, condition, operands };
    if (checkInstruction(instruction)) {
      this.#reportProblems(statement, instruction);
      return;
    }
    if (!this.#assembly.instructions.isVerbatim) checkLoad(statement, values);
    let next = at;
    for (const word of encodeInstruction(instruction)) this.code.words[next++] = word;
    values.forEach((value, operand) => {
      if (!value) return;
      this.code.symbol[at + operand] = value.symbol;
      if (typeof value.link === "number" && value.type) return;
      const { line, column } = placeOfOperand(statement, operand);
      const shown = line.source.outermostCall ? firstColumn(line.source.outermostCall) : column;
      this.fixups.push({
        at: at + operand,
        mnemonic: info.mnemonic,
        operand,
        type: value.type,
        short: isShort(operand),
        value: value.link,
        column: shown,
      });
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
      this.#assembly.reporter.report(new Finding(code, message, place, { isConsequence }));
      if (index === undefined || code === "isa/operand-count" || !operands[index]) return;
      operands[index] = undefined;
    }
  }

  #valueOf(
    statement: Statement,
    { line, expression }: WrittenOperand,
    slot: OperandInfo | undefined,
  ): Value | undefined {
    if (!expression || !slot) return undefined;
    const { evaluator, reporter, instructions } = this.#assembly;
    try {
      const value = evaluator.evaluateOperand(expression, line);
      return fitOperand(value, slot, statement, { line, column: expression.column }, instructions.isVerbatim);
    } catch (thrown) {
      reporter.recover(thrown);
      return undefined;
    }
  }

  #mapLine(at: number, line: SourceLine): void {
    const shown = line.source.outermostCall ?? line;
    this.code.file[at] = shown.source.fileIndex;
    this.code.line[at] = shown.number;
  }
}

function placeOfOperand(statement: Statement, index: number): Place {
  const operand = statement.operands[index];
  return operand ? { line: operand.line, column: operand.expression?.column ?? firstColumn(operand.line) } : statement;
}
