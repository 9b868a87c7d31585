import { type BlockType, MEDIUM_SIZES, PcdError } from "@pcd-sdk/core";
import {
  decodeInstruction,
  INSTRUCTIONS,
  type Instruction,
  type InstructionInfo,
  type Operand,
  type OperandInfo,
  operandInfo,
  type Program,
} from "@pcd-sdk/isa";
import type { Binding, Block, Chart, Code, Statement } from "./code.ts";
import { readDefinitions } from "./definitions.ts";
import { Test } from "./op.ts";
import { CONDITION_TESTS, createOpTable } from "./op-table.ts";
import { cellKindsOf, packOperand } from "./operand.ts";

const SUPERVISION_UNIT_US = 10_000;
const CLASSIC_MAX_INDEX = 8191;
const ROWS = new Map(INSTRUCTIONS.map((info, row) => [info, row]));
const decoded = new WeakMap<Program, Code>();

/** Decodes a program on first use. Words that are no instruction stay invalid, and halt the PCD only if they run. */
export function decodeProgram(program: Program): Code {
  checkIsProgram(program);
  const code = decoded.get(program) ?? decodeWords(program);
  decoded.set(program, code);
  return code;
}

function checkIsProgram(program: Program): void {
  const lists = [program?.texts, program?.dataBlocks, program?.firstTimeData, program?.symbols];
  if (ArrayBuffer.isView(program?.code) && lists.every(Array.isArray)) return;
  const advice = "pass the `program` of a successful build, or the result of readProgram";
  throw new PcdError("core/invalid-argument", `This is not a program: ${advice}`);
}

function decodeWords({ code: words, device }: Program): Code {
  const statements = new Array<Statement | undefined>(words.length).fill(undefined);
  const structure = new Structure(words.length);
  const definitions: Instruction[] = [];
  for (let line = 0; line < words.length; ) {
    const instruction = decodeInstruction(words, line);
    if (instruction) {
      const block = structure.place(instruction, line);
      if (block) statements[line] = createStatement(instruction, line, block);
      if (instruction.info.group === "definition") definitions.push(instruction);
    }
    line += instruction?.length ?? 1;
  }
  const { blocks, charts } = structure;
  const byNumber = (type: BlockType): Map<number, Block> =>
    new Map(blocks.filter((block) => block.type === type).map((block) => [block.number, block]));
  return {
    ops: createOpTable(statements),
    statements,
    blocks,
    cobs: [...byNumber("COB").values()].sort((a, b) => a.number - b.number),
    xobs: byNumber("XOB"),
    pbs: byNumber("PB"),
    fbs: byNumber("FB"),
    charts,
    definitions: readDefinitions(definitions),
    maxIndex: device || statements.some(namesHighRegister) ? MEDIUM_SIZES.R - 1 : CLASSIC_MAX_INDEX,
  };
}

/** Only CPUs with the wide index register have these registers. */
function namesHighRegister(statement: Statement | undefined): boolean {
  return statement?.instruction.operands.some(({ type, value }) => type === "R" && value > CLASSIC_MAX_INDEX) ?? false;
}

function createStatement(instruction: Instruction, line: number, block: Block): Statement {
  const { info, condition, operands } = instruction;
  return {
    instruction,
    row: ROWS.get(info) ?? 0,
    line,
    block,
    condition: condition ? CONDITION_TESTS[condition] : Test.Always,
    operands: operands.map((operand, position) => packOperand(operandInfo(info, position) as OperandInfo, operand)),
    bindings: operands.flatMap((operand, position) => bindingOf(info, position, operand) ?? []),
  };
}

function bindingOf(info: InstructionInfo, position: number, { type }: Operand): Binding | undefined {
  const slot = operandInfo(info, position) as OperandInfo;
  const isParameter = type === "parameter";
  const isIndexed = info.indexed && slot.indexed;
  return isParameter || isIndexed
    ? { position, slot, isParameter, isIndexed, cellKinds: cellKindsOf(slot) }
    : undefined;
}

/** Follows the headers and ends of blocks through the code. */
class Structure {
  readonly blocks: Block[] = [];
  readonly charts = new Map<number, Chart>();
  readonly #lineCount: number;
  #block: Block | undefined;
  #chart: Chart | undefined;

  constructor(lineCount: number) {
    this.#lineCount = lineCount;
  }

  /** The block in which the instruction runs. Headers, and instructions outside blocks, have none. */
  place(instruction: Instruction, line: number): Block | undefined {
    const { opens, closes } = instruction.info;
    const block = this.#block;
    if (opens || closes === "SB") {
      this.#close(line);
      if (opens !== "ST" && opens !== "TR") this.#chart = undefined;
      if (opens) this.#open(opens, instruction, line);
      return undefined;
    }
    if (closes && closes !== block?.type) return undefined;
    if (closes) this.#close(line + instruction.length);
    return block;
  }

  #close(end: number): void {
    if (this.#block) this.#block.end = end;
    this.#block = undefined;
  }

  #open(type: BlockType, { info, operands, length }: Instruction, start: number): void {
    const [number = 0, supervision = 0] = operands.map((operand) => operand.value);
    if (type === "SB") {
      this.#chart = { number, initialSteps: [], steps: new Map(), transitions: new Map() };
      this.charts.set(number, this.#chart);
      return;
    }
    const links = (side: "I" | "O"): number[] =>
      operands.filter((link) => link.type === side).map(({ value }) => value);
    this.#block = {
      type,
      number,
      start,
      entry: start + length,
      end: this.#lineCount,
      supervisionUs: type === "COB" ? supervision * SUPERVISION_UNIT_US : 0,
      incoming: links("I"),
      outgoing: links("O"),
      chart: this.#chart?.number,
    };
    this.blocks.push(this.#block);
    this.#chart?.[type === "ST" ? "steps" : "transitions"].set(number, this.#block);
    if (info.base === "IST") this.#chart?.initialSteps.push(number);
  }
}
