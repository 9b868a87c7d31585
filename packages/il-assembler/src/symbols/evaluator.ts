import type { LinkValue, SymbolMention } from "@pcd-sdk/isa";
import { type Expression, packCharacters, parseExpression } from "@pcd-sdk/symbols/syntax";
import { encodeText } from "../data/charset.ts";
import { LIMITS } from "../limits.ts";
import { Finding, type Reporter } from "../reporter.ts";
import { type Place, positionOf, type SourceLine } from "../source/line.ts";
import { defineValue } from "./defined-value.ts";
import { FUNCTIONS } from "./functions.ts";
import { applyBinary, applyPrefix, applyUnary, mainSide, requireInteger } from "./operations.ts";
import type { OutsideSymbols } from "./outside.ts";
import type { SymbolEntry, SymbolTable } from "./table.ts";
import { floatValue, plainValue, stringValue, type Value } from "./value.ts";

/** The values of `_BLOCKTYP_`. */
const BLOCK_TYPE_NUMBERS = { COB: 0, XOB: 1, PB: 2, FB: 3, SB: 4, ST: 5, TR: 6 } as const;

export const SIZE_OF: RegExp = /^_(Array|Text)Size_\.(?!_(?:Array|Text)Size_)(.+)$/i;

export interface EvaluatorParts {
  readonly table: SymbolTable;
  readonly outside: OutsideSymbols;
  readonly reporter: Reporter;
  /** The code page of character constants. */
  readonly codePage: number | string;
  /** The value of `$` in a line. */
  lineValueOf(line: SourceLine): Value;
  explainUnknown(name: string, place: Place): Finding;
  /** The length of a text or DB, if this file defines it. */
  itemLengthOf(number: LinkValue, place: Place): number | undefined;
}

type Node<Kind> = Extract<Expression, { kind: Kind }>;

/** Works out expressions and the symbols in them. A value depends only on the line in which it is written. */
export class Evaluator {
  /** The uses of symbols that the code does not show. */
  readonly mentions: SymbolMention[] = [];
  /** Set once the whole file is read. Before that, a symbol without a value may still get one. */
  knowsAllSymbols = false;
  readonly #parts: EvaluatorParts;
  #depth = 0;
  #isOperand = false;
  #isEarly = false;

  constructor(parts: EvaluatorParts) {
    this.#parts = parts;
  }

  /** Throws a finding if the expression has no value. The symbol of an operand is recorded in the code, not here. */
  evaluate(expression: Expression, line: SourceLine, use?: "operand"): Value {
    const outerDepth = this.#depth;
    const wasOperand = this.#isOperand;
    this.#isOperand = use === "operand";
    try {
      return this.#nested(expression, line);
    } finally {
      this.#depth = outerDepth;
      this.#isOperand = wasOperand;
    }
  }

  /** A whole number that must be known before linking. */
  integer(expression: Expression, line: SourceLine): number {
    const place = { line, column: expression.column };
    return this.#known(requireInteger(this.evaluate(expression, line), place).link, place);
  }

  /** A float or whole number that is to get a format. Written out, it need not lie in the range of FFP. */
  real(expression: Expression, line: SourceLine): number {
    const written = writtenFloat(expression);
    if (written !== undefined) return written;
    const place = { line, column: expression.column };
    const value = this.complete(this.evaluate(expression, line), place);
    return value.float ?? this.#known(requireInteger(value, place).link, place);
  }

  /** The value with what its own file says of an external symbol. */
  complete(value: Value, place: Place): Value {
    return this.#parts.outside.complete(value, place);
  }

  /** Runs `work` with only the names whose meaning no later line can change. It ends at the first finding. */
  tryEarly(work: () => unknown): void {
    this.#isEarly = true;
    try {
      work();
    } catch (thrown) {
      if (!(thrown instanceof Finding)) throw thrown;
    } finally {
      this.#isEarly = false;
    }
  }

