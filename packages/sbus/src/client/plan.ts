import { type AnyTag, invalidArgument, isBitMedium, tagWidth } from "@pcd-sdk/core";
import type { StationSettings } from "./options.ts";

/** A wanted value and its place in the caller's list. */
export interface Item {
  readonly tag: AnyTag;
  readonly index: number;
  /** Where the value starts in its medium, DB or text. */
  readonly start: number;
}

/** Consecutive elements that are read at once, so that no value is torn. A text is a span by itself. */
export interface Span {
  readonly type: AnyTag["type"];
  /** In a DB or text, the position there. Its items tell which one it is. */
  readonly address: number;
  readonly count: number;
  /** All its values are bits or whole words as they come, so decoding need not look at their tags. */
  readonly isPlain: boolean;
  /** By address. */
  readonly items: readonly Item[];
}

/** The spans of one telegram. More than one make a multi-media telegram. */
export type Batch = readonly Span[];

type Limits = Pick<StationSettings, "maxWords" | "maxBits" | "maxGap" | "multiMedia">;

// Within the length bytes of secure data mode and of an FDL frame.
const MULTI_MEDIA_BYTES = 232;
const PART_REQUEST_BYTES = 5;
/** A gap of this many bits takes the two bytes that a part's header would. */
const PART_HEADER_BITS = 16;

export function planReads(tags: readonly AnyTag[], limits: Limits): Batch[] {
  const items = tags.map((tag, index) => ({ tag, index, start: startOf(tag) })).sort(byPlace);
  const inMedia = items.filter(({ tag }) => !isInBlock(tag));
  const inBlocks = items.filter(({ tag }) => isInBlock(tag));
  // Blocks come last, because an old PCD is silent about one that it lacks.
  return [
    ...planMedia(inMedia, limits),
    ...coverWithSpans(inBlocks, limits, () => limits.maxGap).map((span) => [span]),
  ];
}

function planMedia(items: readonly Item[], limits: Limits): Batch[] {
  const bridged = coverWithSpans(items, limits, () => limits.maxGap);
  if (!limits.multiMedia) return bridged.map((span) => [span]);
  const tight = coverWithSpans(items, limits, (type) =>
    Math.min(limits.maxGap, isBitMedium(type) ? PART_HEADER_BITS : 0),
  );
  const [first, second] = [pack(tight), pack(bridged)];
  return first.length <= second.length ? first : second;
}

/** The same values in ordinary telegrams. */
export function withoutMultiMedia(batch: Batch, limits: Limits): Batch[] {
  const items = batch.flatMap((span) => span.items).sort(byPlace);
  return coverWithSpans(items, limits, () => limits.maxGap).map((span) => [span]);
}

/** The two halves of a batch that was refused, or nothing where it is a single place. */
export function splitBatch(batch: Batch): Batch[] | undefined {
  if (batch.length > 1) return batch.map((span) => [span]);
  const items = batch[0]?.items ?? [];
  const places = items.flatMap((item, i) => (i > 0 && byPlace(items[i - 1] ?? item, item) !== 0 ? [i] : []));
  const middle = places[places.length >> 1];
  return middle === undefined ? undefined : [[spanOf(items.slice(0, middle))], [spanOf(items.slice(middle))]];
}

export function requireWidth(tag: AnyTag, maxWords: number): void {
  if (tag.type !== "TEXT" && tagWidth(tag) > maxWords)
    throw invalidArgument("A double needs two registers in one telegram, but the limit is 1");
}

function startOf(tag: AnyTag): number {
  return tag.type === "DB" ? tag.element : tag.type === "TEXT" ? (tag.position ?? 0) : tag.address;
}

function endOf(tag: AnyTag): number {
  return startOf(tag) + (tag.type === "TEXT" ? tag.length : tagWidth(tag));
}

function isPlain({ tag }: Item): boolean {
  if (tag.type === "TEXT" || (tag.format ?? "int32") !== "int32") return false;
  return [tag.scale, tag.offset, tag.bit, tag.half].every((key) => key === undefined);
}

function isInBlock({ type }: AnyTag): boolean {
  return type === "DB" || type === "TEXT";
}

function byPlace({ tag: a }: Item, { tag: b }: Item): number {
  if (a.type !== b.type) return a.type < b.type ? -1 : 1;
  return a.address - b.address || startOf(a) - startOf(b) || endOf(a) - endOf(b);
}

function sharesSpan(first: AnyTag | undefined, tag: AnyTag): boolean {
  return first?.type === tag.type && tag.type !== "TEXT" && (tag.type !== "DB" || first.address === tag.address);
}

/** Starting each span at the first value not yet covered gives the fewest spans. */
function coverWithSpans(items: readonly Item[], limits: Limits, maxGap: (type: Span["type"]) => number): Span[] {
  const spans: { type: Span["type"]; address: number; count: number; isPlain: boolean; items: Item[] }[] = [];
  for (const item of items) {
    const { tag } = item;
    const [type, address, end] = [tag.type, startOf(tag), endOf(tag)];
    requireWidth(tag, limits.maxWords);
    const span = spans.at(-1);
    const fits =
      span &&
      sharesSpan(span.items[0]?.tag, tag) &&
      end - span.address <= (isBitMedium(type) ? limits.maxBits : limits.maxWords);
    if (fits && address - (span.address + span.count) <= maxGap(type)) {
      span.count = Math.max(span.count, end - span.address);
      span.isPlain &&= isPlain(item);
      span.items.push(item);
    } else {
      spans.push({ type, address, count: end - address, isPlain: isPlain(item), items: [item] });
    }
  }
  return spans;
}

function spanOf(items: readonly Item[]): Span {
  const first = (items[0] as Item).tag;
  const end = items.reduce((last, { tag }) => Math.max(last, endOf(tag)), 0);
  return {
    type: first.type,
    address: startOf(first),
    count: end - startOf(first),
    isPlain: items.every(isPlain),
    items,
  };
}

function answerBytes({ type, count }: Span): number {
  return 2 + (isBitMedium(type) ? Math.ceil(count / 8) : 4 * count);
}

/** First fit, largest first. */
function pack(spans: readonly Span[]): Batch[] {
  const maxParts = Math.floor(MULTI_MEDIA_BYTES / PART_REQUEST_BYTES);
  const telegrams: { spans: Span[]; room: number }[] = [];
  for (const span of spans.toSorted((a, b) => answerBytes(b) - answerBytes(a))) {
    const size = answerBytes(span);
    const telegram = telegrams.find((each) => each.room >= size && each.spans.length < maxParts);
    if (telegram) {
      telegram.spans.push(span);
      telegram.room -= size;
    } else {
      telegrams.push({ spans: [span], room: MULTI_MEDIA_BYTES - size });
    }
  }
  return telegrams.map((telegram) => telegram.spans);
}
