import { type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import type { LinkMap, MapModule, MapSymbol } from "@pcd-sdk/symbols";
import type { Piece } from "../code/layout.ts";
import type { ItemBytes } from "../data/items.ts";
import type { Unit, UnitSymbol } from "../unit.ts";

/** What a map is made from. */
export interface MapSources {
  readonly program: Program;
  readonly origins: readonly UnitSymbol[];
  readonly system: readonly PcdSymbol[];
  readonly units: readonly Unit[];
  readonly pieces: readonly Piece[];
  readonly bytesOf: ReadonlyMap<Unit, ItemBytes>;
  readonly generatedTextBytes: number;
}

/** What the linker adds is the last module, so that the sources keep their numbers. */
const GENERATED_MODULE = "(linker)";

export function createMap(sources: MapSources): LinkMap {
  const modules = listModules(sources);
  const total = (field: "textBytes" | "extensionBytes"): number =>
    modules.reduce((sum, module) => sum + module[field], 0);
  return {
    file: `${sources.program.name}.pcdimg`,
    modules,
    codeLines: sources.program.code.length,
    textBytes: total("textBytes"),
    extensionBytes: total("extensionBytes"),
    symbols: listSymbols(sources),
    errors: 0,
    warnings: 0,
  };
}

function listModules({ units, pieces, bytesOf, generatedTextBytes }: MapSources): MapModule[] {
  const extents = new Map<Unit | undefined, { startLine: number; codeLines: number }>();
  let line = 0;
  for (const { unit, length } of pieces) {
    const extent = extents.get(unit) ?? { startLine: line, codeLines: 0 };
    extents.set(unit, { ...extent, codeLines: extent.codeLines + length });
    line += length;
  }
  const empty = { startLine: 0, codeLines: 0, textBytes: 0, extensionBytes: 0 };
  return [
    ...units.map((unit) => ({ name: unit.name, ...empty, ...extents.get(unit), ...bytesOf.get(unit) })),
    { name: GENERATED_MODULE, ...empty, ...extents.get(undefined), textBytes: generatedTextBytes },
  ];
}

function listSymbols({ program, origins, system, units }: MapSources): MapSymbol[] {
  const users = findUsers(units);
  const symbols: MapSymbol[] = [];
  for (const [index, origin] of origins.entries()) {
    const symbol = program.symbols[index];
    if (!symbol || (symbol.scope === "local" && symbol.address === undefined)) continue;
    // A spread with further fields is several times slower.
    symbols.push(Object.assign({}, symbol, { file: origin.unit.name, usedBy: users[origin.id] ?? [] }));
  }
  const redefined = new Set(symbols.filter(({ name }) => /^(S\.|__)/i.test(name)).map(({ name }) => symbolKey(name)));
  const remaining = system.filter(({ name }) => !redefined.has(symbolKey(name)));
  return [...symbols, ...remaining.map((symbol) => ({ ...symbol, file: GENERATED_MODULE }))];
}

/** The numbers of the modules that use each symbol, by its id. */
function findUsers(units: readonly Unit[]): (number[] | undefined)[] {
  const users = new Array<number[] | undefined>(units.reduce((sum, unit) => sum + unit.symbols.length, 0));
  for (const [index, { module, symbols }] of units.entries()) {
    const note = (used: number): void => {
      const symbol = used < 0 ? undefined : symbols[used];
      if (!symbol) return;
      const { id } = symbol.definition ?? symbol;
      const numbers = users[id];
      if (!numbers) users[id] = [index + 1];
      else if (numbers[numbers.length - 1] !== index + 1) numbers.push(index + 1);
    };
    module.code.symbol.forEach(note);
    for (const mention of module.mentions) note(mention.symbol);
  }
  return users;
}
