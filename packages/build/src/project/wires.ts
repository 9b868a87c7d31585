import { createSymbolLookup, resolveReference } from "@pcd-sdk/core";
import { orUndefined } from "@pcd-sdk/core/internal";
import type { Program, SourceWire } from "@pcd-sdk/isa";
import type { BuildSuccess } from "../sources/options.ts";

/** The program with the wires that its boxes drive in its source map, as PG5's programs have them. */
export function withWires({ program, files }: BuildSuccess): Program {
  const { sourceMap, symbols } = program;
  if (!sourceMap) return program;
  const wires = files.flatMap(({ fileName, probes }) => {
    const lookup = createSymbolLookup(symbols.filter(({ file }) => file === fileName));
    const file = sourceMap.files.indexOf(fileName);
    return probes.flatMap(({ page, symbol, source }): SourceWire[] => {
      // A wire that is kept in a symbol of another file, or in an expression, is left out.
      const tag = source && orUndefined(() => resolveReference(symbol, lookup));
      if (!source || !tag) return [];
      const { box, x, y } = source;
      return [{ file, origin: { page, box }, x, y, type: tag.type, address: tag.address }];
    });
  });
  return { ...program, sourceMap: { ...sourceMap, wires } };
}
