import type { FuplaSymbol } from "../model/document.ts";
import type { FuplaConnector, FuplaNet } from "../model/page.ts";
import { pixels, type Space } from "./space.ts";
import { COLORS, element, round, tooltip, WIRE_COLORS } from "./svg.ts";
import { label, textWidth } from "./text.ts";

/** A connector with what the rest of the file knows about it. */
export interface ConnectorFacts {
  readonly connector: FuplaConnector;
  readonly symbol: FuplaSymbol | undefined;
  /** The name of a label that carries a wire across the page. */
  readonly labelName: string | undefined;
  readonly net: number | undefined;
  readonly type: FuplaNet["type"];
  readonly value: string | undefined;
}

const ROOMY = { height: 17, size: 11 };
/** For a page with connectors in neighbouring rows. */
const CROWDED = { height: 11, size: 9 };
const TIP = 5;
const PADDING = 4;
const SHORTEST = 24;
const CLEARANCE = 3;
export const HIGH_FILL = "#ecd3f3";

/** A symbol's name or value, or a placeholder if the file has lost it. */
export function symbolLabel(symbolId: number | undefined, symbol: FuplaSymbol | undefined): string {
  if (!symbol) return symbolId === undefined ? "" : `symbol ${symbolId}`;
  return symbol.name || `${symbol.type} ${symbol.expression}`.trim();
}

function describe({ name, type, expression, comment }: FuplaSymbol): string {
  return [name, type, expression, comment && `; ${comment}`].filter((part) => part !== "").join(" ");
}

export function areCrowded(connectors: readonly FuplaConnector[]): boolean {
  const places = new Set(connectors.map(({ x, y }) => `${x} ${y}`));
  return connectors.some(({ x, y }) => places.has(`${x} ${y + 1}`));
}

/** An arrow in the direction of the data, as wide as its text needs and its neighbours allow. */
export function drawConnector(facts: ConnectorFacts, space: Space, isCrowded: boolean): string {
  const { connector, symbol, net, type, value } = facts;
  const { height, size } = isCrowded ? CROWDED : ROOMY;
  const point = pixels(connector);
  const direction = connector.direction === "read" ? -1 : 1;
  const text = facts.labelName ?? symbolLabel(connector.symbolId, symbol);
  const needed = Math.max(SHORTEST, textWidth(text, { size }) + TIP + 2 * PADDING + 1);
  const width = round(Math.min(needed, space.room(point, direction, height) - CLEARANCE));
  const left = direction === 1 ? point.x : point.x - width;
  const top = point.y - height / 2;
  space.take({ left, top, right: left + width, bottom: top + height });

  const isLost = !symbol && connector.symbolId !== undefined;
  const shape = element("path", {
    d: `M${round(left)} ${top}h${round(width - TIP)}l${TIP} ${height / 2}l${-TIP} ${height / 2}H${round(left)}z`,
    fill: type === "binary" && value === "1" ? HIGH_FILL : COLORS.paper,
    stroke: WIRE_COLORS[type],
    "stroke-dasharray": isLost ? "3 2" : undefined,
  });
  const attributes = {
    class: "fupla-connector",
    "data-connector": connector.id,
    "data-direction": connector.direction,
    "data-symbol": symbol && text,
    "data-symbol-id": connector.symbolId,
    "data-label": facts.labelName,
    "data-wire": net,
    "data-type": type,
    "data-value": value,
  };
  const isAside = isLost || facts.labelName !== undefined;
  const style = { size, attributes: isAside ? { fill: COLORS.faint, "font-style": "italic" } : {} };
  const caption = label(text, left + PADDING, point.y, width - TIP - 2 * PADDING, style);
  return element("g", attributes, symbol ? tooltip(describe(symbol)) : "", shape, caption);
}
