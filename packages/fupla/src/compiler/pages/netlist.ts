import type { GeneratedLine } from "@pcd-sdk/core";
import type { WireType } from "../../model/box.ts";
import type { FuplaConnector, FuplaNet, FuplaNetEnd, FuplaPage } from "../../model/page.ts";
import type { BoundBox } from "../boxes/bound-box.ts";
import type { BoundPin } from "../boxes/pins.ts";
import { atLine, atPin } from "../report.ts";
import { describeOperand, fitsWire, naturalWireType, type Operand } from "../symbols/operand.ts";
import type { Unit } from "../unit.ts";

export interface PinEnd {
  readonly kind: "pin";
  readonly bound: BoundBox;
  readonly pin: BoundPin;
  readonly isSource: boolean;
  readonly inverted: boolean;
  readonly place: GeneratedLine;
}

export interface ConnectorEnd {
  readonly kind: "connector";
  readonly connector: FuplaConnector;
  readonly operand: Operand;
  readonly isSource: boolean;
  readonly inverted: boolean;
  readonly place: GeneratedLine;
}

type End = PinEnd | ConnectorEnd;

/** A checked net: one source, and one type at all ends. */
export interface Wire {
  /** In the page's `nets`. Absent for a branch that the compiler has split off. */
  readonly index: number | undefined;
  readonly type: WireType;
  readonly source: End;
  readonly readers: readonly PinEnd[];
  readonly writers: readonly ConnectorEnd[];
}

export interface Netlist {
  readonly wires: readonly Wire[];
  /** Has every input, and each output that is wired. */
  readonly byPin: ReadonlyMap<BoundPin, { readonly wire: Wire; readonly inverted: boolean }>;
}

interface PageIndex {
  readonly place: GeneratedLine;
  readonly boxes: ReadonlyMap<number, BoundBox>;
  readonly connectors: ReadonlyMap<number, FuplaConnector>;
  readonly unit: Unit;
}

/** What a connector without a symbol reads. */
const EMPTY: Operand = { text: "0", type: "K", value: 0 };

/** Checks the nets of a page. Absent if one of them has an error. */
export function readNetlist(
  page: FuplaPage,
  boxes: readonly BoundBox[],
  place: GeneratedLine,
  unit: Unit,
): Netlist | undefined {
  const { report } = unit;
  const reported = report.diagnostics.length;
  const index: PageIndex = {
    place,
    boxes: new Map(boxes.map((bound) => [bound.box.id, bound])),
    connectors: new Map(page.connectors.map((connector) => [connector.id, connector])),
    unit,
  };
  const wires: Wire[] = [];
  const byPin = new Map<BoundPin, { wire: Wire; inverted: boolean }>();
  const accountedFor = new Set<BoundPin>();
  for (const [number, net] of page.nets.entries()) {
    const before = report.diagnostics.length;
    const ends = net.ends.flatMap((end) => resolveEnd(end, net, index) ?? []);
    const wire = report.diagnostics.length === before ? checkNet(ends, number, unit) : undefined;
    if (wire !== undefined) wires.push(wire);
    for (const end of ends) {
      if (end.kind !== "pin") continue;
      if (accountedFor.has(end.pin)) report.add("fupla/broken-wire", end.place, "the pin is on two wires");
      accountedFor.add(end.pin);
      if (wire !== undefined) byPin.set(end.pin, { wire, inverted: end.inverted });
    }
  }
  for (const bound of boxes) {
    for (const pin of bound.inputs.filter((input) => !accountedFor.has(input))) {
      report.add("fupla/open-input", atPin(bound.place, pin.name), "the input has no source");
    }
  }
  return report.diagnostics.length === reported ? { wires, byPin } : undefined;
}

