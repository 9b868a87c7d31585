import {
  formatAddress,
  formatTag,
  isMedium,
  listElements,
  PcdError,
  type PcdSymbol,
  resolveReference,
  resolveSelection,
  type Tag,
} from "@pcd-sdk/core";
import { isBitTag, orUndefined } from "@pcd-sdk/core/internal";
import { type IoPoint, isGenerated } from "../program/io-points.ts";
import { MAX_ROWS, type Point, type SearchResult } from "./protocol.ts";

/** A value with its place. */
export interface Entry {
  readonly key: string;
  readonly tag: Tag;
  readonly comment: string;
  /** Its address holds only for the program that the page shows. */
  readonly isOfProgram: boolean;
}

const SYSTEM_NAME = /^(?:[AS]|IO|RIO)\./i;

type Listed = Omit<Entry, "key">;

function elementsOf(symbol: PcdSymbol, name: string): Tag[] {
  if (!isMedium(symbol.type) || isGenerated(symbol.name)) return [];
  return orUndefined(() => listElements({ ...resolveReference("symbol", { get: () => symbol }), name }) as Tag[]) ?? [];
}

/** The user's own names come first. A name that several files define is shown with its file. */
function listSymbols(symbols: readonly PcdSymbol[], isOfProgram: boolean): Listed[] {
  const isSystem = ({ name }: PcdSymbol): number => Number(SYSTEM_NAME.test(name));
  const defined = symbols.filter(({ scope }) => scope !== "external").sort((a, b) => isSystem(a) - isSystem(b));
  const counts = new Map<string, number>();
  for (const { name } of defined) counts.set(name, (counts.get(name) ?? 0) + 1);
  return defined.flatMap((symbol) => {
    const { name, file, comment = "" } = symbol;
    const shown = counts.get(name) === 1 || file === undefined ? name : `${file}:${name}`;
    return elementsOf(symbol, shown).map((tag) => ({ tag, comment, isOfProgram }));
  });
}

function kindOf({ type, bit, format = "int32", scale, offset }: Tag): Point["kind"] {
  if (isBitTag({ type, bit })) return "bit";
  return (format === "int32" || format === "uint32") && scale === undefined && offset === undefined
    ? "integer"
    : "float";
}

/** What a page lists. */
export interface PointSources {
  /** Listed first. */
  readonly tags: readonly Tag[];
  readonly programSymbols: readonly PcdSymbol[];
  readonly otherSymbols: readonly PcdSymbol[];
}

/** The values that a page can list and search. A key is an address, or `#` and the number of an entry. */
export class Points {
  readonly #entries: ReadonlyMap<string, Entry>;
  readonly #isWritable: (tag: Tag) => boolean;

  constructor({ tags, programSymbols, otherSymbols }: PointSources, isWritable: (tag: Tag) => boolean) {
    const symbols = [...listSymbols(programSymbols, true), ...listSymbols(otherSymbols, false)];
    const identity = ({ name, type, address }: Tag): string => [name, type, address].join();
    const named = new Map(symbols.map((entry) => [identity(entry.tag), entry]));
    const first = tags.map((tag) => ({ comment: "", isOfProgram: false, ...named.get(identity(tag)), tag }));
    const taken = new Set(tags.map(identity));
    const all = [...first, ...symbols.filter(({ tag }) => !taken.has(identity(tag)))];
    this.#entries = new Map(all.map((entry, index) => [`#${index}`, { ...entry, key: `#${index}` }]));
    this.#isWritable = isWritable;
  }

  get(key: string): Entry {
    const [entry, second] = this.#entries.has(key) ? [this.#entries.get(key)] : entriesAt(key);
    if (entry && !second) return entry;
    throw new PcdError("viewer/bad-request", `${key} is not an address or a listed value`);
  }

  /** What has all the words in its name, address or comment. An address or a range finds itself, with or without a name. */
  search(text: string): SearchResult {
    const entries = [...this.#entries.values()];
    const typed = entriesAt(text);
    const keys = new Set(typed.map(({ key }) => key));
    const words = text.toLowerCase().split(/\s+/);
    const found = entries.filter(({ tag, comment }) => {
      const described = `${tag.name ?? ""} ${formatAddress(tag)} ${comment}`.toLowerCase();
      return words.every((word) => described.includes(word));
    });
    const atAddress = entries.filter(({ tag }) => keys.has(formatAddress(tag)) || keys.has(formatTag(tag)));
    const namesakes = found.filter(({ tag }) => tag.name?.toLowerCase().includes(text.trim().toLowerCase()));
    const all = typed.length > 0 ? [...new Set([...atAddress, ...typed, ...namesakes])] : found;
    return { points: all.slice(0, MAX_ROWS).map((entry) => this.#describe(entry)), total: all.length };
  }

  describeIo({ type, address, name }: IoPoint): Point {
    const tag = { type, address, name };
    return this.#describe({ key: formatAddress(tag), tag, comment: "", isOfProgram: false });
  }

  #describe({ key, tag, comment }: Entry): Point {
    const address = formatTag(tag);
    return { key, name: tag.name ?? "", address, comment, kind: kindOf(tag), writable: this.#isWritable(tag) };
  }
}

function entriesAt(text: string): Entry[] {
  const tags = [orUndefined(() => resolveSelection(text)) ?? []].flat().filter((tag): tag is Tag => isMedium(tag.type));
  return tags.map((tag) => ({ key: formatTag(tag), tag, comment: "", isOfProgram: false }));
}