  valueOf(entry: SymbolEntry): Value {
    if (entry.value) return entry.value;
    if (entry.finding) throw entry.finding;
    if (entry.earlyFinding && this.#isEarly) throw entry.earlyFinding;
    if (entry.isBeingEvaluated) {
      throw new Finding("il/circular-symbol", `${entry.name} is defined by way of itself`, entry);
    }
    entry.isBeingEvaluated = true;
    try {
      entry.value = defineValue(entry, this);
      return entry.value;
    } catch (thrown) {
      if (this.knowsAllSymbols && thrown instanceof Finding) entry.finding = thrown;
      if (this.#isEarly && thrown instanceof Finding) entry.earlyFinding = thrown;
      throw thrown;
    } finally {
      entry.isBeingEvaluated = false;
    }
  }

  #nested(expression: Expression, line: SourceLine): Value {
    const place = { line, column: expression.column };
    if (++this.#depth > LIMITS.valueDepth) throw tooDeep(place);
    const value = expression.kind === "name" ? this.#name(expression.name, place) : this.#node(expression, place);
    this.#depth--;
    return value;
  }

  #node(expression: Exclude<Expression, { kind: "name" }>, place: Place): Value {
    const { line } = place;
    switch (expression.kind) {
      case "integer":
        return plainValue(expression.value);
      case "prefixed":
        return applyPrefix(expression.prefix, this.#nested(expression.operand, line), place);
      case "binary":
        return this.#binary(expression, place);
      case "unary":
        return this.#unary(expression, place);
      case "element":
        return this.#element(expression, place);
      case "float":
        return floatValue(expression.value, expression.isIeee ? "ieee" : "ffp", place);
      case "time":
        return plainValue({ kind: "time", milliseconds: expression.milliseconds });
      case "string":
        return stringValue(expression.text);
      case "characters":
        return this.#characters(expression.text, place);
      case "here":
        return this.#parts.lineValueOf(line);
      case "call":
        return this.#call(expression, place);
    }
  }

  #name(name: string, place: Place): Value {
    const { table, outside } = this.#parts;
    const entry = this.#isEarly
      ? table.findFinal(name, place.line)
      : (table.find(name, place.line) ?? outside.adopt(name, place));
    if (!entry) return this.#builtIn(name, place);
    const value = this.valueOf(entry);
    if (!this.#isOperand) this.#mention(value, place);
    return value;
  }

  #builtIn(name: string, place: Place): Value {
    if (name.toUpperCase() === "_BLOCKTYP_") {
      const { routine } = place.line.scope;
      const type = routine?.type ?? routine?.outer?.type;
      return plainValue(type ? BLOCK_TYPE_NUMBERS[type] : -1);
    }
    const [, kind, measured] = (this.#isEarly ? null : SIZE_OF.exec(name)) ?? [];
    const value = measured === undefined ? undefined : this.#name(measured, place);
    const size = value && (kind?.toUpperCase() === "TEXT" ? this.#itemLength(value, place) : this.#countOf(value));
    if (size === undefined) throw this.#parts.explainUnknown(name, place);
    return plainValue(size);
  }

  #itemLength({ type, link }: Value, place: Place): number {
    const isItem = (type === "TEXT" || type === "DB") && !this.#isEarly;
    const { length: mentioned } = this.mentions;
    const length = isItem ? this.#parts.itemLengthOf(link, place) : undefined;
    // The item's own lines mention their symbols when it is encoded.
    this.mentions.length = mentioned;
    if (length !== undefined) return length;
    throw new Finding("il/invalid-value", "Only a string, or a text or DB of this file, has a length", place);
  }

  /** `@ATTR(symbol, key)`: what `$ATTR key=value` has said of the symbol, as a number if it is one. */
  #attribute([symbol, key, ...others]: readonly Expression[], place: Place): Value {
    const keyName = key?.kind === "name" ? key.name : key?.kind === "string" ? key.text : undefined;
    if (symbol?.kind !== "name" || keyName === undefined || others.length > 0) {
      throw new Finding("il/syntax", "@ATTR takes a symbol and the name of an attribute", place);
    }
    const entry = this.#parts.table.listed[this.#nested(symbol, place.line).symbol];
    const text = entry?.attributes?.all?.[keyName.toUpperCase()];
    if (text === undefined) {
      throw new Finding("il/invalid-value", `This file gives ${symbol.name} no attribute ${keyName}`, place);
    }
    const parsed = parseExpression(text);
    const isNumber = parsed.ok && /^[-+]?\d/.test(text);
    return isNumber ? this.#nested(parsed.value, place.line) : stringValue(text.replace(/^"(.*)"$/, "$1"));
  }

  #countOf({ count, link }: Value): number | undefined {
    const isWhole = typeof link === "object" && link.kind === "symbol" && link.offset === 0;
    return count ?? (isWhole ? this.#parts.outside.definitionOf(link)?.count : undefined);
  }

  /** A value whose size or format matters. An external symbol that no file publishes may be defined further down. */
  #defined(expression: Expression, place: Place): Value {
    const { table, outside } = this.#parts;
    const value = this.#nested(expression, place.line);
    const isOpen =
      this.#isEarly && table.listed[value.symbol]?.kind === "external" && !outside.definitionOf(value.link);
    if (isOpen) throw new Finding("il/not-constant", "The symbol is not defined yet", place);
    return outside.complete(value, place);
  }

