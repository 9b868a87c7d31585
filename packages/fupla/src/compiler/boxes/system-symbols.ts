import { type GeneratedLine, symbolKey } from "@pcd-sdk/core";
import { checkSymbolName } from "@pcd-sdk/symbols";
import type { FBoxShared } from "../../fboxes/definition.ts";
import { parseCode } from "../il/statements.ts";
import type { Unit } from "../unit.ts";

interface Publisher {
  readonly place: GeneratedLine;
  readonly prefix: string;
}

/** Declares public symbols of a box, all or none. A name that the box has published before keeps its meaning. */
export function publishSymbols(
  symbols: readonly (readonly [name: string, value: string])[],
  { place, prefix }: Publisher,
  unit: Unit,
): void {
  const { systemSymbols, unpublished } = unit;
  const fresh = symbols.filter(([name]) => systemSymbols.get(symbolKey(name)) !== prefix);
  for (const [name] of fresh) {
    const fault = systemSymbols.has(symbolKey(name)) ? "another box has that name" : checkSymbolName(name);
    if (fault === undefined) continue;
    if (!unpublished.has(prefix)) {
      unit.report.add("fupla/no-system-symbols", place, `${JSON.stringify(name)} is not published: ${fault}`);
    }
    unpublished.add(prefix);
    return;
  }
  for (const [name, value] of fresh) {
    systemSymbols.set(symbolKey(name), prefix);
    unit.declarations.line(`${name} PEQU ${value}`, place);
  }
}

/** The public symbol that tells which file has a shared part. */
export function sharedMarker(name: string): string {
  return `__shared_${name}`;
}

/**
 * Declares a shared part, unless another file does. In the first round of a build every file declares it. The build
 * then names one owner of the marker, and compiles the other files again.
 */
export function sharePart({ name, symbols, code = false }: FBoxShared, place: GeneratedLine, unit: Unit): void {
  const { declarations, systemSymbols } = unit;
  const marker = sharedMarker(name);
  if (systemSymbols.has(symbolKey(marker))) return;
  const all = Object.entries({ [marker]: "1", ...symbols });
  for (const [symbol] of all) systemSymbols.set(symbolKey(symbol), marker);
  const owner = unit.findPublic?.(marker)?.file ?? unit.fileName;
  // The bodies of a chart are compiled one by one into the same file.
  declarations.line(`$IFNDEF ${marker}_seen`, place);
  declarations.line(`${marker}_seen EQU 1`, place);
  if (owner === unit.fileName) {
    for (const [symbol, value] of all) declarations.line(`${symbol} PEQU ${value}`, place);
    declarations.statements(place, parseCode(code, `${marker}_`));
  } else {
    for (const symbol of Object.keys(symbols)) declarations.line(`EXTN ${symbol}`, place);
  }
  declarations.line("$ENDIF", place);
}

/** Whether this file or another has the part already. One of another file is declared as external. */
export function findPart(part: FBoxShared, place: GeneratedLine, unit: Unit): boolean {
  const marker = sharedMarker(part.name);
  const owner = unit.findPublic?.(marker)?.file ?? unit.fileName;
  if (owner !== unit.fileName) sharePart(part, place, unit);
  return unit.systemSymbols.has(symbolKey(marker));
}
