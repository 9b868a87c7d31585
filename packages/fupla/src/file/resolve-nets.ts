import type { FuplaBox, FuplaPinRows, PinSide } from "../model/box.ts";
import { PIN_SIDES, placePins } from "../model/geometry.ts";
import type { FuplaConnector, FuplaNet, FuplaNetEnd, FuplaPoint } from "../model/page.ts";
import type { PlacedEnd } from "../model/page-index.ts";
import type { StoredNet } from "./page-syntax.ts";
import type { Report } from "./sections.ts";

type NetLine = { readonly value: StoredNet; readonly line: number };

const OTHER_ROWS: readonly FuplaPinRows[] = [3, 1, 2].flatMap((first) => [2, 1].map((step) => ({ first, step })));

function placeKey({ x, y }: FuplaPoint, isSource: boolean, isPin: boolean): string {
  return `${isSource ? "o" : "i"}${isPin ? "f" : ""} ${x} ${y}`;
}

function pinPlaces(box: FuplaBox, side: PinSide, rows?: FuplaPinRows): string[] {
  return placePins(box, side, rows).map((pin) => placeKey(pin, side === "output", true));
}

/**
 * A file does not say where the pins of a box are, and a few types break the usual rule. Where a side misses the ends
 * of the nets, this takes the rows in which each of its pins meets an end that no other box has.
 */
export function fitPinRows(boxes: readonly FuplaBox[], nets: readonly NetLine[]): readonly FuplaBox[] {
  const ends = new Set(
    nets.flatMap(({ value }) => value.ends.filter((end) => end.isPin).map((end) => placeKey(end, end.isSource, true))),
  );
  const unclaimed = new Set(ends);
  for (const box of boxes) {
    for (const place of PIN_SIDES.flatMap((side) => pinPlaces(box, side))) unclaimed.delete(place);
  }
  if (unclaimed.size === 0) return boxes;

  const fitSide = (box: FuplaBox, side: PinSide): FuplaBox => {
    const usual = new Set(pinPlaces(box, side));
    if ([...usual].every((place) => ends.has(place))) return box;
    const isFree = (place: string): boolean => unclaimed.has(place) || (usual.has(place) && ends.has(place));
    const rows = OTHER_ROWS.find((candidate) => pinPlaces(box, side, candidate).every(isFree));
    if (!rows) return box;
    for (const place of pinPlaces(box, side, rows)) unclaimed.delete(place);
    return { ...box, pinRows: { ...box.pinRows, [side]: rows } };
  };
  return boxes.map((box) => PIN_SIDES.reduce(fitSide, box));
}

function endsByPlace(boxes: readonly FuplaBox[], connectors: readonly FuplaConnector[]): Map<string, FuplaNetEnd[]> {
  const places = new Map<string, FuplaNetEnd[]>();
  const add = (place: string, end: FuplaNetEnd): void => {
    if (places.get(place)?.push(end) === undefined) places.set(place, [end]);
  };
  for (const box of boxes) {
    for (const side of PIN_SIDES) {
      for (const { pin, slot, x, y } of placePins(box, side)) {
        add(placeKey({ x, y }, side === "output", true), {
          kind: "pin",
          box: box.id,
          side,
          pin,
          slot,
          inverted: false,
        });
      }
    }
  }
  for (const connector of connectors) {
    const place = placeKey(connector, connector.direction === "read", false);
    add(place, { kind: "connector", connector: connector.id, inverted: false });
  }
  return places;
}

function describeEnd({ isPin, isSource }: PlacedEnd): string {
  if (isPin) return isSource ? "output of a box" : "input of a box";
  return isSource ? "connector that reads" : "connector that writes";
}

/** Finds the pin or connector at each end of each net. */
export function resolveNets(
  nets: readonly NetLine[],
  boxes: readonly FuplaBox[],
  connectors: readonly FuplaConnector[],
  report: Report,
): FuplaNet[] {
  const places = endsByPlace(boxes, connectors);
  const resolve = (end: PlacedEnd, line: number): FuplaNetEnd => {
    const { x, y, isSource, isPin, inverted } = end;
    const [found, rival] = places.get(placeKey(end, isSource, isPin)) ?? [];
    if (found && !rival) return { ...found, inverted };
    const what = `${found ? "more than one" : "no"} ${describeEnd(end)}`;
    report("fupla/loose-end", `A wire ends at ${x} ${y}, where there is ${what}`, line);
    return { kind: "loose", x, y, role: isSource ? "source" : "sink", expected: isPin ? "pin" : "connector", inverted };
  };
  return nets.map(({ value, line }) => ({ type: value.type, ends: value.ends.map((end) => resolve(end, line)), line }));
}