  #binary(expression: Node<"binary">, place: Place): Value {
    const left = this.#nested(expression.left, place.line);
    const right = this.#nested(expression.right, place.line);
    if (this.#isOperand) this.#mention(mainSide(left, right) === left ? right : left, place);
    if (left.text === undefined && right.text === undefined)
      return applyBinary(expression.operator, left, right, place);
    return applyBinary(expression.operator, this.complete(left, place), this.complete(right, place), place);
  }

  #unary({ operator, operand }: Node<"unary">, place: Place): Value {
    if (operator === "-" && operand.kind === "integer" && operand.value >>> 0 > 2 ** 31) {
      throw new Finding("il/invalid-value", `-${operand.value >>> 0} does not fit in 32 bits`, place);
    }
    return applyUnary(operator, this.#defined(operand, place), place);
  }

  #element(expression: Node<"element">, place: Place): Value {
    const array = this.#defined(expression.array, place);
    const index = this.integer(expression.index, place.line);
    const name = expression.array.kind === "name" ? expression.array.name : undefined;
    const count = this.#countOf(array);
    const isExternal = this.#parts.table.listed[array.symbol]?.kind === "external";
    if (count !== undefined && (index < 0 || index >= count)) {
      throw new Finding(
        "il/index-range",
        `${name ?? "The array"} has the elements 0..${count - 1}, not ${index}`,
        place,
      );
    }
    if (count === undefined && name !== undefined && !isExternal) {
      this.#parts.reporter.report(
        new Finding("il/not-an-array", `${name} is not an array`, place, { length: name.length }),
      );
    }
    return applyBinary("+", array, plainValue(array.format === "double" ? index * 2 : index), place);
  }

  #characters(text: string, place: Place): Value {
    const value = packCharacters(encodeText(text, this.#parts.codePage, place));
    if (value !== undefined) return plainValue(value);
    throw new Finding("il/invalid-value", "A character constant has 1 to 4 characters", place, {
      length: text.length + 2,
    });
  }

  #call({ name, operands }: Node<"call">, place: Place): Value {
    if (name === "ATTR") return this.#attribute(operands, place);
    const called = FUNCTIONS.get(name);
    if (!called) {
      const advice = () =>
        this.#parts.reporter.didYouMean(
          `@${name}`,
          [...FUNCTIONS.keys()].map((known) => `@${known}`),
        );
      throw new Finding("il/undefined-symbol", `There is no function @${name}`, place, {
        length: name.length + 1,
        advice,
      });
    }
    if (operands.length !== called.arity)
      throw new Finding("il/syntax", `@${name} takes ${called.arity} argument(s)`, place);
    const values = operands.map((operand) => {
      const float = called.takesAnyFloat ? writtenFloat(operand) : undefined;
      if (float !== undefined) return { ...plainValue(0), float };
      return this.#defined(operand, place);
    });
    const value = (index: number): Value => values[index] ?? plainValue(0);
    const count = (): number | undefined => this.#countOf(value(0));
    return called.apply({
      place,
      value,
      count,
      itemLength: () => this.#itemLength(value(0), place),
      doubt: (message) => this.#doubt(new Finding("il/doubtful-value", message, place)),
      integer: (index) => this.#known(requireInteger(value(index), place).link, place),
    });
  }

  /** An early attempt may be repeated, so it leaves the warning to the final one. */
  #doubt(finding: Finding): void {
    if (this.#isEarly) throw finding;
    this.#parts.reporter.report(finding);
  }

  #known(link: LinkValue, place: Place): number {
    const number = this.#parts.outside.numberOf(link);
    if (number !== undefined) return number;
    throw new Finding("il/not-constant", "This value is needed now, but only the linker can know it", place, {
      advice: "Dynamic addresses, times and labels cannot be used here, nor external symbols whose value is unknown.",
    });
  }

  #mention({ symbol }: Value, { line, column }: Place): void {
    if (symbol >= 0) this.mentions.push({ symbol, ...positionOf(line, column) });
  }
}

function writtenFloat(expression: Expression): number | undefined {
  const isNegated = expression.kind === "unary" && expression.operator === "-";
  const literal = isNegated ? expression.operand : expression;
  if (literal.kind !== "float" || !Number.isFinite(literal.value)) return undefined;
  return isNegated ? -literal.value : literal.value;
}

function tooDeep(place: Place): Finding {
  const message = `The value rests on more than ${LIMITS.valueDepth} operators and symbols, each within the other`;
  return new Finding("il/limit-exceeded", message, place);
}
