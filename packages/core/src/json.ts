import { createDiagnostic, type Diagnostic, hasErrors, type Position } from "./diagnostic.ts";
import { decodeText, splitLines } from "./text.ts";

/** The keys and indices that lead to a value of a JSON document. */
export type JsonPath = readonly (string | number)[];

/** Gives the place of a value in its file, or that of the nearest value around it. */
export type Locate = (path: JsonPath) => Position;

/** A user's JSON file. */
export interface ReadJsonResult {
  /** Undefined if the file is not JSON. */
  readonly value: unknown;
  readonly locate: Locate;
  readonly diagnostics: readonly Diagnostic[];
}

interface Token extends Position {
  readonly text: string;
}

const DEEPEST = 64;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[\w.+-]+|\S/g;

/** A path as a programmer writes it: `devices[0].station`. */
export function formatJsonPath(path: JsonPath): string {
  return path.map((step, index) => (typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step)).join("");
}

/** Reads JSON in any encoding that `decodeText` knows, and keeps where each value stands. A repeated key is an error. */
export function readJson(content: string | Uint8Array, fileName: string): ReadJsonResult {
  const { text, encoding, diagnostics } = decodeText(content, fileName);
  const scanner = new Scanner(text, fileName);
  const locate: Locate = (path) => scanner.locate(path);
  if (hasErrors(diagnostics)) return { value: undefined, locate, diagnostics };
  const fault = scanner.scanDocument();
  if (fault) return { value: undefined, locate, diagnostics: [...diagnostics, fault] };
  const guess = typeof content === "string" || encoding.startsWith("utf") ? [] : scanner.reportForeignText();
  return { value: JSON.parse(scanner.compactText()), locate, diagnostics: [...diagnostics, ...guess] };
}

/** `JSON.parse` gives no positions, and its messages differ between versions of Node.js. */
class Scanner {
  readonly #tokens: Token[];
  readonly #end: Token;
  readonly #places = new Map<string, Token>();
  #next = 0;

  constructor(text: string, file: string) {
    const lines = splitLines(text);
    this.#tokens = lines.flatMap((line, index) =>
      Array.from(line.matchAll(TOKEN), (match) => ({
        text: match[0],
        file,
        line: index + 1,
        column: match.index + 1,
        length: match[0].length,
      })),
    );
    this.#end = { text: "", file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
  }

  locate(path: JsonPath): Position {
    const token = this.#places.get(JSON.stringify(path));
    if (token) return { file: token.file, line: token.line, column: token.column, length: token.length };
    return path.length > 0 ? this.locate(path.slice(0, -1)) : { file: this.#end.file, line: 1, column: 1 };
  }

  compactText(): string {
    return this.#tokens.map((token) => token.text).join("");
  }

  /** JSON cannot name a code page, so any letter beyond ASCII in one is a guess. */
  reportForeignText(): Diagnostic[] {
    const token = this.#tokens.find(({ text }) => /\P{ASCII}/u.test(text));
    const message = "The file is not UTF-8, so it is read as Windows-1252. Save it as UTF-8";
    return token ? [createDiagnostic("core/json-not-unicode", message, token)] : [];
  }

  scanDocument(): Diagnostic | undefined {
    return this.#value([]) ?? (this.#peek() === this.#end ? undefined : this.#expected("the end of the file"));
  }

  #value(path: JsonPath): Diagnostic | undefined {
    const token = this.#peek();
    if (path.length > DEEPEST)
      return createDiagnostic("core/invalid-json", `Values are nested more than ${DEEPEST} deep`, token);
    if (typeof path.at(-1) !== "string") this.#places.set(JSON.stringify(path), token);
    if (this.#take("{")) return this.#list("}", () => this.#member(path));
    if (this.#take("[")) return this.#list("]", (index) => this.#value([...path, index]));
    if (parseScalar(token.text) === undefined)
      return this.#expected(token.text.includes("\\") ? "a text with each \\ doubled" : "a value");
    this.#next++;
    return undefined;
  }

  #list(close: string, scanItem: (index: number) => Diagnostic | undefined): Diagnostic | undefined {
    if (this.#take(close)) return undefined;
    for (let index = 0; ; index++) {
      const fault = scanItem(index);
      if (fault || this.#take(close)) return fault;
      if (!this.#take(",")) return this.#expected(`a comma or ${close}`);
    }
  }

  #member(parent: JsonPath): Diagnostic | undefined {
    const token = this.#peek();
    const key = parseScalar(token.text);
    if (typeof key !== "string") return this.#expected("a name in double quotes");
    const path = [...parent, key];
    if (this.#places.has(JSON.stringify(path)))
      return createDiagnostic("core/invalid-json", `${token.text} is given twice`, token);
    this.#places.set(JSON.stringify(path), token);
    this.#next++;
    return this.#take(":") ? this.#value(path) : this.#expected("a colon");
  }

  #peek(): Token {
    return this.#tokens[this.#next] ?? this.#end;
  }

  #take(text: string): boolean {
    const isThere = this.#peek().text === text;
    if (isThere) this.#next++;
    return isThere;
  }

  #expected(what: string): Diagnostic {
    const token = this.#peek();
    const found =
      token === this.#end
        ? "the end of the file"
        : token.text === "/"
          ? "a comment, which JSON lacks"
          : token.text.slice(0, 40);
    return createDiagnostic("core/invalid-json", `Expected ${what}, but found ${found}`, token);
  }
}

function parseScalar(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
