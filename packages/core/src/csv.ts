/**
 * Text as a cell of a CSV file. An apostrophe keeps a spreadsheet from running text such as `=A1` as a formula.
 * @internal
 */
export function escapeCsv(text: string): string {
  const safe = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
