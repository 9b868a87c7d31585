// What the live page and its server say to each other. The browser code imports this file, so it imports nothing.

/** A value on the wire. Text stands for a float that JSON cannot hold, and null for a value that is not known. */
export type WireValue = boolean | number | string | null;

/** A value that the page can list. `key` is what requests call it by. */
export interface Point {
  readonly key: string;
  readonly name: string;
  readonly address: string;
  readonly comment: string;
  readonly kind: "bit" | "integer" | "float";
  readonly writable: boolean;
}

export type Action = "run" | "stop" | "cycle" | "instruction" | "restart";

export interface PictureEntry {
  readonly title: string;
  readonly file: string;
  /** A page's number in its file. Absent for a chart. */
  readonly page?: number;
}

/** What does not change while the page is served. */
export interface Overview {
  readonly name: string;
  readonly station: string;
  readonly isVirtual: boolean;
  readonly readOnly: boolean;
  readonly actions: readonly Action[];
  readonly pictures: readonly PictureEntry[];
  readonly inputs: readonly Point[];
  readonly outputs: readonly Point[];
}

/** A page or chart. Its rules come apart from it, because the content security policy refuses inline styles. */
export interface Picture {
  readonly svg: string;
  readonly css: string;
  readonly remark: string;
}

export interface Incident {
  readonly time: string;
  readonly message: string;
  readonly place: string;
  readonly count: number;
}

/**
 * Whether the PCD holds the program that the page shows. A real PCD is `unchecked`: it holds PG5's build of the export,
 * which has the same addresses under another ID.
 */
export type ProgramMatch = "same" | "other" | "unchecked";

/** What a station tells about itself. What it cannot tell is absent. */
export interface StationState {
  readonly status: string;
  /** Why it has halted, or where it has stopped. */
  readonly detail?: string;
  readonly errorLed?: boolean;
  readonly clock?: string;
  readonly timeMs?: number;
  readonly cycles?: number;
  readonly speed?: number;
  readonly history?: readonly Incident[];
  readonly program: ProgramMatch;
}

/** The live parts of a picture. */
export interface PictureValues {
  /** By the index of the net. */
  readonly wires: Readonly<Record<number, WireValue>>;
  /** By the id of the connector. */
  readonly connectors: Readonly<Record<number, WireValue>>;
  /** Steps and transitions. */
  readonly active: readonly string[];
}

export interface Snapshot {
  readonly station: StationState;
  readonly values: Readonly<Record<string, WireValue>>;
  readonly picture: PictureValues;
}

export interface SearchResult {
  readonly points: readonly Point[];
  readonly total: number;
}

/** Each request with its body and its answer. */
export interface Requests {
  overview: [Record<string, never>, Overview];
  picture: [{ readonly picture: number }, Picture];
  search: [{ readonly text: string }, SearchResult];
  snapshot: [{ readonly keys: readonly string[]; readonly picture?: number }, Snapshot];
  write: [{ readonly key: string } & ({ readonly value: boolean | number } | { readonly text: string }), null];
  control: [{ readonly action: Action }, null];
  speed: [{ readonly speed: number }, null];
}

/** The body of an answer whose status is not 200. */
export interface Failure {
  readonly code: string;
  readonly message: string;
}

/** The most rows of the watch table, and the most inputs and outputs beside it. */
export const MAX_ROWS = 200;
