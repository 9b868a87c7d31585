import { type Diagnostic, isMedium, type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import { oneLine } from "@pcd-sdk/core/internal";
import { groupSymbols, type SymbolGroup } from "./groups.ts";
import { hasUnknownFormat, reportAll } from "./symbol-definition.ts";

/** A TypeScript module of tags, and warnings about the symbols that it lacks or cannot describe fully. */
export interface CompiledTagsModule {
  readonly source: string;
  /** The number of tags in it. */
  readonly count: number;
  readonly diagnostics: readonly Diagnostic[];
}

const HEADER = "// Generated from PCD symbols. Generate it again after each build: dynamic addresses may move.";
const UNKNOWN_FORMAT = "Format unknown: read as a 32-bit integer, which is wrong if it holds a float.";
/** The key of a symbol that has the name of a group. */
const OWN_TAG = "$";

/**
 * A module that exports `tags`, nested like the groups: `tags.Hall.Pump1.Runs` is a `Tag` whose value type the compiler
 * knows. It holds the I, O, F, R, T and C symbols that have an address, and imports nothing.
 */
export function compileTagsModule(symbols: readonly PcdSymbol[]): CompiledTagsModule {
  const media = symbols.filter((symbol) => isMedium(symbol.type) && symbol.scope !== "external");
  const unplaced = media.filter((symbol) => symbol.address === undefined);
  const { tagged, ambiguous } = onePerName(media.filter((symbol) => symbol.address !== undefined));
  const diagnostics = [
    ...reportAll("symbols/tag-left-out", unplaced, "have no address yet", "Merge the build's .map in."),
    ...reportAll("symbols/tag-left-out", ambiguous, "are local to several files", "Make one public, or rename them."),
    ...reportAll("symbols/format-unknown", tagged.filter(hasUnknownFormat), "may be floats", "Merge a symbol file in."),
  ];
  const lines = [HEADER, "", "export const tags = {", ...groupLines(groupSymbols(tagged), "  "), "} as const;", ""];
  return { source: lines.join("\n"), count: tagged.length, diagnostics };
}

function onePerName(symbols: readonly PcdSymbol[]): { tagged: PcdSymbol[]; ambiguous: PcdSymbol[] } {
  const chosen = new Map<string, PcdSymbol>();
  const contested = new Set<string>();
  for (const symbol of symbols) {
    const key = symbolKey(symbol.name);
    const first = chosen.get(key);
    if (!first || (first.scope === "local" && symbol.scope !== "local")) {
      chosen.set(key, symbol);
      contested.delete(key);
    } else if (first.scope === symbol.scope && (first.type !== symbol.type || first.address !== symbol.address)) {
      contested.add(key);
    }
  }
  const select = (isContested: boolean): PcdSymbol[] =>
    [...chosen].filter(([key]) => contested.has(key) === isContested).map(([, symbol]) => symbol);
  return { tagged: select(false), ambiguous: select(true) };
}

function groupLines({ groups, symbols }: SymbolGroup, indent: string): string[] {
  const lastPart = (symbol: PcdSymbol): string => symbol.name.slice(symbol.name.lastIndexOf(".") + 1);
  const groupNames = new Set(groups.map((group) => symbolKey(group.name)));
  const byName = new Map(symbols.map((symbol) => [symbolKey(lastPart(symbol)), symbol]));
  const plain = symbols.filter((symbol) => !groupNames.has(symbolKey(lastPart(symbol))));
  return [
    ...plain.flatMap((symbol) => tagLines(lastPart(symbol), symbol, indent)),
    ...groups.flatMap((group) => {
      const namesake = byName.get(symbolKey(group.name));
      return [
        `${indent}${propertyKey(group.name)}: {`,
        ...(namesake ? tagLines(OWN_TAG, namesake, `${indent}  `) : []),
        ...groupLines(group, `${indent}  `),
        `${indent}},`,
      ];
    }),
  ];
}

function tagLines(key: string, symbol: PcdSymbol, indent: string): string[] {
  const { name, type, address, count, comment } = symbol;
  const fields = Object.entries({ name, type, address, format: type === "R" ? symbol.format : undefined, count })
    .filter(([, value]) => value !== undefined)
    .map(([field, value]) => `${field}: ${JSON.stringify(value)}`);
  const remarks = [comment, hasUnknownFormat(symbol) ? UNKNOWN_FORMAT : undefined].filter(Boolean).join(" - ");
  const documentation = remarks ? [`${indent}/** ${oneLine(remarks).replaceAll("*/", "*\\/")} */`] : [];
  return [...documentation, `${indent}${propertyKey(key)}: { ${fields.join(", ")} },`];
}

function propertyKey(name: string): string {
  // Written plainly or in quotes, this key would set the object's prototype.
  if (name === "__proto__") return '["__proto__"]';
  return /^[\p{L}_$][\p{L}\d_]*$/u.test(name) ? name : JSON.stringify(name);
}
