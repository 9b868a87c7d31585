import { checkOptions, createDiagnostic, type Diagnostic, PcdError, type Position, symbolKey } from "@pcd-sdk/core";
import { isReservedWord, isSymbolName } from "../syntax.ts";

const STRAY_CHARACTER = /[^\p{L}\d_.]/u;
const SHORTEST_NAME = 2;
const LONGEST_NAME = 1000;

/** Options of {@link checkSymbolName}. */
export interface CheckSymbolNameOptions {
  /** More words to refuse, such as the mnemonics of the instruction table. */
  readonly reservedWords?: readonly string[];
}

/** Why PG5 would refuse a symbol name, or undefined if it would not. The name may include its groups. */
export function checkSymbolName(name: string, options: CheckSymbolNameOptions = {}): string | undefined {
  checkOptions(options, ["reservedWords"]);
  const malformed = shapeProblem(name);
  if (malformed) return malformed;
  const stray = STRAY_CHARACTER.exec(name)?.[0];
  if (stray) return `${name} holds "${stray}", which is no letter: the file may be in another code page`;
  const isReserved = isReservedWord(name) || options.reservedWords?.some((word) => symbolKey(word) === symbolKey(name));
  if (isReserved) return `${name} is a reserved word`;
  return name.length < SHORTEST_NAME
    ? `${name} is too short: a name has at least ${SHORTEST_NAME} characters`
    : undefined;
}

/** An error for text that cannot be a name, and a warning for a name that only PG5 and the assembler mind. */
export function nameDiagnostic(name: string, at: Position): Diagnostic | undefined {
  const problem = checkSymbolName(name);
  if (problem === undefined) return undefined;
  return createDiagnostic(shapeProblem(name) ? "symbols/invalid-name" : "symbols/unusable-name", problem, at);
}

/** Throws `symbols/invalid-name` for text that cannot be a name. Written into IL, it would be read as code. */
export function requireName(name: string): void {
  const problem = shapeProblem(name);
  if (problem) throw new PcdError("symbols/invalid-name", problem);
}

function shapeProblem(name: string): string | undefined {
  if (typeof name !== "string" || name === "") return "The symbol has no name";
  if (name.length > LONGEST_NAME) return `A name has at most ${LONGEST_NAME} characters`;
  if (isSymbolName(name) && !name.split(".").includes("")) return undefined;
  const stray = STRAY_CHARACTER.exec(name)?.[0];
  const cause = stray
    ? `it holds ${stray.trim() === "" ? "a space" : `"${stray}"`}`
    : /^\d/.test(name)
      ? "it starts with a digit"
      : "a dot must stand between two parts";
  return `"${name}" is not a symbol name: ${cause}`;
}
