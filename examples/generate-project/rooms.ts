import { decodeText, hasErrors, renderDiagnostics, splitLines } from "@pcd-sdk/core";
import { parse } from "csv-parse/sync";
import { z } from "zod";

/** No value here reaches a thousand with decimals, so a comma can only be Excel's decimal comma. */
const number = z
  .string()
  .regex(/^\d+([.,]\d{1,2})?$/, "Expected a number such as 21 or 21.5")
  .transform((text) => Number(text.replace(",", ".")));
const row = z.object({
  Floor: number.pipe(z.int().max(99)),
  Room: number.pipe(z.int()),
  Use: z.string(),
  Setpoint: number.pipe(z.number().min(5).max(35)),
  "Light minutes": number.pipe(z.int().min(1).max(600)),
});

const COLUMNS = Object.keys(row.shape);
const SEPARATORS = [",", ";", "\t"];

export interface Room {
  readonly floor: number;
  /** The group of its symbols, such as `Room101`. */
  readonly name: string;
  readonly use: string;
  /** In °C. */
  readonly setpoint: number;
  readonly lightMinutes: number;
}

/** Reads the spreadsheet, saved as CSV or Unicode text. It may have a title, empty rows and further columns. */
export function readRooms(bytes: Uint8Array): Room[] {
  const { text, diagnostics } = decodeText(bytes, "rooms.csv");
  if (hasErrors(diagnostics)) throw new Error(renderDiagnostics(diagnostics));
  const lines = splitLines(text);
  const { index, delimiter } = findHeader(lines);
  return parse<Room, Record<string, string>>(lines.slice(index).join("\n"), {
    delimiter,
    columns: (header: string[]) => header.map(columnName),
    trim: true,
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
    on_record: (cells, { lines }) => toRoom(cells, index + lines),
  });
}

function columnName(cell: string): string {
  const name = cell.replaceAll('"', "").trim();
  return COLUMNS.find((column) => column.toLowerCase() === name.toLowerCase()) ?? name;
}

/** The first line that names every column. It also shows the separator. */
function findHeader(lines: readonly string[]): { index: number; delimiter: string } {
  for (const [index, line] of lines.entries()) {
    const delimiter = SEPARATORS.find((separator) => {
      const names = line.split(separator).map(columnName);
      return COLUMNS.every((column) => names.includes(column));
    });
    if (delimiter) return { index, delimiter };
  }
  throw new Error(`No row has the headings ${COLUMNS.join(", ")}`);
}

function toRoom(cells: Record<string, string>, line: number): Room {
  const { data, error } = row.safeParse(cells);
  if (error) throw new Error(`Line ${line}: ${z.prettifyError(error)}`);
  const { Floor: floor, Room: room, Use: use, Setpoint: setpoint, "Light minutes": lightMinutes } = data;
  return { floor, name: `Room${room}`, use, setpoint, lightMinutes };
}
