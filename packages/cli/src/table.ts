/** Rows as left-aligned columns. Control characters in a cell, which may come from a user's file, become spaces. */
export function formatTable(rows: readonly (readonly (string | number | boolean | undefined)[])[]): string {
  const cells = rows.map((row) => row.map((cell) => String(cell ?? "").replace(/\p{Cc}/gu, " ")));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const formatRow = (row: readonly string[]): string =>
    row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ");
  return cells.map((row) => formatRow(row).trimEnd()).join("\n");
}
