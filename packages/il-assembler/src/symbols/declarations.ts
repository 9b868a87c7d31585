import { symbolKey } from "@pcd-sdk/core";
import { canBeDynamic } from "@pcd-sdk/core/internal";
import { findInstruction } from "@pcd-sdk/isa";
import {
  type Definition,
  type ExternalName,
  isReservedWord,
  isSymbolName,
  type NameSyntax,
  parseDeclaration,
} from "@pcd-sdk/symbols/syntax";
import { LIMITS } from "../limits.ts";
import { Finding, type Reporter, unwrap } from "../reporter.ts";
import { firstColumn, type Place, type SourceLine } from "../source/line.ts";
import type { LineSyntax } from "../syntax/line.ts";
import type { Evaluator } from "./evaluator.ts";
import { macroCallOf } from "./scope.ts";
import { type Attributes, createEntry, type SymbolEntry, type SymbolMap, type SymbolTable } from "./table.ts";
import type { Value } from "./value.ts";

/** Enters labels and declarations into the symbol table. */
export class Declarations {
  /** What `$ATTR` has said since the last symbol. */
  attributes: Attributes | undefined;
  /** Every definition, in order. */
  readonly definitions: SymbolEntry[] = [];
  /** The names of the PUBL lines, which may stand before their definitions. */
  readonly published: (Place & NameSyntax)[] = [];
  readonly #table: SymbolTable;
  readonly #evaluator: Evaluator;
  readonly #reporter: Reporter;

  constructor(table: SymbolTable, evaluator: Evaluator, reporter: Reporter) {
    this.#table = table;
    this.#evaluator = evaluator;
    this.#reporter = reporter;
  }

  label(name: string, line: SourceLine, value: Value): void {
    const place = { line, column: firstColumn(line) };
    if (!value.routine)
      throw new Finding("il/outside-block", `The label ${name} is outside any block`, place, { length: name.length });
    // A label has its colon and is only ever an operand, so it may be spelled like a mnemonic.
    if (isReservedWord(name)) throw reservedName(name, place);
    const entry = createEntry(name, "label", place, {}, value.routine.name);
    entry.value = value;
    this.#enter(this.#table.ofRoutine(value.routine), entry);
  }

  declare(line: SourceLine, { code, column, word, comment }: LineSyntax): void {
    const parsed = parseDeclaration(code, column);
    if (!parsed) throw new Finding("il/syntax", "Expected a space after the symbol's name", { line, column });
    if (!parsed.ok && !/^(EXTN|PUBL)$/i.test(word)) this.#enterFaulty(word, { line, column });
    const declaration = unwrap(parsed, line);
    const remark = comment?.replace(/^;+/, "").trim() || undefined;
    if (declaration.kind === "definition") this.#define(declaration, line, remark);
    else if (declaration.kind === "external") for (const name of declaration.names) this.#import(name, line, remark);
    else for (const name of declaration.names) this.published.push({ ...name, line });
    if (declaration.kind !== "public") this.attributes = undefined;
  }

