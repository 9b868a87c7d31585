import { compact } from "@pcd-sdk/core/internal";
import type { FuplaConnector, FuplaNet, FuplaNote, FuplaPoint, FuplaWire } from "../model/page.ts";
import type { PlacedEnd } from "../model/page-index.ts";
import { TYPE_LETTERS, validSymbolId, WIRE_TYPES } from "./box-syntax.ts";
import type { Syntax } from "./section-reader.ts";
import { parseAll, parseIntegers } from "./sections.ts";

/** A net as a file has it: by the points of its ends. */
export interface StoredNet {
  readonly type: FuplaNet["type"];
  readonly ends: readonly PlacedEnd[];
}

/** The pieces of wire along one row or column. */
export interface WireRow {
  readonly at: number;
  readonly spans: readonly (readonly [number, number])[];
}

const CONNECTOR_KINDS = { write: 33, read: 34 };
const LABEL_KINDS = { write: 35, read: 36 };
const DIRECTIONS = ["write", "read"] as const;
const NO_SYMBOL = 0;

export const POINT: Syntax<FuplaPoint> = {
  expected: "a position of two whole numbers",
  parse(text) {
    const [x, y] = parseIntegers(text) ?? [];
    return x === undefined || y === undefined ? undefined : { x, y };
  },
  format: ({ x, y }) => `${x} ${y}`,
};

function parseEnd(text: string): PlacedEnd | undefined {
  const [, role, minus, pin, place = ""] = /^\s*([io])(-?)(f?)\s(.*)$/i.exec(text) ?? [];
  const point = POINT.parse(place);
  return point && { ...point, isSource: role?.toLowerCase() === "o", isPin: pin !== "", inverted: minus !== "" };
}

function formatEnd(end: PlacedEnd): string {
  return `${end.isSource ? "o" : "i"}${end.inverted ? "-" : ""}${end.isPin ? "f" : ""} ${POINT.format(end)}`;
}

export const NET: Syntax<StoredNet> = {
  expected: "a net such as Bo 8 11)if 20 11",
  parse(text) {
    const trimmed = text.trim();
    const letter = trimmed.charAt(0).toUpperCase();
    const type = letter === "U" ? "untyped" : WIRE_TYPES[letter];
    const ends = parseAll(trimmed.slice(1).split(")"), parseEnd);
    return type && ends && { type, ends };
  },
  format: ({ type, ends }) => `${type === "untyped" ? "U" : TYPE_LETTERS[type]}${ends.map(formatEnd).join(")")}`,
};

export const CONNECTOR: Syntax<Omit<FuplaConnector, "id">> = {
  expected: `a connector: x, y, symbol, a kind from ${CONNECTOR_KINDS.write} to ${LABEL_KINDS.read}, and width`,
  parse(text) {
    const [x, y, id, kind, width = 0] = parseIntegers(text) ?? [];
    const direction = DIRECTIONS.find((way) => kind === CONNECTOR_KINDS[way] || kind === LABEL_KINDS[way]);
    if (x === undefined || y === undefined || direction === undefined) return undefined;
    const content = kind === LABEL_KINDS[direction] ? { labelId: id } : { symbolId: validSymbolId(id) };
    return compact({ x, y, direction, ...content, width });
  },
  format({ x, y, symbolId = NO_SYMBOL, labelId, direction, width }) {
    const kinds = labelId === undefined ? CONNECTOR_KINDS : LABEL_KINDS;
    return `${x} ${y} ${labelId ?? symbolId} ${kinds[direction]} ${width}`;
  },
};

export const NOTE: Syntax<FuplaNote> = {
  expected: "a comment such as 10 4-0 Text",
  parse(line) {
    const [head, x, y] = /^\s*(-?\d+) +(-?\d+)(?:-\S*)?(?: |$)/.exec(line) ?? [];
    return head === undefined ? undefined : { x: Number(x), y: Number(y), text: line.slice(head.length).trimEnd() };
  },
  format: ({ x, y, text }) => `${x} ${y}-0 ${text}`,
};

function parseSpan(text: string): [number, number] | undefined {
  const point = POINT.parse(text);
  return point && [point.x, point.y];
}

export const WIRE_ROW: Syntax<WireRow> = {
  expected: "a row of wires such as 11 8 20)23 38",
  parse(text) {
    const [head, at] = /^\s*(-?\d+)\s/.exec(text) ?? [];
    const spans = head === undefined ? undefined : parseAll(text.slice(head.length).split(")"), parseSpan);
    return spans && { at: Number(at), spans };
  },
  format: ({ at, spans }) => `${at} ${spans.map((span) => span.join(" ")).join(")")}`,
};

/** The two sections that hold a page's wires. */
export const WIRE_SECTIONS = [
  { name: "HLINE", prefix: "H", along: "x", across: "y" },
  { name: "VLINE", prefix: "V", along: "y", across: "x" },
] as const;

export type WireSection = (typeof WIRE_SECTIONS)[number];

export function rowsToWires(rows: readonly WireRow[], { along }: WireSection): FuplaWire[] {
  return rows.flatMap(({ at, spans }) => {
    const point = (position: number): FuplaPoint => (along === "x" ? { x: position, y: at } : { x: at, y: position });
    return spans.filter(([from, to]) => from !== to).map(([from, to]) => ({ from: point(from), to: point(to) }));
  });
}

export function wiresToRows(wires: readonly FuplaWire[], { along, across }: WireSection): WireRow[] {
  const rows = new Map<number, [number, number][]>();
  for (const { from, to } of wires) {
    if (from[across] !== to[across] || from[along] === to[along]) continue;
    const spans = rows.get(from[across]) ?? [];
    spans.push([from[along], to[along]]);
    rows.set(from[across], spans);
  }
  return [...rows]
    .map(([at, spans]) => ({ at, spans: spans.sort((first, second) => first[0] - second[0]) }))
    .sort((first, second) => first.at - second.at);
}
