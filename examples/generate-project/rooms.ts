import { decodeText, splitLines } from "@pcd-sdk/core";
import { parse } from "csv-parse/sync";
import { z } from "zod";

const number = z.string().min(1).pipe(z.coerce.number());
const row = z.object({
  Floor: number.pipe(z.int().min(0).max(99)),
  Room: number.pipe(z.int().min(0)),
  Use: z.string(),
  Setpoint: number.pipe(z.number().min(5).max(35)),
  "Light minutes": number.pipe(z.int().min(1).max(600)),
});

export interface Room {
  readonly floor: number;
  /** The group of its symbols, such as `Room101`. */
  readonly name: string;
  readonly use: string;
  /** In °C. */
  readonly setpoint: number;
  readonly lightMinutes: number;
}

/** Reads the spreadsheet, saved as CSV. */
export function readRooms(bytes: Uint8Array): Room[] {
  const text = splitLines(decodeText(bytes, "rooms.csv").text).join("\n");
  const records = parse(text, { columns: true, delimiter: [",", ";", "\t"], skip_empty_lines: true, trim: true });
  const { data, error } = z.array(row).safeParse(records);
  if (error) throw new Error(z.prettifyError(error));
  return data.map((cells) => ({
    floor: cells.Floor,
    name: `Room${cells.Room}`,
    use: cells.Use,
    setpoint: cells.Setpoint,
    lightMinutes: cells["Light minutes"],
  }));
}
