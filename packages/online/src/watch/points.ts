import {
  type AnyReference,
  type AnyTag,
  formatTag,
  isPcdError,
  requireOneOf,
  requireType,
  resolveTag,
} from "@pcd-sdk/core";
import type { Client } from "@pcd-sdk/sbus";
import { DISPLAY_FORMATS, displayTag } from "./display.ts";
import type { DisplayFormat, WatchEntry } from "./types.ts";

/** What stays the same about a row. It has either a tag or the reason why not. */
export interface Point {
  readonly name: string;
  readonly display: DisplayFormat;
  readonly comment?: string;
  readonly tag?: AnyTag;
  readonly problem?: string;
}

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
  return client.resolveAll(referenceOf(entry, byAddress)).map((element) => {
    const name = element.name ?? formatTag(element);
    return { name, display, comment, tag: resolveTag(displayTag({ ...element, name }, display)) };
  });
}

function referenceOf({ reference, savedAddress }: WatchEntry, byAddress: boolean): AnyReference {
  const isSaved = byAddress && savedAddress !== undefined && typeof reference === "string";
  return isSaved ? { reference: savedAddress, name: reference } : reference;
}
