import type { FuplaPage } from "./page.ts";

/** A place that names a symbol by its id. */
export interface SymbolUse {
  readonly symbolId: number;
  readonly line?: number;
}

/** Every use of a symbol by the connectors and boxes of a page. */
export function symbolUses(page: FuplaPage): SymbolUse[] {
  const fields = page.boxes.flatMap(({ constants, statics, dynamics, line }) =>
    [...constants, ...statics, ...dynamics].map(({ symbolId }) => ({ symbolId, line })),
  );
  return [...fields, ...page.connectors].flatMap(({ symbolId, line }) =>
    symbolId === undefined ? [] : [{ symbolId, line }],
  );
}
