import { EmbeddedActionsParser, EOF, type IParserErrorMessageProvider, type IToken, tokenLabel } from "chevrotain";
import { readFloat, readInteger, readTime } from "./literals.ts";
import { groupByPrecedence, type Step } from "./precedence.ts";
import * as t from "./tokens.ts";
import type {
  Expression,
  ExternalName,
  NameSyntax,
  Operator,
  SymbolValueSyntax,
  SyntaxProblem,
  TypeSyntax,
} from "./tree.ts";
import { FIELD_LETTERS, FORMAT_WORDS, TYPE_WORDS } from "./words.ts";

const OTHER_SPELLINGS: Readonly<Record<string, string>> = { "==": "=", "!=": "<>", "~": "!" };
const VALUE_STARTS = new Set([
  t.Integer,
  t.Float,
  t.Time,
  t.Name,
  t.Characters,
  t.FunctionName,
  t.Here,
  t.OpenParenthesis,
]);

const found = (token: IToken | undefined): string =>
  token === undefined || token.tokenType === EOF ? "the end of the line" : `"${token.image}"`;

const MESSAGES: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, actual }) => `Expected ${tokenLabel(expected)}, but found ${found(actual)}`,
  buildNotAllInputParsedMessage: ({ firstRedundant }) => `Did not expect ${found(firstRedundant)} here`,
  buildNoViableAltMessage: ({ actual }) => `Expected a value, but found ${found(actual[0])}`,
  buildEarlyExitMessage: ({ actual }) => `Expected a name or a value, but found ${found(actual[0])}`,
};

/** The grammar of expressions and of the parts of declarations. It reads one line at a time. */
export class Grammar extends EmbeddedActionsParser {
  /** The first constant of the line that is malformed. */
  badLiteral: SyntaxProblem | undefined;
  #text = "";
  #firstColumn = 1;

  constructor() {
    super([...t.TOKENS], { maxLookahead: 1, errorMessageProvider: MESSAGES, skipValidations: true });
    this.performSelfAnalysis();
  }

  start(tokens: IToken[], text: string, firstColumn: number): void {
    this.input = tokens;
    this.badLiteral = undefined;
    this.#text = text;
    this.#firstColumn = firstColumn;
  }

  /** A prefix at the start covers all that follows: `K Last - First`. */
  readonly expression: () => Expression = this.RULE(
    "expression",
    (): Expression =>
      this.OR([
        { ALT: () => this.#prefixed(this.CONSUME(t.Equals), this.SUBRULE(this.operations)) },
        {
          GATE: () => this.#isAtPrefix(),
          ALT: () => this.#prefixed(this.CONSUME(t.Name), this.SUBRULE1(this.operations)),
        },
        { ALT: () => this.SUBRULE2(this.operations) },
      ]),
  );

  /** What follows EQU and its kin. */
  readonly symbolValue: () => SymbolValueSyntax = this.RULE("symbolValue", (): SymbolValueSyntax => {
    const words = this.SUBRULE(this.typeWords);
    const start = this.ACTION(() => this.LA(1).startOffset);
    const value = this.OPTION(() => this.SUBRULE(this.expression));
    const valueText = this.ACTION(
      () => value && this.#text.slice(start, this.LA(0).startOffset + this.LA(0).image.length),
    );
    const count = this.OPTION1(() => this.SUBRULE(this.count));
    const initialValues = this.OPTION2(() => {
      this.CONSUME(t.Assign);
      return this.SUBRULE(this.list);
    });
    // After a type, as in `R 100 [10]`, the brackets give the size of an array rather than an element.
    return this.ACTION(() => {
      const sized = value && !count ? splitCount(value, words.type !== undefined) : undefined;
      if (!sized) return { ...words, value, valueText, count, initialValues };
      return { ...words, ...sized, valueText: valueText?.slice(0, valueText.lastIndexOf("[")).trim(), initialValues };
    });
  });

  readonly externalNames: () => ExternalName[] = this.RULE("externalNames", (): ExternalName[] => {
    const names: ExternalName[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: t.Comma,
      DEF: () => {
        const name = this.#name(this.CONSUME(t.Name));
        const words = this.SUBRULE(this.typeWords);
        const count = this.OPTION(() => this.SUBRULE(this.count));
        this.ACTION(() => names.push({ ...name, ...words, count }));
      },
    });
    return names;
  });

