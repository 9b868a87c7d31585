import { checkOptions } from "@pcd-sdk/core";
import type { CatalogOptions } from "../catalog.ts";
import type { ModuleKind } from "../entries.ts";
import {
  ADDRESSES_PER_SLOT,
  layOutRack,
  type Rack,
  type RackConfig,
  type RackSlot,
  type RackUnit,
} from "../rack/layout.ts";
import { BUSES, budgetOf, formatBusLoad, type SupplyBudget } from "../rack/power.ts";
import { box, svgDocument, text } from "./svg.ts";
import { terminalTexts } from "./terminals.ts";

/** Options of {@link renderRack}. */
export interface RenderRackOptions extends CatalogOptions {
  /** A heading, such as the device's name. Default: the CPU's type. */
  readonly title?: string;
}

const MARGIN = 12;
const PADDING = 8;
const LINE = 16;
const HEADING = 28;
const PANEL_WIDTH = 200;
const SLOT_WIDTH = 136;
const SLOT_HEAD = 3 * LINE + PADDING;
const SLOTS_IN_A_ROW = 4;
const FEWEST_LINES = 4;
const WIDTH = 2 * MARGIN + PANEL_WIDTH + SLOTS_IN_A_ROW * (SLOT_WIDTH + PADDING);
const GREY = "#57606a";
const RED = "#b3261e";
const FILLS: Record<ModuleKind, string> = {
  digital: "#d5e7fb",
  analogue: "#d8f0d5",
  counting: "#fde8c4",
  communication: "#e8dcf7",
  memory: "#e1e4e8",
};

/** A station as SVG: its CPU and holders with their modules, addresses and power budget. */
export function renderRack(config: RackConfig, options: RenderRackOptions = {}): string {
  checkOptions(options, ["catalog", "title"]);
  const rack = layOutRack(config, { catalog: options.catalog });
  const title = String(options.title ?? rack.head.type);
  const wide = { size: 12, maxWidth: WIDTH - 2 * MARGIN };
  const parts = [text(MARGIN, MARGIN + PADDING, title, { ...wide, size: 16, bold: true })];
  const budget = budgetOf(rack);
  let y = MARGIN + HEADING;
  for (const [index, unit] of rack.units.entries()) {
    const drawn = drawUnit(unit, panelLines(rack, index, budget), y);
    parts.push(...drawn.parts);
    y += drawn.height + MARGIN;
  }
  for (const type of rack.unplaced) {
    parts.push(text(MARGIN, y + LINE / 2, `Unknown, or without a place: ${type}`, { ...wide, colour: RED }));
    y += LINE + PADDING;
  }
  return svgDocument(title, WIDTH, y, "", parts);
}

interface PanelLine {
  readonly content: string;
  readonly colour?: string;
}

function panelLines(rack: Rack, unit: number, budget: readonly SupplyBudget[]): PanelLine[] {
  const supply = budget.find((candidate) => candidate.unit === unit);
  if (!supply) return [{ content: "Passive holder", colour: GREY }];
  const loads = BUSES.map(([bus, name]) => ({
    content: `${name}: ${formatBusLoad(supply[bus])}`,
    colour: supply[bus].status === "overload" ? RED : GREY,
  }));
  const cards = unit === 0 ? rack.cards.map(({ socket, card }) => ({ content: `${socket}: ${card.type}` })) : [];
  return [...loads, ...cards];
}

function drawUnit(
  { entry, slots }: RackUnit,
  lines: readonly PanelLine[],
  y: number,
): { parts: string[]; height: number } {
  const mostLines = Math.max(FEWEST_LINES, lines.length, ...slots.map((slot) => slotLines(slot).length));
  const slotHeight = SLOT_HEAD + mostLines * LINE + PADDING;
  const height = Math.max(1, Math.ceil(slots.length / SLOTS_IN_A_ROW)) * (slotHeight + PADDING) + PADDING;
  const width = PANEL_WIDTH + Math.min(slots.length, SLOTS_IN_A_ROW) * (SLOT_WIDTH + PADDING);
  const style = { size: 11, maxWidth: PANEL_WIDTH - 2 * MARGIN };
  const parts = [
    box(MARGIN, y, width, height, `rx="6" fill="#f3f4f6" stroke="${GREY}"`),
    text(2 * MARGIN, y + PADDING + MARGIN, entry.type, { ...style, size: 15, bold: true }),
    ...lines.map(({ content, colour }, row) =>
      text(2 * MARGIN, y + HEADING + (row + 1) * LINE, content, { ...style, colour }),
    ),
    ...slots.flatMap((slot, index) => {
      const x = MARGIN + PANEL_WIDTH + (index % SLOTS_IN_A_ROW) * (SLOT_WIDTH + PADDING);
      return drawSlot(slot, x, y + PADDING + Math.floor(index / SLOTS_IN_A_ROW) * (slotHeight + PADDING), slotHeight);
    }),
  ];
  return { parts, height };
}

function slotLines(slot: RackSlot): string[] {
  return [
    ...terminalTexts(slot),
    ...(slot.card ? [`+ ${slot.card.type}`] : []),
    ...(slot.coveredBy ? ["(second slot)"] : []),
  ];
}

function drawSlot(slot: RackSlot, x: number, y: number, height: number): string[] {
  const module = slot.module ?? slot.coveredBy;
  const style = { size: 11, maxWidth: SLOT_WIDTH - 2 * PADDING };
  const heading = (row: number, content: string, bold = false): string =>
    text(x + SLOT_WIDTH / 2, y + MARGIN + row * LINE, content, { ...style, size: bold ? 13 : 11, centred: true, bold });
  return [
    box(
      x,
      y,
      SLOT_WIDTH,
      height,
      module ? `fill="#fff" stroke="${GREY}"` : `fill="none" stroke="${GREY}" stroke-dasharray="4 3"`,
    ),
    ...(module ? [box(x, y, SLOT_WIDTH, SLOT_HEAD, `fill="${FILLS[module.kind]}" stroke="${GREY}"`)] : []),
    heading(0, `Slot ${slot.slot}`),
    heading(1, module?.type ?? "empty", module !== undefined),
    heading(2, `${slot.base}..${slot.base + ADDRESSES_PER_SLOT - 1}`),
    ...slotLines(slot).map((line, row) => text(x + PADDING, y + SLOT_HEAD + MARGIN + row * LINE, line, style)),
  ];
}
