import { visit } from "jsonc-parser";
import { createDiagnostic, type Diagnostic, hasErrors, type Position } from "./diagnostic.ts";
import { decodeText, positionAt } from "./text.ts";

/** The keys and indices that lead to a value of a JSON document. */
export type JsonPath = readonly (string | number)[];

/** Gives the place of a value in its file, or that of the nearest value around it. */
export type Locate = (path: JsonPath) => Position;

/** A user's JSON file. @internal */
export interface ReadJsonResult {
  /** Undefined if the file is not JSON. */
  readonly value: unknown;
  readonly locate: Locate;
  readonly diagnostics: readonly Diagnostic[];
}

const DEEPEST = 64;
const TOKEN = /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"|[\w.+-]+|\S/g;

/** A path as a programmer writes it: `devices[0].station`. @internal */
export function formatJsonPath(path: JsonPath): string {
  return path.map((step, index) => (typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step)).join("");
}

/**
 * Reads JSON in any encoding that `decodeText` knows, and keeps where each value stands. A repeated key is an error.
 * @internal
 */
export function readJson(content: string | Uint8Array, fileName: string): ReadJsonResult {
  const { text: given, encoding, diagnostics } = decodeText(content, fileName);
  // Text pasted from a web page has no-break spaces between its values.
  const text = given.replace(new RegExp(`${TOKEN.source}|([^\\S \\t\\r\\n])`, "g"), (all, space) =>
    space ? " " : all,
  );
  const places = new Map<string, Position>();
  const locate: Locate = (path) =>
    places.get(JSON.stringify(path)) ??
    (path.length > 0 ? locate(path.slice(0, -1)) : { file: fileName, line: 1, column: 1 });
  if (hasErrors(diagnostics)) return { value: undefined, locate, diagnostics };
  const fault = findFault(text, fileName, places);
  if (fault) return { value: undefined, locate, diagnostics: [...diagnostics, fault] };
  // JSON cannot name a code page, so any letter beyond ASCII in one is a guess.
  const foreign = typeof content === "string" || encoding.startsWith("utf") ? -1 : text.search(/\P{ASCII}/u);
  const message = "The file is not UTF-8, so it is read as Windows-1252. Save it as UTF-8";
  const guess =
    foreign < 0 ? [] : [createDiagnostic("core/json-not-unicode", message, tokenAt(text, foreign, fileName).at)];
  return { value: JSON.parse(text), locate, diagnostics: [...diagnostics, ...guess] };
}

/** Notes the place of each key and list item up to the first fault. `JSON.parse` gives no positions. */
function findFault(text: string, file: string, places: Map<string, Position>): Diagnostic | undefined {
  const closers: string[] = [];
  let expected = "a value";
  let fault: Diagnostic | undefined;
  const stop = (message: string, at: Position): never => {
    fault = createDiagnostic("core/invalid-json", message, at);
    throw fault;
  };
  const expectNext = (closer?: string): void => {
    expected = closer === "}" ? "a name in double quotes" : "a value";
  };
  const endValue = (): void => {
    expected = closers.length > 0 ? `a comma or ${closers.at(-1)}` : "the end of the file";
  };
  const beginValue = (offset: number, length: number, line: number, column: number, pathOf: () => JsonPath): void => {
    const [path, at] = [pathOf(), { file, line: line + 1, column: column + 1, length }];
    if (path.length > DEEPEST) stop(`Values are nested more than ${DEEPEST} deep`, at);
    if (typeof path.at(-1) !== "string") places.set(JSON.stringify(path), at);
    const closer = { "{": "}", "[": "]" }[text.charAt(offset)];
    if (closer) closers.push(closer);
    (closer ? expectNext : endValue)(closer);
  };
  const endList = (offset: number): void => {
    if (offset < text.length && closers.pop()) endValue();
  };
  try {
    visit(
      text,
      {
        onObjectBegin: beginValue,
        onArrayBegin: beginValue,
        onLiteralValue: (_, ...place) => beginValue(...place),
        onObjectEnd: endList,
        onArrayEnd: endList,
        onSeparator: (separator) => expectNext(separator === "," ? closers.at(-1) : undefined),
        onObjectProperty(key, offset, length, line, column, pathOf) {
          const [path, at] = [JSON.stringify([...pathOf(), key]), { file, line: line + 1, column: column + 1, length }];
          if (places.has(path)) stop(`${text.slice(offset, offset + length)} is given twice`, at);
          places.set(path, at);
          expected = "a colon";
        },
        onError(_, given) {
          // The parser takes true' for one word, and 01 for two numbers.
          const literal =
            expected === "a value" ? /^(true|false|null)(?![\w.+-])/.exec(text.slice(given))?.[0] : undefined;
          if (literal) endValue();
          const offset = given + (literal?.length ?? 0);
          const { token, start, at } = tokenAt(text, offset, file);
          if (start < offset) expected = "a value";
          if (expected === "a value" && token.includes("\\")) expected = "a text with each \\ doubled";
          const found = token === "/" ? "a comment, which JSON lacks" : token.slice(0, 40) || "the end of the file";
          stop(`Expected ${expected}, but found ${found}`, at);
        },
      },
      { disallowComments: true },
    );
  } catch (error) {
    if (error !== fault) throw error;
  }
  return fault;
}

/** The text, word or sign around an offset. It is empty at the end of the file. */
function tokenAt(text: string, offset: number, file: string): { token: string; start: number; at: Position } {
  for (const { 0: token, index: start } of text.matchAll(TOKEN)) {
    if (start + token.length > offset)
      return { token, start, at: { ...positionAt(text, start, file), length: token.length } };
  }
  return { token: "", start: text.length, at: positionAt(text, text.length, file) };
}
