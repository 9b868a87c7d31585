import type { Diagnostic } from "@pcd-sdk/core";

/** Up to this many warnings of one code stand by themselves. */
const MOST_SEPARATE = 3;

/**
 * Pages repeat their boxes, and so their warnings. This joins those of one code in one page file: the first stays, and
 * has the others as its related places.
 */
export function mergePageWarnings(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const groups = new Map<string | Diagnostic, Diagnostic[]>();
  for (const found of diagnostics) {
    const isOnPage = found.severity === "warning" && found.origin?.page !== undefined;
    const key = isOnPage ? `${found.code} ${found.file}` : found;
    if (groups.get(key)?.push(found) === undefined) groups.set(key, [found]);
  }
  const merged = new Map<Diagnostic, Diagnostic[]>();
  for (const [first, ...others] of groups.values()) {
    if (first === undefined || others.length < MOST_SEPARATE) continue;
    for (const other of others) merged.set(other, []);
    merged.set(first, [join(first, others)]);
  }
  return diagnostics.flatMap((found) => merged.get(found) ?? [found]);
}

function join(first: Diagnostic, others: readonly Diagnostic[]): Diagnostic {
  // A report shows only the start of the list, so each type of box comes once before any comes twice.
  const seen = new Map([[first.origin?.boxType, 1]]);
  const ranked = others.map(({ file, line, column, message, origin }) => {
    const rank = seen.get(origin?.boxType) ?? 0;
    seen.set(origin?.boxType, rank + 1);
    return { rank, place: { file, line, column, message } };
  });
  return {
    ...first,
    message: `${first.message} (and ${others.length} more of this kind)`,
    related: [...(first.related ?? []), ...ranked.sort((a, b) => a.rank - b.rank).map(({ place }) => place)],
  };
}
