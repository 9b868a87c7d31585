import type { FuplaBox, PinSide, WireType } from "./box.ts";
import type { FuplaElement } from "./source.ts";

/** A point of a page, in grid units from the top left. */
export interface FuplaPoint {
  readonly x: number;
  readonly y: number;
}

/** A tag that reads or writes a symbol. Its point is where the wire meets it. */
export interface FuplaConnector extends FuplaPoint {
  /** Unique on its page. */
  readonly id: number;
  readonly direction: "read" | "write";
  /** Absent for an empty connector, which reads as 0, and for a label. */
  readonly symbolId?: number;
  /** Makes it one of the labels that carry a wire across the page. All with this id are ends of one net. */
  readonly labelId?: number;
  readonly width: number;
  readonly line?: number;
}

/** An end of a net at a pin of a box. An output is the net's source. */
export interface FuplaPinEnd {
  readonly kind: "pin";
  /** The `id` of the box. */
  readonly box: number;
  readonly side: PinSide;
  /** The index in the box's `inputs` or `outputs`. */
  readonly pin: number;
  /** Which repetition of a repeated pin, from 0. It is 0 for other pins. */
  readonly slot: number;
  readonly inverted: boolean;
}

/** An end of a net at a connector. One that reads is the net's source. */
export interface FuplaConnectorEnd {
  readonly kind: "connector";
  /** The `id` of the connector. */
  readonly connector: number;
  readonly inverted: boolean;
}

/** An end at which the page has nothing. `readFupla` reports each. */
export interface FuplaLooseEnd extends FuplaPoint {
  readonly kind: "loose";
  readonly role: "source" | "sink";
  readonly expected: "pin" | "connector";
  readonly inverted: boolean;
}

/** One end of a net. */
export type FuplaNetEnd = FuplaPinEnd | FuplaConnectorEnd | FuplaLooseEnd;

/** All that is wired together. PG5 also stores a net of one end for an unused output or connector. */
export interface FuplaNet {
  readonly type: WireType | "untyped";
  /** In any order: the source need not be first. */
  readonly ends: readonly FuplaNetEnd[];
  readonly line?: number;
}

/** A horizontal or vertical piece of wire. Wires are only the drawing: the nets say what is connected. */
export interface FuplaWire {
  readonly from: FuplaPoint;
  readonly to: FuplaPoint;
}

/** Free text on a page. */
export interface FuplaNote extends FuplaPoint {
  readonly text: string;
}

/** The condition under which a page or block is built, as PG5 stores it. */
export interface FuplaCondition {
  /** PG5's number for the test. Never 0, which means no condition. */
  readonly function: number;
  readonly symbol: string;
  readonly value: string;
}

/** A page of boxes. */
export interface FuplaPage extends FuplaElement {
  readonly id?: number;
  readonly name: string;
  readonly comment: string;
  readonly disabled: boolean;
  readonly condition?: FuplaCondition;
  /** Set on a page that was drawn in PG5, whose boxes run in PG5's order. See "Order of execution" in the manual. */
  readonly order?: "pg5";
  /** In the order of the file, which is not the order of execution. */
  readonly boxes: readonly FuplaBox[];
  readonly connectors: readonly FuplaConnector[];
  readonly nets: readonly FuplaNet[];
  readonly wires: readonly FuplaWire[];
  readonly notes: readonly FuplaNote[];
}
