import { PIN_SIDES, type PlacedPin, placePins } from "./geometry.ts";
import type { FuplaNetEnd, FuplaPage, FuplaPinEnd, FuplaPoint } from "./page.ts";

/** Where an end of a net is, and what it does there. */
export interface PlacedEnd extends FuplaPoint {
  readonly isSource: boolean;
  readonly isPin: boolean;
  readonly inverted: boolean;
}

export function pinKey({ box, side, pin, slot }: Omit<FuplaPinEnd, "kind" | "inverted">): string {
  return `${box} ${side} ${pin} ${slot}`;
}

/** Returns a function that places the ends of a page's nets. It gives undefined for one that names nothing on the page. */
export function createEndPlacer(
  page: Pick<FuplaPage, "boxes" | "connectors">,
): (end: FuplaNetEnd) => PlacedEnd | undefined {
  const connectors = new Map(page.connectors.map((connector) => [connector.id, connector]));
  const pins = new Map<string, PlacedPin>();
  for (const box of page.boxes) {
    for (const side of PIN_SIDES) {
      for (const placed of placePins(box, side)) pins.set(pinKey({ box: box.id, side, ...placed }), placed);
    }
  }
  return (end) => {
    const { inverted } = end;
    if (end.kind === "loose") {
      return { x: end.x, y: end.y, isSource: end.role === "source", isPin: end.expected === "pin", inverted };
    }
    if (end.kind === "pin") {
      const pin = pins.get(pinKey(end));
      return pin && { x: pin.x, y: pin.y, isSource: end.side === "output", isPin: true, inverted };
    }
    const connector = connectors.get(end.connector);
    const isSource = connector?.direction === "read";
    return connector && { x: connector.x, y: connector.y, isSource, isPin: false, inverted };
  };
}
