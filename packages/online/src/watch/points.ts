import {
  formatAddress,
  isPcdError,
  PcdError,
  requireOneOf,
  requireRange,
  requireType,
  resolveReference,
  type Tag,
  tagWidth,
} from "@pcd-sdk/core";
import type { Client } from "@pcd-sdk/sbus";
import { DISPLAY_FORMATS, displayTag } from "./display.ts";
import type { DisplayFormat, WatchEntry } from "./types.ts";

/** What stays the same about a row. It has either a tag or the reason why not. */
export interface Point {
  readonly name: string;
  readonly display: DisplayFormat;
  readonly comment?: string;
  readonly tag?: Tag;
  readonly problem?: string;
}

const RANGE = /^\s*([IOFRTC]\s*\d+)\s*(?:\.\.|-)\s*(\d+)\s*$/i;

/** A mistyped text throws. An entry, which may come from an old watch file, becomes a bad row instead. */
export function resolvePoints(client: Client, item: string | WatchEntry, byAddress: boolean): Point[] {
  if (typeof item === "string") return expand(client, parseItem(item), false);
  requireType("A watch entry", item, "object");
  const { reference, comment, display = "auto" } = item;
  requireOneOf("display", display, DISPLAY_FORMATS);
  try {
    return expand(client, item, byAddress);
  } catch (error) {
    if (!isPcdError(error) || typeof reference !== "string") throw error;
    return [{ name: reference, display, comment, problem: error.message }];
  }
}

function parseItem(text: string): WatchEntry {
  const colon = text.lastIndexOf(":");
  const display = DISPLAY_FORMATS.find((format) => colon > 0 && format === text.slice(colon + 1).toLowerCase());
  return display ? { reference: text.slice(0, colon), display } : { reference: text };
}

function expand(client: Client, entry: WatchEntry, byAddress: boolean): Point[] {
  const { display = "auto", comment } = entry;
  const first = firstTag(client, entry, byAddress);
  const { count = 1, ...element } = first;
  requireRange(first, count * tagWidth(first));
  return Array.from({ length: count }, (_, index) => {
    const place = { type: first.type, address: first.address + index * tagWidth(first) };
    const name = first.name === undefined ? formatAddress(place) : count > 1 ? `${first.name}[${index}]` : first.name;
    return { name, display, comment, tag: resolveReference(displayTag({ ...element, ...place, name }, display)) };
  });
}

function firstTag(client: Client, { reference, savedAddress }: WatchEntry, byAddress: boolean): Tag {
  if (typeof reference !== "string") return client.resolve(reference);
  if (byAddress && savedAddress !== undefined) return { ...client.resolve(savedAddress), name: reference };
  const [, start, last] = RANGE.exec(reference) ?? [];
  const tag = client.resolve(start ?? reference);
  if (last === undefined) return tag;
  if (Number(last) < tag.address) throw new PcdError("core/invalid-address", `${reference} ends before it starts`);
  return { ...tag, count: Number(last) - tag.address + 1 };
}
