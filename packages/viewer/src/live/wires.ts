import { createSymbolLookup, formatAddress, resolveReference, type SymbolLookup, type Tag } from "@pcd-sdk/core";
import { orUndefined } from "@pcd-sdk/core/internal";
import type { FuplaDocument, FuplaNet, FuplaProbe } from "@pcd-sdk/fupla";
import type { Program } from "@pcd-sdk/isa";
import type { CrossReference, UseKind } from "@pcd-sdk/linker";
import type { NumberedPage } from "../program/sources.ts";

/** Where the live parts of a page can be read. */
export interface PageTags {
  /** By the index of the net. */
  readonly wires: ReadonlyMap<number, Tag>;
  /** By the id of the connector. */
  readonly connectors: ReadonlyMap<number, Tag>;
}

/** An FB may write its arguments. */
const WRITING: readonly UseKind[] = ["write", "modify", "argument"];

/** The addresses that more than one box or line writes. After a cycle they show only the last of them. */
export function findContested({ data }: CrossReference): Set<string> {
  const contested = data.filter(({ uses }) => {
    const writes = uses.filter(({ kind }) => WRITING.includes(kind));
    const writers = writes.map(({ file, line, origin }) => [file, origin?.page, origin?.box ?? line].join());
    return new Set(writers).size > 1;
  });
  return new Set(contested.map(({ type, address }) => `${type} ${address}`));
}

/** Names as one file sees them: its own, and then the public ones. */
function lookupOf({ symbols }: Program, fileName: string): SymbolLookup {
  const own = createSymbolLookup(symbols.filter(({ file, scope }) => file === fileName && scope !== "external"));
  const published = createSymbolLookup(symbols.filter(({ scope }) => scope === "public"));
  return { get: (name) => own.get(name) ?? published.get(name) };
}

/** A box reads a register as its pin says, whatever the symbol declares. */
function asWire(tag: Tag, type: FuplaNet["type"]): Tag {
  if (tag.type !== "R") return tag;
  return { ...tag, format: type !== "float" ? "int32" : tag.format === "ieee" ? "ieee" : "ffp" };
}

/** What a build knows about one Fupla file. */
export interface BuiltPages {
  readonly document: FuplaDocument;
  readonly probes: readonly FuplaProbe[];
  readonly program: Program;
  readonly contested: ReadonlySet<string>;
}

/** Only wires whose value is certain get a tag. */
export function findPageTags({ document, probes, program, contested }: BuiltPages, place: NumberedPage): PageTags {
  const { number, page, block } = place;
  const lookup = lookupOf(program, document.fileName);
  const resolve = (text: string): Tag | undefined => orUndefined(() => resolveReference(text, lookup));
  const symbols = new Map(document.symbols.map((symbol) => [symbol.id, symbol]));
  const connectors = page.connectors.flatMap(({ id, symbolId = -1 }) => {
    const symbol = symbols.get(symbolId);
    const tag = symbol && resolve(symbol.name || `${symbol.type} ${symbol.expression}`);
    return tag ? [[id, tag] as const] : [];
  });
  // The calls of an FB share its wires.
  const candidates = block?.type === "FB" ? [] : probes.filter((probe) => probe.page === number && probe.stable);
  const wires = candidates.flatMap(({ wire, symbol, type }) => {
    const tag = resolve(symbol);
    const isFromBox = page.nets[wire]?.ends.some((end) => end.kind === "pin" && end.side === "output");
    return tag && !(isFromBox && contested.has(formatAddress(tag))) ? [[wire, asWire(tag, type)] as const] : [];
  });
  return { wires: new Map(wires), connectors: new Map(connectors) };
}
