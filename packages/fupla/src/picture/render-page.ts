import { checkOptions, PcdError, type Value } from "@pcd-sdk/core";
import type { FuplaDocument, FuplaSymbol } from "../model/document.ts";
import { labelName } from "../model/labels.ts";
import type { FuplaConnector, FuplaNet, FuplaPage } from "../model/page.ts";
import { drawBox } from "./draw-box.ts";
import { areCrowded, drawConnector, HIGH_FILL } from "./draw-connector.ts";
import { drawNet, drawProbe, FINE_LINE, formatWireValue, HEAVY_LINE, wirePath } from "./draw-net.ts";
import { drawNote } from "./draw-note.ts";
import { type Area, Space } from "./space.ts";
import { COLORS, element, round, tooltip, WIRE_COLORS } from "./svg.ts";
import { FONT_FAMILY, label, textWidth } from "./text.ts";
import { traceWires } from "./trace-wires.ts";

/** Live values for a picture. A function gives undefined for a value that it does not know. */
export interface FuplaValues {
  /** The value at the source of the net with this index in `page.nets`. */
  net?(index: number): Value | undefined;
  /** The value of a named symbol or an address on a connector. It also stands in for its net's. */
  symbol?(symbol: FuplaSymbol): Value | undefined;
}

/** Options of {@link renderFuplaPage}. */
export interface RenderFuplaPageOptions {
  /** With values, even with `{}`, each wire that carries a number gets a probe. */
  readonly values?: FuplaValues;
  /** Whether the page's name and comment stand above it. Default true. */
  readonly heading?: boolean;
}

/** The most boxes, connectors, ends of nets, wires and notes on a page that is drawn. Real pages have a few hundred. */
export const MAX_PICTURE_ELEMENTS: number = 10_000;

const MARGIN = 18;
const HEADING_HEIGHT = 36;
const NAME_STYLE = { size: 14, bold: true };
const REMARK_STYLE = { size: 11, attributes: { fill: COLORS.faint } };
const HEADING_GAP = 14;
/** These rules let a live page switch a wire by setting `data-value` alone. An unknown value must not look like 0. */
const STYLE_SHEET = [
  `.fupla-net[data-type=binary]{stroke-width:${FINE_LINE}}`,
  `.fupla-net[data-type=binary][data-value="1"]{stroke-width:${HEAVY_LINE}}`,
  `.fupla-connector[data-type=binary] path{fill:${COLORS.paper}}`,
  `.fupla-connector[data-type=binary][data-value="1"] path{fill:${HIGH_FILL}}`,
  ".fupla-live .fupla-net[data-type=binary]:not([data-value]){opacity:.4}",
].join("");

function isLiteral(symbol: FuplaSymbol | undefined): boolean {
  return symbol?.name === "" && (symbol.type === "" || symbol.type === "K");
}

/** The page's connectors and nets with their symbols and values. */
class Readings {
  readonly symbols: ReadonlyMap<number, FuplaSymbol>;
  readonly netOfConnector = new Map<number, number>();
  readonly #connectors: ReadonlyMap<number, FuplaConnector>;
  readonly #document: FuplaDocument;
  readonly #values: FuplaValues | undefined;

  constructor(document: FuplaDocument, page: FuplaPage, values: FuplaValues | undefined) {
    this.symbols = new Map(document.symbols.map((symbol) => [symbol.id, symbol]));
    this.#connectors = new Map(page.connectors.map((connector) => [connector.id, connector]));
    this.#document = document;
    this.#values = values;
    page.nets.forEach(({ ends }, index) => {
      for (const end of ends) if (end.kind === "connector") this.netOfConnector.set(end.connector, index);
    });
  }

  symbolOf(connector: FuplaConnector | undefined): FuplaSymbol | undefined {
    return connector?.symbolId === undefined ? undefined : this.symbols.get(connector.symbolId);
  }

