import type { AnyReference, ParseValueOptions, Value } from "@pcd-sdk/core";
import type { Sample } from "@pcd-sdk/sbus";

/** How a number is shown and typed in. `auto` follows the symbol, and `float` is the PCD's FFP. Bits are always 0 or 1. */
export type DisplayFormat = "auto" | "decimal" | "unsigned" | "hex" | "binary" | "float" | "ieee" | "ascii";

/** Something to watch. */
export interface WatchEntry {
  /** A symbol, an address, a range such as `R0..9`, or a tag. An array or a range gives a row for each element. */
  readonly reference: AnyReference;
  /** Default `auto`. */
  readonly display?: DisplayFormat;
  readonly comment?: string;
  /** Where the symbol was when a watch file was saved. Used only with `byAddress`. */
  readonly savedAddress?: string;
}

/** The options of {@link openWatch}. */
export interface WatchOptions extends ParseValueOptions {
  /** Default 500. */
  readonly intervalMs?: number;
  /** The age at which a value turns stale. Default: three intervals, and at least 1000. */
  readonly staleMs?: number;
  /** Takes each entry's `savedAddress` instead of its symbol. A later build may have moved the symbol. */
  readonly byAddress?: boolean;
  /** Closes the watch. */
  readonly signal?: AbortSignal;
}

/** One line of the table, as plain data. */
export interface WatchRow {
  readonly index: number;
  readonly name: string;
  /** Absent for a name that is not known. */
  readonly address?: string;
  readonly display: DisplayFormat;
  readonly comment?: string;
  /** False for an input, a read-only tag and a name that is not known. */
  readonly writable: boolean;
  /** `pending` has not been read yet, `stale` is overdue, and `bad` could not be read. */
  readonly quality: "good" | "pending" | "stale" | "bad";
  /** Only a good row has one, unless it shows a text. */
  readonly value?: Value;
  readonly unit?: string;
  /** Only where a good value comes from a PCD that is not in Run. */
  readonly status?: Sample["status"];
  /** The value in its display format, or else the quality in brackets. */
  readonly text: string;
  /** Why the row is bad. */
  readonly problem?: string;
  /** When the answer came or the quality changed, as `Date.now()` gives it. */
  readonly time: number;
}

/** A table of values that is kept up to date. */
export interface WatchTable {
  readonly rows: readonly WatchRow[];
  /** Hears of a first value, another value or another quality. Returns the function that removes the listener. */
  onChange(listener: (row: WatchRow) => void): () => void;
  /** Hears of all rows after each poll. Returns the function that removes the listener. */
  onPoll(listener: (rows: readonly WatchRow[]) => void): () => void;
  /** Writes to a row, given by index, name or address. Text is read in the row's display format. */
  set(row: number | string, value: string | Value): Promise<void>;
  /** Like `set`, in the order given. All rows and values are checked before the first write. */
  setMany(entries: readonly (readonly [row: number | string, value: string | Value])[]): Promise<void>;
  /** Ends polling, and leaves the client open. All values turn stale. */
  close(): void;
}
