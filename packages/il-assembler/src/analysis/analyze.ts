import { checkOptions } from "@pcd-sdk/core";
import { parseDirective } from "@pcd-sdk/symbols/syntax";
import { runPasses } from "../assemble.ts";
import { Assembly, type LineRole } from "../assembly.ts";
import { ASSEMBLE_OPTIONS, type AssembleOptions, type AssembleResult, checkArguments } from "../options.ts";
import { writtenPath } from "../source/includes.ts";
import type { Place, SourceLine } from "../source/line.ts";
import { settleSymbols } from "../symbols/export.ts";
import { opensMacro, readLine } from "../syntax/line.ts";
import { Names } from "./names.ts";
import type { IlAnalysis, IlMacro, IlRegion } from "./types.ts";

const TAKES_VALUES = /^((ELSE)?IF(N?(DEF|TYPE|USED)|N?)|WORD|AUTO|(COB|XOB|DBX)SEG|USE)$/;

/**
 * Does what {@link assemble} does, and also returns what the assembler has understood, whether or not the source has
 * errors. It is for editors and other tools that must cope with half-typed text.
 */
export function analyzeIl(
  content: string | Uint8Array,
  fileName: string,
  options: AssembleOptions = {},
): AssembleResult & IlAnalysis {
  checkOptions(options, ASSEMBLE_OPTIONS);
  checkArguments(content, fileName, options);
  const assembly = new Assembly(options, new Map());
  const result = runPasses(assembly, { fileName, content });
  // After a fatal error, what was declared before it still has its values.
  if (assembly.reporter.hasStopped) settleSymbols(assembly);
  return { ...result, ...new Analysis(assembly).finish() };
}

type List<Key extends keyof IlAnalysis> = IlAnalysis[Key][number][];

/** Goes through the lines that the assembler has read, with what it has taken each for. */
class Analysis {
  readonly #assembly: Assembly;
  readonly #names: Names;
  readonly #macros = new Map<SourceLine | undefined, IlMacro>();
  readonly #calls: List<"macroCalls"> = [];
  readonly #includes: List<"includes"> = [];
  readonly #skipped: List<"skipped"> = [];

  constructor(assembly: Assembly) {
    this.#assembly = assembly;
    this.#names = new Names(assembly);
  }

  finish(): IlAnalysis {
    const { reader, roles, layout, groups } = this.#assembly;
    const lines = reader.history ?? [];
    for (let start = 0, end = 1; start < lines.length; start = end++) {
      while (end < lines.length && !roles?.has(lines[end] as SourceLine)) end++;
      const line = lines[start] as SourceLine;
      this.#statement(line, roles?.get(line), lines.slice(start + 1, end));
    }
    const openers = new Set(layout.opened.flatMap(({ routine, place }) => (routine.type ? [place.line] : [])));
    const blocks = layout.opened.flatMap(({ routine: { name, type }, place, last = lines.at(-1) }) => {
      const { word, code } = readLine(place.line.text);
      // Code outside a block has a segment that nobody has written.
      if (!type && word !== "") return [];
      const region = this.#region(name, place, code.length, last);
      const isCutOff = last !== place.line && last?.source === place.line.source && openers.has(last);
      return [{ ...region, ...(type && { type }), endLine: region.endLine - Number(isCutOff) }];
    });
    const opened = groups.opened.map(({ name, outerPrefix, place, last = lines.at(-1) }) =>
      this.#region(name.startsWith(".") ? name.slice(1) : outerPrefix + name, place, name.length, last),
    );
    const macros = [...new Set(this.#macros.values())];
    const found = { macros, macroCalls: this.#calls, includes: this.#includes, skipped: this.#skipped };
    return { ...this.#names.lists, blocks, groups: opened, ...found };
  }

  /** `more` are the further lines of a list, a macro or a `$SKIP`. */
  #statement(line: SourceLine, role: LineRole | undefined, more: readonly SourceLine[]): void {
    const { macros, includes } = this.#assembly;
    const syntax = readLine(line.text);
    const { kind, word, code, column, restColumn } = syntax;
    const directive = kind === "directive" ? parseDirective(code, column) : undefined;
    const region = () => this.#region(word, { line, column }, word.length, more.at(-1) ?? line);
    if (role === "skipped") {
      // `$ELSEIF` is read even where its branch is not taken.
      if (directive?.name.startsWith("ELSEIF")) this.#names.findUses(line, directive.argumentColumn, "known");
      this.#skip(line);
    } else if (role === "call") {
      const macro = this.#macros.get(macros.find(word)?.place.line);
      if (this.#names.isNew("call", region())) this.#calls.push({ ...region(), ...(macro && { macro }) });
      for (const each of [line, ...more]) this.#names.findUses(each, each === line ? restColumn : 1, "known");
    } else if (opensMacro(syntax)) {
      const defined = macros.find(word);
      const isThis = defined?.place.line.number === line.number && defined.place.line.source.file === line.source.file;
      const key = isThis ? defined.place.line : line;
      if (!this.#macros.has(key)) this.#macros.set(key, { ...region(), parameters: isThis ? defined.parameters : [] });
    } else if (directive) {
      const { name, argument, argumentColumn } = directive;
      if (TAKES_VALUES.test(name)) this.#names.findUses(line, argumentColumn);
      if (name === "SKIP")
        for (const each of more)
          if (each !== more.at(-1) || parseDirective(each.text)?.name !== "ENDSKIP") this.#skip(each);
      if (name !== "INCLUDE") return;
      const path = this.#names.locate(writtenPath(argument), { line, column: argumentColumn }, argument.length);
      const file = includes.found.get(line);
      if (this.#names.isNew("include", path)) this.#includes.push({ ...path, ...(file && { file }) });
    } else if (kind !== "macro" && word.toUpperCase() !== "DOC") {
      const isStatement = role === "unknown" || (kind === "instruction" && role !== "operand");
      this.#names.findUses(line, isStatement ? restColumn : column);
    }
  }

  #skip({ source: { file, outermostCall }, number }: SourceLine): void {
    if (outermostCall) return;
    const last = this.#skipped.at(-1);
    const goesOn = last?.file === file && last.endLine === number - 1;
    this.#skipped[this.#skipped.length - Number(goesOn)] = { file, line: goesOn ? last.line : number, endLine: number };
  }

  /** An end within a macro or an include counts as the line that leads there. */
  #region(name: string, place: Place, length: number, last: SourceLine | undefined): IlRegion {
    let end = last;
    while (end && end.source !== place.line.source) end = end.source.parent;
    return { ...this.#names.locate(name, place, length), endLine: (end ?? place.line).number };
  }
}