  labelOf({ labelId }: FuplaConnector): string | undefined {
    return labelId === undefined ? undefined : labelName(this.#document, labelId);
  }

  symbolValue(symbol: FuplaSymbol | undefined, type: FuplaNet["type"]): string | undefined {
    if (!symbol || !this.#values) return undefined;
    const value = isLiteral(symbol) ? Number(symbol.expression) : this.#values.symbol?.(symbol);
    return value === undefined || Number.isNaN(value) ? undefined : formatWireValue(value, type);
  }

  /** The symbol that a net reads, if its source is a connector. */
  sourceOf({ ends }: FuplaNet): { symbol: FuplaSymbol | undefined; inverted: boolean } | undefined {
    for (const end of ends) {
      const connector = end.kind === "connector" ? this.#connectors.get(end.connector) : undefined;
      if (connector?.direction === "read" && connector.labelId === undefined)
        return { symbol: this.symbolOf(connector), inverted: end.inverted };
    }
    return undefined;
  }

  netValue(net: FuplaNet, index: number): string | undefined {
    const given = this.#values?.net?.(index);
    if (given !== undefined) return formatWireValue(given, net.type);
    const source = this.sourceOf(net);
    const value = this.symbolValue(source?.symbol, net.type);
    return source?.inverted && value !== undefined ? formatWireValue(value === "0", "binary") : value;
  }
}

function drawWiring(page: FuplaPage, readings: Readings, hasProbes: boolean): string[] {
  const { nets, strays } = traceWires(page);
  const drawn = page.nets.map((net, index) => {
    const traced = nets[index] ?? { ends: [], wires: [] };
    const value = readings.netValue(net, index);
    const isProbed =
      hasProbes && (net.type === "integer" || net.type === "float") && !isLiteral(readings.sourceOf(net)?.symbol);
    return { wires: drawNet(net, index, traced, value), probe: isProbed ? drawProbe(net, index, traced, value) : "" };
  });
  const stray =
    strays.length === 0
      ? ""
      : element("path", { class: "fupla-stray", d: wirePath(strays), stroke: WIRE_COLORS.untyped });
  return [stray, ...drawn.map(({ wires }) => wires), ...drawn.map(({ probe }) => probe)];
}

function drawConnectors(page: FuplaPage, readings: Readings, space: Space): string[] {
  const isCrowded = areCrowded(page.connectors);
  return page.connectors.map((connector) => {
    const net = readings.netOfConnector.get(connector.id);
    const type = (net === undefined ? undefined : page.nets[net]?.type) ?? "untyped";
    const symbol = readings.symbolOf(connector);
    const value = readings.symbolValue(symbol, type);
    return drawConnector(
      { connector, symbol, labelName: readings.labelOf(connector), net, type, value },
      space,
      isCrowded,
    );
  });
}

function drawHeading(page: FuplaPage, space: Space): string {
  const states = [page.disabled && "disabled", page.condition && `depends on ${page.condition.symbol}`];
  const remark = [page.comment, ...states].filter((part) => part).join(" · ");
  const { left, top, right } = space.bounds;
  const remarkLeft = left + textWidth(page.name, NAME_STYLE) + HEADING_GAP;
  const y = top - HEADING_HEIGHT + NAME_STYLE.size / 2;
  const end = Math.max(right, remarkLeft + textWidth(remark, REMARK_STYLE));
  space.take({ left, top: top - HEADING_HEIGHT, right: end, bottom: top });
  return element(
    "g",
    { class: "fupla-heading" },
    label(page.name, left, y, Infinity, NAME_STYLE),
    remark && label(remark, remarkLeft, y + 1, Infinity, REMARK_STYLE),
    element("path", { d: `M${round(left)} ${round(y + NAME_STYLE.size)}H${round(end)}`, stroke: COLORS.rule }),
  );
}

function frame(page: FuplaPage, { left, top, right, bottom }: Area, content: string): string {
  const [x, y] = [Math.floor(left) - MARGIN, Math.floor(top) - MARGIN];
  const [width, height] = [Math.ceil(right) + MARGIN - x, Math.ceil(bottom) + MARGIN - y];
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    class: "fupla-page",
    role: "img",
    viewBox: `${x} ${y} ${width} ${height}`,
    width,
    height,
    "font-family": FONT_FAMILY,
    fill: COLORS.ink,
  };
  const paper = element("rect", { x, y, width, height, fill: COLORS.paper });
  return element("svg", attributes, tooltip(page.name), element("style", {}, STYLE_SHEET), paper, content);
}

function findPage(document: FuplaDocument, page: FuplaPage | number): FuplaPage {
  if (!Array.isArray(document?.blocks)) throw new PcdError("core/invalid-argument", "renderFuplaPage takes a document");
  const pages = document.blocks.flatMap((block) => block.pages);
  const found: FuplaPage | undefined = typeof page === "number" ? pages[page - 1] : page;
  if (!Array.isArray(found?.boxes)) {
    throw new PcdError("core/invalid-argument", `${document.fileName} has ${pages.length} pages, and no page ${page}`);
  }
  const { boxes, connectors, nets, wires, notes } = found;
  const count = boxes.length + connectors.length + nets.flatMap((net) => net.ends).length + wires.length + notes.length;
  if (count <= MAX_PICTURE_ELEMENTS) return found;
  throw new PcdError(
    "fupla/page-too-large",
    `The page has ${count} elements; at most ${MAX_PICTURE_ELEMENTS} are drawn`,
  );
}

/**
 * Draws a page as SVG, at the positions that its file stores. `page` is a page of the document, or its number, counted
 * from 1 through the file. The picture needs no FBox library, and shows a placeholder for each lost symbol.
 */
export function renderFuplaPage(
  document: FuplaDocument,
  page: FuplaPage | number,
  options?: RenderFuplaPageOptions,
): string {
  checkOptions(options, ["values", "heading"]);
  const drawn = findPage(document, page);
  const readings = new Readings(document, drawn, options?.values);
  const space = new Space(drawn);
  const connectors = drawConnectors(drawn, readings, space);
  const boxes = drawn.boxes.map((box) => drawBox(box, readings.symbols, space));
  const notes = drawn.notes.map((note) => drawNote(note, space));
  const wiring = drawWiring(drawn, readings, options?.values !== undefined);
  const body = element(
    "g",
    { class: options?.values && "fupla-live", opacity: drawn.disabled ? 0.6 : undefined },
    [...boxes, ...connectors, ...wiring, ...notes].join(""),
  );
  const heading = options?.heading === false ? "" : drawHeading(drawn, space);
  return frame(drawn, space.bounds, heading + body);
}