/** Absent for a label, for a connector that takes no part, and after an error. */
function resolveEnd(end: FuplaNetEnd, net: FuplaNet, { place, boxes, connectors, unit }: PageIndex): End | undefined {
  const { inverted } = end;
  if (end.kind === "pin") {
    const bound = boxes.get(end.box);
    const pins = end.side === "input" ? bound?.inputs : bound?.outputs;
    const pin = pins?.find((candidate) => candidate.pin === end.pin && candidate.slot === end.slot);
    const isSource = end.side === "output";
    if (bound && pin) return { kind: "pin", bound, pin, isSource, inverted, place: atPin(bound.place, pin.name) };
  }
  const connector = end.kind === "connector" ? connectors.get(end.connector) : undefined;
  if (connector === undefined) {
    unit.report.add("fupla/broken-wire", atLine(place, net), "a wire ends where the page has no pin or connector");
    return undefined;
  }
  const here = atLine(place, connector);
  if (connector.labelId !== undefined) {
    if (inverted) unit.report.add("fupla/broken-wire", here, "a label cannot be inverted here: invert the pin instead");
    return undefined;
  }
  const isSource = connector.direction === "read";
  if (net.ends.length === 1 || (connector.symbolId === undefined && !isSource)) return undefined;
  const operand = connector.symbolId === undefined ? EMPTY : unit.symbols.use(connector.symbolId, here);
  return operand && { kind: "connector", connector, operand, isSource, inverted, place: here };
}

function checkNet(ends: readonly End[], index: number, { report }: Unit): Wire | undefined {
  const [source, second] = ends.filter((end) => end.isSource);
  const sinks = ends.filter((end) => !end.isSource);
  if (source === undefined) {
    for (const sink of sinks) {
      const subject = sink.kind === "pin" ? "the input" : `the connector to ${sink.operand.text}`;
      report.add("fupla/open-input", sink.place, `${subject} has no source`);
    }
    return undefined;
  }
  if (second !== undefined) {
    const message = `the wire has two sources, ${describeEnd(source)} and ${describeEnd(second)}`;
    report.add("fupla/several-sources", (ends.find((end) => end.kind === "pin") ?? second).place, message);
    return undefined;
  }
  const readers = sinks.filter((end) => end.kind === "pin");
  const writers = sinks.filter((end) => end.kind === "connector");
  if (source.kind === "connector" && sinks.length === 0) return undefined;
  const wire = { index, type: typeOfWire(source, readers, writers), source, readers, writers };
  for (const end of ends) checkEnd(end, wire, report);
  return wire;
}

function typeOfWire(source: End, readers: readonly PinEnd[], writers: readonly ConnectorEnd[]): WireType {
  if (source.kind === "pin") return source.pin.type;
  if (readers[0] !== undefined) return readers[0].pin.type;
  // A timer, a plain register or a number fits several types, so the more telling end decides.
  const types = [...writers, source].map(({ operand }) => naturalWireType(operand));
  return types.find((type) => type !== "integer") ?? "integer";
}

function checkEnd(end: End, { type, source, readers }: Wire, report: Unit["report"]): void {
  const pinEnd = [end, source, ...readers.slice(0, 1)].find((candidate) => candidate.kind === "pin");
  const place = pinEnd ? { ...pinEnd.place, line: end.place.line } : end.place;
  if (end.kind === "connector" && !end.isSource && (end.operand.type === "K" || end.operand.type === "I")) {
    report.add("fupla/read-only", place, `${describeEnd(end)} cannot be written`);
  } else if (end.kind === "pin" ? end.pin.type !== type : !fitsWire(end.operand, type, end.connector.direction)) {
    const other = end === source ? "" : ` from ${describeEnd(source)}`;
    const subject = end.kind === "pin" ? `the ${end.pin.type} input` : describeEnd(end);
    report.add("fupla/type-mismatch", place, `${subject} does not fit the ${type} wire${other}`);
  } else if (end.inverted && type !== "binary") {
    report.add("fupla/type-mismatch", place, `the wire is ${type}, and only a binary one can be inverted`);
  }
}

function describeEnd(end: End): string {
  if (end.kind === "connector") return describeOperand(end.operand);
  return `pin ${end.pin.name} of box ${end.bound.box.macro} ${end.bound.box.id}`;
}
