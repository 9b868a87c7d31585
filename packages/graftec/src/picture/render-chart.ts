import { checkOptions, escapeMarkup, PcdError, symbolKey } from "@pcd-sdk/core";
import type { Chart } from "../model/document.ts";
import { type Cell, type Layout, layOut, type Route } from "./layout.ts";
import { type Shape, viewChart } from "./view.ts";

/** Options of {@link renderChart}. */
export interface RenderChartOptions {
  /** The names of the steps and transitions to mark. */
  readonly active?: readonly string[];
  /** Draws only what lies in this page. */
  readonly page?: string;
  /** Draws each inner page as one box. */
  readonly foldPages?: boolean;
}

const ROW = 56;
const HALF_BOX = 14;
const BAR_OFFSET = 26;
const LABEL_X = 24;
const MARGIN = 48;
const CHARACTER = 7.3;
const LONGEST_COMMENT = 36;
const STYLE = [
  ".pcd-chart{font:12px 'DejaVu Sans Mono',Consolas,monospace;background:#fff}",
  ".pcd-chart path,.pcd-chart rect{fill:none;stroke:#1f2933;stroke-width:1.3}",
  ".pcd-chart rect{fill:#fff}.pcd-chart .page rect{fill:#e4e9ee}",
  ".pcd-chart .transition path{stroke-width:4}.pcd-chart .arrow{fill:#1f2933}",
  ".pcd-chart text{fill:#1f2933}.pcd-chart .comment{fill:#5f6b7a}.pcd-chart .target{font-style:italic}",
  ".pcd-chart circle{fill:#d92d20;visibility:hidden}.pcd-chart .active circle{visibility:visible}",
  ".pcd-chart .active rect{fill:#fee4e2}",
].join("");

function shorten(comment: string): string {
  const characters = Array.from(comment.replace(/\s+/g, " "));
  return characters.length > LONGEST_COMMENT
    ? `${characters.slice(0, LONGEST_COMMENT - 1).join("")}…`
    : characters.join("");
}

/** Turns columns and rows into lines and labels. Each column is as wide as its longest label. */
class Drawing {
  readonly width: number;
  readonly height: number;
  readonly #layout: Layout;
  readonly #lefts: number[] = [MARGIN];

  constructor(layout: Layout) {
    this.#layout = layout;
    const labels: number[] = [];
    let rows = 1;
    const fit = ({ column, row }: Cell, ...texts: string[]): void => {
      labels[column] = Math.max(labels[column] ?? 0, ...texts.map((text) => text.length));
      rows = Math.max(rows, row + 1);
    };
    for (const [shape, cell] of layout.cells) {
      fit(cell, shape.name, shorten(shape.comment));
      for (const { kind, column, name } of layout.routes.get(shape) ?? [])
        fit({ column, row: cell.row + 1 }, kind === "jump" ? name : "");
    }
    for (const length of labels)
      this.#lefts.push((this.#lefts.at(-1) ?? 0) + LABEL_X + Math.ceil((length ?? 0) * CHARACTER) + MARGIN);
    this.width = this.#lefts.at(-1) ?? MARGIN;
    this.height = rows * ROW + MARGIN / 2;
  }

