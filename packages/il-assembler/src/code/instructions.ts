import {
  type Condition,
  findInstruction,
  type InstructionInfo,
  type OperandInfo,
  type OperandType,
  operandInfo,
} from "@pcd-sdk/isa";
import { parseExpression } from "@pcd-sdk/symbols/syntax";
import { Finding, type Reporter, unwrap } from "../reporter.ts";
import { firstColumn, type Place, type SourceLine } from "../source/line.ts";
import type { LineSyntax } from "../syntax/line.ts";
import type { Layout, Statement, WrittenOperand } from "./layout.ts";

const CONDITION = /^([HLPNZEC])(?![\w.\u00aa-\uffff])\s*/i;
const CHANNEL_AND_BASE = /^([\w.]+)\s+(?=[\w(])/;
const DATA_DEFINITION = /"|\s\[|\[\s*\]|\]\s*\S/;

/** Collects instructions, each with the operands on the lines after it. */
export class Instructions {
  /** Set by `$OPERANDS SHORT`. */
  usesShortOperands = false;
  /** Set by `$VERBATIM`. */
  isVerbatim = false;
  /** The last instruction, while further operands may follow. */
  #open: Statement | undefined;
  /** After an instruction that was refused, its operands need no message. */
  #isDiscarding = false;
  readonly #layout: Layout;
  readonly #reporter: Reporter;

  constructor(layout: Layout, reporter: Reporter) {
    this.#layout = layout;
    this.#reporter = reporter;
  }

  /** What the next operand of the open instruction may be. */
  get nextOperand(): OperandInfo | undefined {
    return this.#open?.info && operandInfo(this.#open.info, this.#open.operands.length);
  }

  get needsOperand(): boolean {
    return this.#open?.info !== undefined && this.#open.operands.length < this.#open.info.operands.length;
  }

  /** Whether an instruction is open that can take no further operand. */
  get isComplete(): boolean {
    return this.#open !== undefined && this.nextOperand === undefined;
  }

  /** ALGI and ALGO have the channel and the base address on one line. */
  get takesPair(): boolean {
    const base = this.#open?.info?.base;
    return (base === "ALGI" || base === "ALGO") && this.nextOperand?.types[0] === "number";
  }

  /** Whether a line such as `DB 4000` or `ST 3` is an operand here, rather than the start of a DB or a step. */
  takesTypedOperand({ kind, word, rest }: LineSyntax): boolean {
    const slot = this.nextOperand;
    if (!slot && !this.#isDiscarding) return false;
    if (rest === "" || (kind === "data" && DATA_DEFINITION.test(rest))) return false;
    const type = word.toUpperCase() as OperandType;
    if (!slot) return type === "DB" || type === "TEXT";
    if (kind === "data") return type === "DB" || type === "TEXT" || (type === "DBX" && this.needsOperand);
    return slot.types.includes(type) || slot.aliases.includes(type);
  }

  start(line: SourceLine, { word, column, rest, restColumn }: LineSyntax): InstructionInfo {
    const info = findInstruction(word) as InstructionInfo;
    const place = { line, column };
    this.discard();
    if (info.opens) this.#layout.openBlock(info.opens, `${info.mnemonic} ${rest}`.trimEnd(), place);
    if (info.closes) this.#layout.prepareEnd(info.mnemonic, place);
    const match = info.condition === "none" ? null : CONDITION.exec(rest);
    const statement = this.#place(info, match?.[1]?.toUpperCase() as Condition | undefined, place);
    if (info.closes) this.#layout.close();
    this.#open = statement;
    this.#isDiscarding = false;
    const skipped = match?.[0].length ?? 0;
    if (rest.length > skipped) this.addOperand(line, rest.slice(skipped), restColumn + skipped);
    if (info.closes) this.end();
    return info;
  }

  /** `$WORD`. */
  addWord(place: Place, text: string, column: number): void {
    this.end();
    const expression = unwrap(parseExpression(text, column), place.line);
    const operand = { line: place.line, column: expression.column, expression, short: false };
    this.#place(undefined, undefined, place).operands = [operand];
  }

  /** Returns false if no instruction is open to take the operand. */
  addOperand(line: SourceLine, text: string, column: number): boolean {
    const statement = this.#open;
    if (!statement?.info) return this.#isDiscarding;
    const { info, operands } = statement;
    const pair = this.takesPair ? CHANNEL_AND_BASE.exec(text) : null;
    if (pair && !/^[IOK]$/i.test(pair[1] ?? "")) {
      this.addOperand(line, pair[1] ?? "", column);
      return this.addOperand(line, text.slice(pair[0].length), column + pair[0].length);
    }
    const parsed = parseExpression(text, column);
    if (info.rest && operands.length >= info.operands.length) this.#layout.grow(1);
    const expression = parsed.ok ? parsed.value : undefined;
    const short = this.usesShortOperands;
    statement.operands = appended(operands, {
      line,
      column: expression?.column ?? firstColumn(line),
      expression,
      short,
    });
    this.#layout.markLine(line, statement);
    if (parsed.ok) return true;
    const { message, column: at, length } = parsed.problem;
    const isList = text[at - column] === ",";
    if (isList) this.discard();
    const advice = isList ? "Each operand stands on a line of its own." : undefined;
    this.#reporter.report(new Finding("il/syntax", message, { line, column: at }, { length, advice }));
    return true;
  }

  /** No more operands follow. */
  end(): void {
    this.#open = undefined;
    this.#isDiscarding = false;
  }

  /** The operands that follow belong to a line that has had its error. */
  discard(): void {
    this.#open = undefined;
    this.#isDiscarding = true;
  }

  #place(info: InstructionInfo | undefined, condition: Condition | undefined, place: Place): Statement {
    const layout = this.#layout;
    // The DEF instructions act at start-up wherever they stand.
    const isStartUp = !layout.routine && !this.isVerbatim && info?.group === "definition";
    if (isStartUp) layout.openSegment("init", undefined, place);
    else if (!layout.routine && this.isVerbatim) layout.openSegment("loose", undefined, place);
    const isBetweenSteps =
      layout.routine?.type === "SB" && info?.opens !== "SB" && info?.closes !== "SB" && !this.isVerbatim;
    const statement = isBetweenSteps ? undefined : layout.place(info, condition, place);
    if (isStartUp) layout.close();
    if (statement) return statement;
    const name = info?.mnemonic ?? "$WORD";
    const message = `${name} is outside any ${isBetweenSteps ? "step or transition" : "block"}`;
    throw new Finding("il/outside-block", message, place, { length: name.length });
  }
}

/** A first `push` would make room for 17 operands, and a large block keeps all its statements until its end. */
function appended(operands: WrittenOperand[], operand: WrittenOperand): WrittenOperand[] {
  if (operands.length === 0) return [operand];
  operands.push(operand);
  return operands;
}
