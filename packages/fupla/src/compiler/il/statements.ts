import { splitComment } from "@pcd-sdk/symbols/syntax";
import type { FBoxCode } from "../../fboxes/definition.ts";

/** A line of a box's code. `word` is the mnemonic, the label, or the whole of a directive or macro call. */
export interface Statement {
  readonly kind: "instruction" | "label" | "verbatim";
  readonly word: string;
  readonly operands: readonly string[];
}

const SEALED = /\{([^{}]*)\}/g;
const SEALED_OR_WORD = /\{[^{}]*\}|[\w.]+/g;

/** Wraps an operand for a generator, so that a user's name is never taken for one of its labels. */
export function seal(operand: string): string {
  return `{${operand}}`;
}

/** The operands that were sealed into a statement. */
export function sealedOperands({ word, operands }: Statement): string[] {
  return [word, ...operands].flatMap((text) => Array.from(text.matchAll(SEALED), (match) => match[1] ?? ""));
}

export function unseal(text: string, resolve: (operand: string) => string = (operand) => operand): string {
  return text.replace(SEALED, (_, operand: string) => resolve(operand));
}

export function unsealStatement(statement: Statement, resolve?: (operand: string) => string): Statement {
  const operands = statement.operands.map((operand) => unseal(operand, resolve));
  return { kind: statement.kind, word: unseal(statement.word, resolve), operands };
}

/** Splits what a generator returned into statements, and puts `labelPrefix` before its labels. */
export function parseCode(code: FBoxCode, labelPrefix: string): Statement[] {
  const statements = flatten(code).flatMap(parseLine);
  const labels = new Set(statements.filter(({ kind }) => kind === "label").map(({ word }) => word.toLowerCase()));
  const rename = (text: string): string =>
    text.replace(SEALED_OR_WORD, (word) => (labels.has(word.toLowerCase()) ? labelPrefix + word : word));
  return statements.map(({ kind, word, operands }) => ({
    kind,
    word: kind === "label" ? rename(word) : word,
    operands: operands.map(rename),
  }));
}

function flatten(code: FBoxCode): string[] {
  if (typeof code === "string") return code.split(/\r\n?|\n/);
  if (Array.isArray(code)) return code.flatMap(flatten);
  if (code === false) return [];
  throw new Error(`it returned ${String(code)} instead of IL`);
}

function parseLine(line: string): Statement[] {
  const text = splitComment(line).code.trim();
  if (text === "") return [];
  const [, label, rest = ""] = /^(\w+):(.*)$/.exec(text) ?? [];
  if (label !== undefined) return [{ kind: "label", word: label, operands: [] }, ...parseLine(rest)];
  const [, mnemonic, operands] = /^(\w+)(?:\s+(.*))?$/.exec(text) ?? [];
  if (mnemonic === undefined) return [{ kind: "verbatim", word: text, operands: [] }];
  return [{ kind: "instruction", word: mnemonic.toUpperCase(), operands: operands?.split(/\s*,\s*/) ?? [] }];
}