  links(): string[] {
    const routes = [...this.#layout.routes.values()];
    const arriving = new Map<Shape, Route[]>();
    for (const route of routes.flat()) if (route.to) arriving.set(route.to, [...(arriving.get(route.to) ?? []), route]);
    return [
      ...routes.flatMap((leaving) => this.#leaving(leaving)),
      ...[...arriving].flatMap(([to, all]) => this.#arriving(to, all)),
    ];
  }

  shape(shape: Shape, isActive: boolean): string {
    const { kind, name, comment, initial, members } = shape;
    const [x, y] = this.#centre(shape);
    const box = (half: number): string => `<rect x="${-half}" y="${-half}" width="${2 * half}" height="${2 * half}"/>`;
    const figure =
      kind === "transition"
        ? `<path d="M${-HALF_BOX} 0H${HALF_BOX}"/>`
        : box(HALF_BOX) + (initial ? box(HALF_BOX - 4) : "");
    return [
      `<g class="${kind}${isActive ? " active" : ""}" data-elements="${escapeMarkup(members.join(" "))}" transform="translate(${x} ${y})">`,
      comment && `<title>${escapeMarkup(comment)}</title>`,
      `${figure}<circle r="5"/><text x="${LABEL_X}" y="${comment ? -3 : 4}">${escapeMarkup(name)}</text>`,
      comment && `<text class="comment" x="${LABEL_X}" y="12">${escapeMarkup(shorten(comment))}</text>`,
      "</g>",
    ].join("");
  }

  #leaving(routes: readonly Route[]): string[] {
    const [first] = routes;
    if (!first) return [];
    const [x, y] = this.#centre(first.from);
    const columns = routes.map(({ column }) => this.#x(column));
    return [
      `<path d="M${x} ${y}v${BAR_OFFSET}${bar([x, ...columns], y + BAR_OFFSET, first.fromTransition)}"/>`,
      ...routes.map((route) => this.#down(route, y + BAR_OFFSET)),
    ];
  }

  #down({ kind, column, to, name }: Route, top: number): string {
    const x = this.#x(column);
    if (kind !== "jump" && to) return `<path d="M${x} ${top}V${this.#centre(to)[1] - BAR_OFFSET + 2}"/>`;
    const tip = top + ROW - BAR_OFFSET;
    return `<path class="arrow" d="M${x} ${top}V${tip}m0 0l-4-9h8z"/><text class="target" x="${x + 10}" y="${tip}">${escapeMarkup(name)}</text>`;
  }

  #arriving(to: Shape, routes: readonly Route[]): string[] {
    const [x, y] = this.#centre(to);
    const drawn = routes.filter(({ kind }) => kind !== "jump");
    const top = y - BAR_OFFSET + 2;
    const joins = bar([x, ...drawn.map(({ column }) => this.#x(column))], top, !drawn[0]?.fromTransition);
    return [
      drawn.length > 0 ? `<path d="M${x} ${y}V${top}${joins}"/>` : "",
      drawn.length < routes.length ? `<path class="arrow" d="M${x - HALF_BOX - 20} ${y}h18l-8-3v6l8-3"/>` : "",
    ];
  }

  #x(column: number): number {
    return this.#lefts[column] ?? MARGIN;
  }

  #centre(shape: Shape): [x: number, y: number] {
    const { column = 0, row = 0 } = this.#layout.cells.get(shape) ?? {};
    return [this.#x(column), row * ROW + MARGIN / 2 + HALF_BOX];
  }
}

/** One line across alternative branches, and two across simultaneous ones. */
function bar(columns: readonly number[], y: number, isDouble: boolean): string {
  const [left, right] = [Math.min(...columns), Math.max(...columns)];
  if (left === right) return "";
  return isDouble ? `M${left - HALF_BOX} ${y}H${right + HALF_BOX}m0 -4H${left - HALF_BOX}` : `M${left} ${y}H${right}`;
}

/**
 * Draws a chart as SVG. Each shape is a `<g>` whose `data-elements` lists the steps and transitions that it stands
 * for; the class `active` marks it.
 */
export function renderChart(chart: Chart, options: RenderChartOptions = {}): string {
  if (!Array.isArray(chart?.elements))
    throw new PcdError("core/invalid-argument", "renderChart takes one of a document's charts");
  checkOptions(options, { active: "string[]", page: "string", foldPages: "boolean" });
  const { active = [], page, foldPages = false } = options;
  const marked = new Set(active.map(symbolKey));
  const shapes = viewChart(chart, page, foldPages);
  const drawing = new Drawing(layOut(shapes));
  const { width, height } = drawing;
  const name = escapeMarkup(chart.name);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="pcd-chart" data-chart="${name}" role="img" aria-label="${name}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<style>${STYLE}</style>`,
    ...drawing.links().filter(Boolean),
    ...shapes.map((shape) =>
      drawing.shape(
        shape,
        shape.members.some((member) => marked.has(symbolKey(member))),
      ),
    ),
    "</svg>\n",
  ].join("\n");
}
