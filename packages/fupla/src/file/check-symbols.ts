import type { FuplaBlock } from "../model/document.ts";
import type { FuplaSection } from "../model/source.ts";
import { type SymbolUse, symbolUses } from "../model/symbol-uses.ts";
import { INTEGER, SectionReader } from "./section-reader.ts";
import { findSection, IGNORE, type Report } from "./sections.ts";
import { type Format, type SymbolTable, TABLE_SECTIONS } from "./symbol-table.ts";

const ADVICE = "The file can be shown and saved, but not compiled. Restore it from a backup.";

function blockUses({ symbolId, line, pages }: FuplaBlock): SymbolUse[] {
  return [...(symbolId === undefined ? [] : [{ symbolId, line }]), ...pages.flatMap(symbolUses)];
}

/** Reports the uses of symbols that the table lacks: once if rows were lost, and then returns true, or else each. */
export function checkSymbols(
  blocks: readonly FuplaBlock[],
  table: SymbolTable,
  file: { readonly sections: readonly FuplaSection[]; readonly format: Format; readonly lastLine: number },
  report: Report,
): boolean {
  const section = findSection(file.sections, TABLE_SECTIONS[file.format].symbols);
  const reader = new SectionReader(section, IGNORE);
  const declared = reader.value("DBCount", INTEGER) ?? 0;
  const ids = new Set(table.symbols.map(({ id }) => id));
  const unknown = blocks.flatMap(blockUses).filter(({ symbolId }) => !ids.has(symbolId));

  if (declared > table.rows.length) {
    const message = `The symbol table has ${table.rows.length} of its ${declared} rows`;
    const line = reader.entry("DBCount")?.line ?? 1;
    if (unknown.length === 0) report("fupla/unused-symbols-lost", message, line);
    else report("fupla/symbols-lost", message, line, { advice: ADVICE });
    return unknown.length > 0;
  }
  if (!section && unknown.length > 0) {
    report("fupla/symbols-lost", "The file has no symbol table: it may be cut short", file.lastLine, {
      advice: ADVICE,
    });
    return true;
  }
  for (const { symbolId, line } of unknown) {
    report("fupla/unknown-symbol", `The symbol table has no symbol with the id ${symbolId}`, line ?? 1);
  }
  return false;
}
