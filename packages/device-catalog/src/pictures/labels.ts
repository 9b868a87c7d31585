import type { CatalogOptions } from "../catalog.ts";
import { layOutRack, type RackConfig, type RackSlot } from "../rack/layout.ts";
import { box, svgDocument, text } from "./svg.ts";
import { terminalTexts } from "./terminals.ts";

// All in mm. PG5 gives a PCD3 label as 98 by 263, which we read as hundredths of an inch.
const LABEL = { width: 24.89, height: 66.8, head: 4, foot: 3.8 };
const PAGE = { width: 210, height: 297, margin: 10, gap: 2, columns: 7, rows: 4 };
const FONT_SIZE = 2.4;
const OUTLINE = 'fill="none" stroke="#000" stroke-width="0.15"';

/** The labels of a station's modules at true size: one A4 page of SVG for every 28. Print at 100 %. */
export function renderLabels(config: RackConfig, options?: CatalogOptions): string[] {
  const slots = layOutRack(config, options).units.flatMap((unit) => unit.slots.filter((slot) => slot.module));
  const perPage = PAGE.columns * PAGE.rows;
  return Array.from({ length: Math.ceil(slots.length / perPage) }, (_, page) => {
    const labels = slots.slice(page * perPage, (page + 1) * perPage).flatMap(label);
    return svgDocument(`Module labels, page ${page + 1}`, PAGE.width, PAGE.height, "mm", labels);
  });
}

function label(slot: RackSlot, index: number): string[] {
  const x = PAGE.margin + (index % PAGE.columns) * (LABEL.width + PAGE.gap);
  const y = PAGE.margin + Math.floor(index / PAGE.columns) * (LABEL.height + PAGE.gap);
  const style = { size: FONT_SIZE, maxWidth: LABEL.width - 2 };
  const middle = x + LABEL.width / 2;
  const terminals = terminalTexts(slot);
  const rowHeight = (LABEL.height - LABEL.head - LABEL.foot) / terminals.length;
  const rows = terminals.flatMap((terminal, row) => {
    const top = y + LABEL.head + row * rowHeight;
    return [box(x, top, LABEL.width, rowHeight, OUTLINE), text(x + 1, top + rowHeight / 2, terminal, style)];
  });
  return [
    box(x, y, LABEL.width, LABEL.height, OUTLINE),
    text(middle, y + LABEL.head / 2, slot.module?.type ?? "", { ...style, centred: true, bold: true }),
    ...rows,
    text(middle, y + LABEL.height - LABEL.foot / 2, `Slot ${slot.slot}`, { ...style, centred: true }),
  ];
}
