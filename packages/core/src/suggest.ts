const LONGEST_COMPARED = 200;

/** The candidate that `word` most probably is a typing error of, if one is near. Letter case is ignored. @internal */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  const typed = word.toLowerCase();
  let allowed = typed.length < 5 ? 1 : 2;
  let best: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) > allowed) continue;
    const edits = editsBetween(typed, candidate.toLowerCase(), allowed);
    if (edits > allowed) continue;
    best = candidate;
    allowed = edits - 1;
  }
  return best;
}

/** Insertions, deletions, replacements and swaps of neighbours; anything above `limit` is `limit + 1`. */
function editsBetween(a: string, b: string, limit: number): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length && same === b.length) return 0;
  if (limit <= 0) return 1;
  const rest = (skipA: number, skipB: number): number =>
    editsBetween(a.slice(same + skipA), b.slice(same + skipB), limit - 1);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same];
  return 1 + Math.min(rest(1, 1), rest(1, 0), rest(0, 1), isSwap ? rest(2, 2) : limit);
}
