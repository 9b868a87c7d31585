export const GROUP_NAMES = [
  "vm-logic",
  "vm-fupla",
  "build-full",
  "build-growth",
  "build-incremental",
  "client-rate",
  "client-window",
  "client-stations",
] as const;

export type GroupName = (typeof GROUP_NAMES)[number];

export interface Row {
  readonly work: string;
  readonly ours: string;
  readonly baseline: string;
  /** What the reach applies to, which is mostly a ratio of the two. */
  readonly figure: number;
  readonly unit: string;
  /** A row without one is for information. */
  readonly reach?: { readonly atLeast: number } | { readonly atMost: number };
}

export function holds({ figure, reach }: Row): boolean | undefined {
  return reach && ("atLeast" in reach ? figure >= reach.atLeast : figure <= reach.atMost);
}

/** Three significant digits. */
export function formatNumber(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function formatMs(ms: number): string {
  return `${formatNumber(ms)} ms`;
}

/** Markdown, ready for `docs/performance.md`. */
export function formatTable(rows: readonly Row[]): string {
  const header = ["Work", "Ours", "Baseline", "Result", "Reach", "Holds"];
  const body = rows.map(cellsOf);
  const widths = header.map((title, column) => Math.max(title.length, ...body.map((row) => row[column]?.length ?? 0)));
  return [header, widths.map((width) => "-".repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`)
    .join("\n");
}

function cellsOf(row: Row): string[] {
  const { work, ours, baseline, figure, unit, reach } = row;
  const cells = [work, ours, baseline, `${formatNumber(figure)} ${unit}`];
  if (!reach) return [...cells, "", ""];
  const limit = "atLeast" in reach ? `≥ ${formatNumber(reach.atLeast)}` : `≤ ${formatNumber(reach.atMost)}`;
  return [...cells, limit, holds(row) ? "yes" : "NO"];
}
