import { isReservedWord, splitFieldFormat } from "@pcd-sdk/symbols/syntax";
import type { Assembly } from "../assembly.ts";
import { firstColumn, type Place, positionOf, type SourceLine } from "../source/line.ts";
import { SIZE_OF } from "../symbols/evaluator.ts";
import { beforeLinking, describe, type Mutable } from "../symbols/export.ts";
import { asWritten } from "../symbols/scope.ts";
import type { SymbolEntry } from "../symbols/table.ts";
import { namedValue } from "../symbols/value.ts";
import { tokenizeIl } from "../syntax/line.ts";
import type { IlDeclaration, IlName, IlUse } from "./types.ts";

/** The declarations of the symbol table, and the names that it resolves. What is read many times is listed once. */
export class Names {
  readonly lists: { declarations: IlDeclaration[]; labels: IlDeclaration[]; uses: IlUse[] } = {
    declarations: [],
    labels: [],
    uses: [],
  };
  readonly #assembly: Assembly;
  readonly #declared = new Map<SymbolEntry, IlDeclaration>();
  readonly #declaredAt = new Set<string>();
  readonly #seen = new Map<string, IlName>();
  /** By file and line, the text of the macros as it is written. */
  readonly #written = new Map<string, string>();

  constructor(assembly: Assembly) {
    this.#assembly = assembly;
    for (const line of assembly.reader.history ?? []) {
      if (!line.source.macro && !assembly.roles?.has(line))
        this.#written.set(`${line.number} ${line.source.file}`, line.text);
    }
    for (const entry of assembly.table.entries().sort((a, b) => a.line.serial - b.line.serial || a.column - b.column)) {
      const length = entry.line.text.slice(entry.column - 1).search(/[\s:,;[]|$/);
      const name = this.locate(entry.name, entry, length);
      const isLabel = entry.kind === "label";
      const declaration = isLabel ? { ...name, owner: entry.owner } : { ...this.#describe(entry), ...name };
      if (this.isNew("name", declaration)) this.lists[isLabel ? "labels" : "declarations"].push(declaration);
      this.#declaredAt.add(`${entry.line.serial}:${entry.column}`);
      this.#declared.set(entry, this.#seen.get(keyOf("name", name)) as IlDeclaration);
    }
  }

  locate(name: string, { line, column }: Place, length: number): IlName {
    const position = { length, ...positionOf(line, column, length) };
    const call = line.toWrittenColumn && line.source.outermostCall;
    const written = call && this.#written.get(`${position.line} ${position.file}`)?.slice(position.column - 1);
    const isFromArgument =
      call && written?.slice(0, position.length) !== asWritten(line.text.slice(column - 1, column - 1 + length));
    return { name: asWritten(name), position, ...(isFromArgument && { call: positionOf(call, firstColumn(call)) }) };
  }

  isNew(kind: string, name: IlName): boolean {
    const key = keyOf(kind, name);
    return !this.#seen.has(key) && Boolean(this.#seen.set(key, name));
  }

  /** Looks up the names from a column on. They need form no expression, since the line may be half typed. */
  findUses(line: SourceLine, from: number, only?: "known"): void {
    const { table, outside, reporter } = this.#assembly;
    for (const token of tokenizeIl(line.text)) {
      const isName = token.kind === "name" || (token.kind === "mnemonic" && !isReservedWord(token.text));
      if (!isName || token.column < from || token.text.toUpperCase() === "_BLOCKTYP_") continue;
      if (this.#declaredAt.has(`${line.serial}:${token.column}`)) continue;
      const find = (name: string) =>
        table.find(name, line) ?? reporter.attempt(() => outside.adopt(name, { line, column: 1 }));
      const measured = SIZE_OF.exec(token.text)?.[2] ?? token.text;
      const written = find(measured) ? measured : splitFieldFormat(measured)[0];
      const place = { line, column: token.column + token.text.length - measured.length };
      const entry = find(written);
      const declaration = entry && this.#declared.get(entry);
      const use: Mutable<IlUse> = this.locate(entry?.name ?? written, place, written.length);
      if (declaration) use.declaration = declaration;
      if (!entry)
        use.candidates =
          written[0] === "." ? [written.slice(1)] : line.scope.searched.map((prefix) => prefix + use.name);
      if ((entry || !only) && this.isNew("name", use)) this.lists.uses.push(use);
    }
  }

  #describe(entry: SymbolEntry): Omit<IlDeclaration, "position"> {
    const { evaluator, reporter, outside } = this.#assembly;
    const own = describe(entry, entry.value ?? namedValue(0, entry.syntax.type, -1));
    const symbol = beforeLinking({ ...own, dynamic: own.dynamic && entry.value && true }, entry, outside);
    const initialValues = reporter.attempt(() =>
      entry.syntax.initialValues?.map((value) => evaluator.real(value, entry.line)),
    );
    const { expression, comment, tags, owner } = own;
    const details = Object.entries({ expression, initialValues, comment, tags, owner }).filter(([, value]) => value);
    return { ...symbol, ...Object.fromEntries(details) };
  }
}

function keyOf(kind: string, { name, position: { file, line, column }, call }: IlName): string {
  return `${kind} ${name} ${line}:${column} ${file} ${call?.line} ${call?.file}`;
}
