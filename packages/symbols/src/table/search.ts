import { type PcdSymbol, type SymbolScope, type SymbolType, symbolKey } from "@pcd-sdk/core";

/** What to look for. A symbol must meet every criterion that is given. Letter case is ignored. */
export interface SymbolFilter {
  /** The whole name, with `*` for any characters and `?` for one. */
  readonly name?: string;
  /** A part of the name or the comment, with `*` and `?`. */
  readonly text?: string;
  /** A group, with its subgroups: `Hall.Pump1`. */
  readonly group?: string;
  readonly types?: readonly SymbolType[];
  readonly scope?: SymbolScope;
  readonly tag?: string;
}

/** The symbols that pass a filter, in their order. A string is a pattern for the name. */
export function findSymbols<S extends PcdSymbol>(symbols: readonly S[], filter: string | SymbolFilter = {}): S[] {
  const { name, text, group, types, scope, tag } =
    typeof filter === "string" ? ({ name: filter } as SymbolFilter) : filter;
  return symbols.filter(
    (symbol) =>
      (name === undefined || matches(name, symbol.name)) &&
      (text === undefined || matches(`*${text}*`, symbol.name) || matches(`*${text}*`, symbol.comment ?? "")) &&
      (group === undefined || symbolKey(symbol.name).startsWith(`${symbolKey(group)}.`)) &&
      (types === undefined || (symbol.type !== undefined && types.includes(symbol.type))) &&
      (scope === undefined || symbol.scope === scope) &&
      (tag === undefined || (symbol.tags ?? []).some((own) => matches(tag, own))),
  );
}

/** Goes back to the last `*` only, where a regular expression would try every earlier one too. */
function matches(wildcards: string, subject: string): boolean {
  const pattern = wildcards.toLowerCase();
  const text = subject.toLowerCase();
  let inPattern = 0;
  let inText = 0;
  let afterStar = -1;
  let starEnd = 0;
  while (inText < text.length) {
    if (pattern[inPattern] === "*") {
      afterStar = ++inPattern;
      starEnd = inText;
    } else if (pattern[inPattern] === "?" || pattern[inPattern] === text[inText]) {
      inPattern++;
      inText++;
    } else if (afterStar < 0) {
      return false;
    } else {
      inPattern = afterStar;
      inText = ++starEnd;
    }
  }
  while (pattern[inPattern] === "*") inPattern++;
  return inPattern === pattern.length;
}
