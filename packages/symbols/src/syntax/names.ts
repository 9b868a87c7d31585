// Strings, characters, numbers, T# constants and @ functions are matched only to be passed over. Templates have `#` in names.
const NAME_OR_LITERAL = /"(?:<">|[^"])*"|'[^']*'|(?:\d|@|T#\d)[\w.#]*|(\.?[\p{L}_#][\p{L}\d_.#]*)/giu;

/** Parts a symbol in a text from its format: `Level.04T`. The dot of `Level.-4` may be the end of `word`. */
export function splitFieldFormat(word: string): [name: string, format: string] {
  const format = /\.-?\d*T?$/i.exec(word)?.[0] ?? "";
  return [word.slice(0, word.length - format.length), format];
}

/** Rewrites the names in a piece of IL. `replace` returns undefined for a name that it does not know. */
export function replaceNames(il: string, replace: (name: string) => string | undefined): string {
  return il.replace(NAME_OR_LITERAL, (literal, word: string | undefined) => {
    if (word === undefined) return literal;
    const [name, format] = splitFieldFormat(word);
    return replace(word) ?? (format ? replace(name)?.concat(format) : undefined) ?? word;
  });
}

export function namesIn(il: string): string[] {
  return Array.from(il.matchAll(NAME_OR_LITERAL)).flatMap(([, name]) => name ?? []);
}
