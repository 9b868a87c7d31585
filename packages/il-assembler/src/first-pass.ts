import { INSTRUCTIONS } from "@pcd-sdk/isa";
import { isReservedWord, parseDirective, parseExpression } from "@pcd-sdk/symbols/syntax";
import type { Assembly } from "./assembly.ts";
import { testCondition } from "./directives/condition-tests.ts";
import { runDirective } from "./directives/table.ts";
import type { SourceFile } from "./options.ts";
import { Finding, type Reporter } from "./reporter.ts";
import { Conditions } from "./source/conditions.ts";
import type { Source, SourceLine } from "./source/line.ts";
import { closesMacro, type LineSyntax, opensMacro, readLine } from "./syntax/line.ts";

/**
 * Reads a file with its includes and macro calls, enters its symbols and gives each instruction its program line.
 * An error ends the work on its own line only.
 */
export class FirstPass {
  readonly #assembly: Assembly;
  readonly #conditions: Conditions;

  constructor(assembly: Assembly) {
    this.#assembly = assembly;
    this.#conditions = new Conditions(assembly.reporter, (test, directive, line) =>
      testCondition(test, directive, line, assembly),
    );
  }

  read(file: SourceFile): void {
    const { includes, reader, reporter, options, layout, data, groups } = this.#assembly;
    includes.openMain(file);
    const main = reader.source as Source;
    for (const path of options.includes ?? []) {
      reporter.attempt(() => includes.include(`"${path}"`, { line: reader.invent("", main), column: 1 }));
      this.#readUntil(main);
    }
    this.#readUntil(undefined);
    layout.finish();
    data.finish();
    groups.finish(reporter);
  }

  #readUntil(last: Source | undefined): void {
    const { reader, reporter } = this.#assembly;
    for (let source = reader.source; source && source !== last && !reporter.hasStopped; source = reader.source) {
      try {
        const line = reader.next();
        if (!line) this.#leave(source);
        else if (this.#conditions.isActive) this.#handle(line);
        else this.#skip(line);
      } catch (thrown) {
        reporter.recover(thrown);
      }
    }
  }

  #leave(source: Source): void {
    this.#assembly.reader.close();
    for (const place of this.#conditions.leave(source)) {
      this.#assembly.reporter.report(new Finding("il/unclosed", "$IF has no $ENDIF", place));
    }
  }

  #skip(line: SourceLine): void {
    const directive = line.text.includes("$") ? parseDirective(line.text) : undefined;
    this.#assembly.roles?.set(line, "skipped");
    if (directive) this.#conditions.handle(directive, line);
    if (this.#conditions.isActive) this.#assembly.roles?.set(line, "plain");
    else this.#assembly.listing?.noteSkipped(line);
  }

  #handle(line: SourceLine): void {
    const syntax = readLine(line.text);
    const assembly = this.#assembly;
    assembly.roles?.set(line, "plain");
    if (syntax.label !== undefined) this.#label(syntax.label, line);
    switch (syntax.kind) {
      case "instruction":
      case "data":
        if (this.#isOperand(line, syntax)) {
          assembly.roles?.set(line, "operand");
          assembly.instructions.addOperand(line, syntax.code, syntax.column);
        } else if (syntax.kind === "data") this.#data(line, syntax);
        else this.#instruction(line, syntax);
        break;
      case "other":
        this.#other(line, syntax);
        break;
      case "declaration":
        assembly.layout.markLine(line);
        assembly.declarations.declare(line, syntax);
        break;
      case "directive":
        this.#directive(line, syntax);
        break;
      case "macro":
        this.#macroKeyword(line, syntax);
        break;
    }
  }

  #label(name: string, line: SourceLine): void {
    const { declarations, layout, reporter } = this.#assembly;
    this.#assembly.endStatement();
    reporter.attempt(() => declarations.label(name, line, layout.here));
  }

  /** Whether a line that starts with a keyword is an operand after all: `DB 4000`, or a symbol `Diag` of a group. */
  #isOperand(line: SourceLine, syntax: LineSyntax): boolean {
    const { instructions, table } = this.#assembly;
    if (instructions.takesTypedOperand(syntax)) return true;
    return instructions.needsOperand && table.find(syntax.word, line) !== undefined && parseExpression(syntax.code).ok;
  }

  #instruction(line: SourceLine, syntax: LineSyntax): void {
    const { data, instructions, code } = this.#assembly;
    data.end();
    if (instructions.start(line, syntax).closes) code.encodeEarly();
  }

  #data(line: SourceLine, { word, column, rest, restColumn }: LineSyntax): void {
    const keyword = word.toUpperCase();
    const { data } = this.#assembly;
    // DOC only comments on an address, for PG5's editor.
    if (keyword === "DOC") return;
    this.#assembly.endStatement();
    if (keyword === "TEXT" || keyword === "DB" || keyword === "DBX")
      data.start(keyword, { line, column }, rest, restColumn);
    else data.endExtended(keyword, { line, column });
  }

  #directive(line: SourceLine, { code, column }: LineSyntax): void {
    const directive = parseDirective(code, column);
    if (directive && !this.#conditions.handle(directive, line)) runDirective(directive, line, this.#assembly);
  }

  #macroKeyword(line: SourceLine, syntax: LineSyntax): void {
    const { macros, reader } = this.#assembly;
    const place = { line, column: syntax.column };
    if (opensMacro(syntax)) {
      macros.define(line, syntax);
    } else if (syntax.rest !== "") {
      throw new Finding("il/syntax", `Nothing may follow ${syntax.word}`, { line, column: syntax.restColumn });
    } else if (closesMacro(syntax) || line.source.macro === undefined) {
      throw new Finding("il/unmatched", `${syntax.word} is outside any macro`, place, { length: syntax.word.length });
    } else {
      this.#conditions.leave(line.source);
      reader.close();
    }
  }

  /** A macro call, an operand, more of a text or DB, or a mistake. */
  #other(line: SourceLine, syntax: LineSyntax): void {
    const { macros, instructions, data, table } = this.#assembly;
    const macro = macros.find(syntax.word);
    const isSymbolInstead =
      macro && instructions.needsOperand && !syntax.rest.startsWith("(") && table.find(syntax.word, line);
    if (macro && !isSymbolInstead) {
      this.#assembly.roles?.set(line, "call");
      macros.call(macro, line, syntax);
    } else if (data.continueWith(line, syntax)) return;
    else if (this.#looksLikeStatement(line, syntax) || !instructions.addOperand(line, syntax.code, syntax.column)) {
      this.#rejectUnknown(line, syntax);
    }
  }

  /** Whether the line has the shape `word operand` or `word(arguments)`, or is a lone word where no operand fits. */
  #looksLikeStatement(line: SourceLine, { word, rest }: LineSyntax): boolean {
    const { instructions, table } = this.#assembly;
    if (word.length < 2 || /^\d/.test(word)) return false;
    if (rest === "") return instructions.isComplete && table.find(word, line) === undefined;
    return /^[\w(=.]/.test(rest) && !isReservedWord(word) && !instructions.takesPair;
  }

  #rejectUnknown(line: SourceLine, { word, code, column, rest }: LineSyntax): never {
    const { macros, instructions, reporter, includes, data } = this.#assembly;
    const place = { line, column };
    data.end();
    instructions.discard();
    if (word.length < 2 || /^\d/.test(word)) {
      throw new Finding("il/syntax", "Expected an instruction, a declaration or a directive", place, {
        length: code.length,
      });
    }
    const isCall = rest.startsWith("(");
    this.#assembly.roles?.set(line, isCall ? "call" : "unknown");
    if (isCall) macros.readList(rest, place);
    const known = () => [
      ...macros.names(),
      ...(isCall ? [] : [...INSTRUCTIONS.map(({ mnemonic }) => mnemonic), ...KEYWORDS]),
    ];
    const advice = () => reporter.didYouMean(word, known()) ?? adviceOnSecondWord(rest, reporter);
    const message = isCall ? `There is no macro ${word}` : `${word} is neither an instruction nor a macro`;
    throw new Finding("il/unknown-instruction", message, place, {
      length: word.length,
      advice,
      isConsequence: isCall && includes.isOneMissing,
    });
  }
}

const KEYWORDS = ["TEXT", "EXTN", "PUBL", "ENDM", "EXITM", "EDBX"];

/** For `Pump EQ O 32`, where the mistake is in the second word. */
function adviceOnSecondWord(rest: string, reporter: Reporter): string | undefined {
  return reporter.didYouMean(/^\w*/.exec(rest)?.[0] ?? "", ["EQU", "PEQU", "LEQU", "DEF", "LDEF", "MACRO"]);
}