  readonly publicNames: () => NameSyntax[] = this.RULE("publicNames", (): NameSyntax[] => {
    const names: NameSyntax[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => names.push(this.#name(this.CONSUME(t.Name))) });
    return names;
  });

  private readonly typeWords = this.RULE("typeWords", (): TypeSyntax => {
    let words: TypeSyntax = {};
    this.MANY({
      GATE: () => withTypeWord(words, this.LA(1).image) !== undefined,
      DEF: () => {
        const { image } = this.CONSUME(t.Name);
        words = withTypeWord(words, image) ?? words;
      },
    });
    return words;
  });

  private readonly count = this.RULE("count", (): Expression => {
    this.CONSUME(t.OpenBracket);
    const count = this.SUBRULE(this.expression);
    this.CONSUME(t.CloseBracket);
    return count;
  });

  private readonly list = this.RULE("list", (): Expression[] => {
    const items: Expression[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => items.push(this.SUBRULE(this.expression)) });
    return items;
  });

  private readonly operations = this.RULE("operations", (): Expression => {
    const first = this.SUBRULE(this.term);
    const rest: Step[] = [];
    this.MANY(() => {
      const { image } = this.CONSUME(t.Infix);
      rest.push({ operator: (OTHER_SPELLINGS[image] ?? image) as Operator, operand: this.SUBRULE1(this.term) });
    });
    return this.ACTION(() => groupByPrecedence(first, rest.reverse(), 0));
  });

  private readonly term: () => Expression = this.RULE(
    "term",
    (): Expression =>
      this.OR([
        {
          ALT: (): Expression => {
            const token = this.CONSUME(t.Unary);
            const operator = (OTHER_SPELLINGS[token.image] ?? token.image) as "+" | "-" | "!";
            return { kind: "unary", operator, operand: this.SUBRULE(this.term), column: this.#column(token) };
          },
        },
        { GATE: () => this.#isAtPrefix(), ALT: () => this.#prefixed(this.CONSUME(t.Name), this.SUBRULE1(this.term)) },
        {
          ALT: (): Expression => {
            const array = this.SUBRULE(this.primary);
            const index = this.OPTION(() => this.SUBRULE(this.count));
            return index ? { kind: "element", array, index, column: array.column } : array;
          },
        },
      ]),
  );

  private readonly primary = this.RULE(
    "primary",
    (): Expression =>
      this.OR<Expression>([
        { ALT: () => this.#symbol(this.CONSUME(t.Name)) },
        { ALT: () => this.#literal(this.CONSUME(t.Integer), readInteger) },
        { ALT: () => this.#literal(this.CONSUME(t.Float), readFloat) },
        { ALT: () => this.#literal(this.CONSUME(t.Time), readTime) },
        { ALT: () => this.#quoted("string", this.CONSUME(t.Quoted)) },
        { ALT: () => this.#quoted("characters", this.CONSUME(t.Characters)) },
        { ALT: () => ({ kind: "here", column: this.#column(this.CONSUME(t.Here)) }) },
        { ALT: () => this.SUBRULE(this.call) },
        {
          ALT: () => {
            this.CONSUME(t.OpenParenthesis);
            const inner = this.SUBRULE(this.expression);
            this.CONSUME(t.CloseParenthesis);
            return inner;
          },
        },
      ]),
  );

  private readonly call = this.RULE("call", (): Expression => {
    const token = this.CONSUME(t.FunctionName);
    this.CONSUME(t.OpenParenthesis);
    const operands = this.SUBRULE(this.list);
    this.CONSUME(t.CloseParenthesis);
    return { kind: "call", name: token.image.slice(1).toUpperCase(), operands, column: this.#column(token) };
  });

  #isAtPrefix(): boolean {
    const word = this.LA(1).image.toUpperCase();
    const next = this.LA(2).tokenType;
    if (TYPE_WORDS.has(word)) return VALUE_STARTS.has(next) || next === t.Sign;
    return FIELD_LETTERS.has(word) && VALUE_STARTS.has(next);
  }

  #prefixed(token: IToken, operand: Expression): Expression {
    const word = token.image.toUpperCase();
    return { kind: "prefixed", prefix: TYPE_WORDS.get(word) ?? word, operand, column: this.#column(token) };
  }

  #name(token: IToken): NameSyntax {
    return { name: token.image, column: this.#column(token) };
  }

  #symbol(token: IToken): Expression {
    return { kind: "name", name: token.image, column: this.#column(token) };
  }

  #quoted(kind: "string" | "characters", token: IToken): Expression {
    return { kind, text: token.image.slice(1, -1), column: this.#column(token) };
  }

  #literal(token: IToken, read: (text: string, column: number) => Expression | string): Expression {
    const column = this.#column(token);
    const result = read(token.image, column);
    if (typeof result !== "string") return result;
    this.badLiteral ??= { message: result, column, length: token.image.length };
    return { kind: "integer", value: 0, column };
  }

  #column(token: IToken): number {
    return this.#firstColumn + token.startOffset;
  }
}

/** The type words so far with one more, or undefined if `text` cannot be a further one. */
function withTypeWord(words: TypeSyntax, text: string): TypeSyntax | undefined {
  const word = text.toUpperCase();
  if (word === "RAM") return words.ram ? undefined : { ...words, ram: true };
  if (word === "STR") return words.isString || words.type ? undefined : { isString: true };
  const format = FORMAT_WORDS.get(word);
  if (format) return words.format || (word === "DOUBLE" && !words.type) ? undefined : { ...words, format };
  const type = TYPE_WORDS.get(word);
  return type && !words.type && !words.isString ? { ...words, type } : undefined;
}

/** Takes the brackets off the end of an expression. Without a type before it, `Table[2]` stays an element. */
function splitCount(value: Expression, isTyped: boolean): { value: Expression; count: Expression } | undefined {
  if (value.kind === "element" && (isTyped || value.array.kind !== "name"))
    return { value: value.array, count: value.index };
  if (value.kind !== "binary") return undefined;
  const right = splitCount(value.right, isTyped);
  return right && { value: { ...value, right: right.value }, count: right.count };
}