  #define(definition: Definition, line: SourceLine, comment: string | undefined): void {
    const { keyword, column, value } = definition;
    const place = { line, column };
    const { symbols, owner } = this.#scopeOf(definition, line);
    const name = fullName(definition.name, place);
    const problem = problemOf(definition, name, place);
    const kind = keyword.endsWith("DEF") ? "redefinable" : "fixed";
    const entry = this.#enter(symbols, createEntry(name, kind, place, definition, owner));
    entry.comment = comment ?? entry.comment;
    entry.attributes = this.attributes;
    entry.isPublic = keyword === "PEQU";
    entry.finding = problem;
    const isParameterOrField = value?.kind === "prefixed" && "=QNBWLDM".includes(value.prefix);
    if (!value || definition.initialValues || (kind === "fixed" && !isParameterOrField)) this.#table.list(entry);
    this.definitions.push(entry);
    // Done now, a counter that is redefined a thousand times does not become a chain as long.
    if (kind === "redefinable") this.#evaluator.tryEarly(() => this.#evaluator.valueOf(entry));
    if (keyword === "TEQU") {
      const message = `${name} becomes an ordinary local symbol, which keeps its value from call to call`;
      this.#reporter.report(new Finding("il/not-acted-on", message, place, { length: definition.name.length }));
    }
  }

  #import(external: ExternalName, line: SourceLine, comment: string | undefined): void {
    const place = { line, column: external.column };
    const name = fullName(external.name, place);
    if (isReservedWord(name)) throw reservedName(name, place);
    // PG5's editor declares a symbol as external even where the file itself or an include defines it.
    if (this.#table.ofFile.has(symbolKey(name))) return;
    const entry = createEntry(name, "external", place, external);
    entry.comment = comment;
    this.#table.list(this.#enter(this.#table.ofFile, entry));
  }

  /** Keeps the uses of a symbol quiet whose declaration has had its error. */
  #enterFaulty(name: string, place: Place): void {
    const entry = createEntry(place.line.scope.prefix + name, "fixed", place, {});
    entry.finding = new Finding("il/syntax", `${name} has no value`, place, { isConsequence: true });
    if (!this.#table.ofFile.has(symbolKey(entry.name))) this.#table.ofFile.set(symbolKey(entry.name), entry);
  }

  #scopeOf(
    { keyword, name }: Definition,
    { scope: { routine }, source }: SourceLine,
  ): { symbols: SymbolMap; owner?: string | undefined } {
    if (keyword[0] === "G" && source.macro !== undefined)
      return { symbols: this.#table.ofMacroCall(source), owner: source.macro };
    const call = macroCallOf(name);
    const macro = call === undefined ? undefined : `${source.macro}#${call}`;
    if (!routine || !"LGT".includes(keyword.charAt(0))) return { symbols: this.#table.ofFile, owner: macro };
    // A segment shares the symbols of the block in which it is written.
    let block = routine;
    while (block.type === undefined && block.outer) block = block.outer;
    return { symbols: this.#table.ofRoutine(block), owner: macro ?? block.name };
  }

  /** Returns the entry that holds the name from now on. */
  #enter(symbols: SymbolMap, entry: SymbolEntry): SymbolEntry {
    const key = symbolKey(entry.name);
    const earlier = symbols.get(key);
    if (earlier?.kind === "external" && entry.kind === "fixed") {
      const declared = earlier.syntax.type;
      const defined = entry.syntax.type;
      if (declared && defined && declared !== defined) {
        const related = { line: earlier.line, column: earlier.column, message: "Declared here" };
        const message = `${entry.name} is declared as ${declared}, but defined as ${defined}`;
        throw new Finding("il/invalid-declaration", message, entry, { related });
      }
      return Object.assign(earlier, entry, { index: earlier.index, comment: earlier.comment });
    }
    if (earlier && (earlier.kind !== "redefinable" || entry.kind !== "redefinable")) {
      const related = { line: earlier.line, column: earlier.column, message: "First defined here" };
      throw new Finding("il/duplicate-symbol", `${entry.name} is already defined`, entry, { related });
    }
    if (entry.kind === "redefinable") {
      entry.versions = earlier?.versions ?? [];
      entry.versions.push(entry);
    }
    symbols.set(key, entry);
    return entry;
  }
}

function fullName(written: string, place: Place): string {
  const isFromRoot = written.startsWith(".");
  const name = isFromRoot ? written.slice(1) : macroCallOf(written) ? written : place.line.scope.prefix + written;
  if (isSymbolName(name) && name.length <= LIMITS.nameLength) return name;
  const rule = isSymbolName(name)
    ? `The name ${name.slice(0, 20)}... has more than ${LIMITS.nameLength} characters with its groups`
    : `${written} is not a name: it must start with a letter, and go on with letters, digits and _`;
  throw new Finding("il/invalid-name", rule, place, { length: written.length });
}

function reservedName(name: string, place: Place): Finding {
  return new Finding("il/invalid-name", `${name} is a reserved word and cannot be a name`, place, {
    length: name.length,
  });
}

/** What is wrong with a definition whatever its value turns out to be. */
function problemOf(definition: Definition, name: string, place: Place): Finding | undefined {
  const { type, value, format, ram, keyword } = definition;
  // Written from the root, as `.Copy`, a name cannot be taken for a mnemonic.
  if (isReservedWord(name) || (!definition.name.startsWith(".") && findInstruction(name)))
    return reservedName(name, place);
  const invalid = (message: string): Finding => new Finding("il/invalid-declaration", message, place);
  if (!value && !type) return invalid(`${name} needs a type or a value after ${keyword}`);
  if (!value && type && (!canBeDynamic(type) || type === "DBX" || type === "SEMA"))
    return invalid(`${name} needs a number after ${type}: the linker does not choose one`);
  if (format && type && type !== "R" && type !== "K")
    return invalid(`Only a register can hold a float, but ${name} is ${type}`);
  if (ram && type !== "TEXT" && type !== "DB")
    return invalid(`Only a text or a DB can be in RAM, and ${name} is neither`);
  return undefined;
}
