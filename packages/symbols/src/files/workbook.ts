import { Buffer } from "node:buffer";
import { type CellObject, CFB, read, utils, type WorkBook, type WorkSheet, write } from "@e965/xlsx";
import { createDiagnostic, decodeString } from "@pcd-sdk/core";
import { type GridFile, type GridRow, isFilled } from "./grid.ts";

const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04];
const COMPOUND_FILE_SIGNATURE = [0xd0, 0xcf, 0x11, 0xe0];
const ZIP_DIRECTORY_ENTRY = 0x02014b50;
const CODE_PAGE_RECORD = 0x42;
const MOST_UNPACKED_BYTES = 256 * 2 ** 20;
const MOST_COLUMNS = 256;

/** Whether the bytes are an `.xlsx` or a binary `.xls`, whatever the file is called. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return startsWith(bytes, ZIP_SIGNATURE) || startsWith(bytes, COMPOUND_FILE_SIGNATURE);
}

export function readWorkbook(bytes: Uint8Array, file: string): GridFile {
  const refuse = (reason: string): GridFile => {
    const message = `The workbook cannot be read: ${reason}`;
    return {
      grids: [],
      diagnostics: [createDiagnostic("symbols/invalid-workbook", message, { file, line: 1, column: 1 })],
    };
  };
  if (startsWith(bytes, ZIP_SIGNATURE) && unpackedSize(bytes) > MOST_UNPACKED_BYTES) {
    return refuse(`it unpacks to more than ${MOST_UNPACKED_BYTES / 2 ** 20} MB`);
  }
  let workbook: WorkBook;
  try {
    // The library adds methods to the array that it is given, so it gets a copy.
    workbook = read(Uint8Array.from(bytes), { dense: true, cellDates: true, sheetStubs: true, cellHTML: false });
    if (startsWith(bytes, COMPOUND_FILE_SIGNATURE)) decodeExcel95(workbook, bytes);
  } catch (error) {
    return refuse(`it is damaged or has a password (${error instanceof Error ? error.message : String(error)})`);
  }
  const lost = workbook.SheetNames.find((name) => !workbook.Sheets[name]);
  if (lost !== undefined) return refuse(`its sheet "${lost}" is damaged`);
  const sheets = workbook.SheetNames.map((sheet) => ({ file, sheet, rows: rowsOf(workbook.Sheets[sheet]) }));
  const grids = sheets.filter(({ rows }) => rows.length > 0);
  return { grids: grids.length === 1 ? grids.map(({ rows }) => ({ file, rows })) : grids, diagnostics: [] };
}

/** One sheet in which every cell is text, so that none is taken for a formula. */
export function writeWorkbook(rows: readonly (readonly string[])[]): Uint8Array {
  const textCell = (text: string): CellObject | null => (text === "" ? null : { t: "s", v: text, z: "@" });
  const sheet = utils.aoa_to_sheet(rows.map((row) => row.map(textCell)));
  sheet["!cols"] = [40, 10, 16, 50, 10, 20].map((wch) => ({ wch }));
  const options = { type: "array", bookType: "xlsx", compression: true, bookSST: true } as const;
  return new Uint8Array(write(utils.book_new(sheet, "Symbols"), options));
}

/** Excel 95 stores texts in a code page. The library's CJS build applies it, but its ESM build gives the bare bytes. */
function decodeExcel95(workbook: WorkBook, bytes: Uint8Array): void {
  const streams: unknown = CFB.read(Uint8Array.from(bytes), { type: "array" });
  const stream: { content: number[] } | null = CFB.find(streams, "/Workbook") ? null : CFB.find(streams, "/Book");
  const records = Buffer.from(stream?.content ?? []);
  let at = 0;
  while (at + 6 <= records.length && records.readUInt16LE(at) !== CODE_PAGE_RECORD)
    at += 4 + records.readUInt16LE(at + 2);
  const codePage = at + 6 <= records.length ? records.readUInt16LE(at + 4) : 0;
  if (codePage < 1250 || codePage > 1258) return;
  for (const sheet of Object.values(workbook.Sheets)) {
    for (const cell of (sheet["!data"] ?? []).flat()) {
      if (typeof cell?.v === "string" && !/[\u0100-\uffff]/.test(cell.v))
        cell.v = decodeString(Buffer.from(cell.v, "latin1"), codePage);
    }
  }
}

function startsWith(bytes: Uint8Array, signature: readonly number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

/** The sum of the sizes that the archive's directory declares. */
function unpackedSize(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const read16 = (offset: number): number => view.getUint16(offset, true);
  let end = bytes.length - 22;
  while (end >= 0 && view.getUint32(end, true) !== 0x06054b50) end--;
  let entry = end < 0 ? bytes.length : view.getUint32(end + 16, true);
  let size = 0;
  while (entry + 46 <= bytes.length && view.getUint32(entry, true) === ZIP_DIRECTORY_ENTRY) {
    size += view.getUint32(entry + 24, true);
    entry += 46 + read16(entry + 28) + read16(entry + 30) + read16(entry + 32);
  }
  return size;
}

function rowsOf(sheet: WorkSheet | undefined): GridRow[] {
  const data: readonly (readonly (CellObject | undefined)[] | undefined)[] = sheet?.["!data"] ?? [];
  const toRow = (cells: (typeof data)[number], index: number): { line: number; cells: string[] }[] =>
    cells ? [{ line: index + 1, cells: Array.from(cells.slice(0, MOST_COLUMNS), cellText) }] : [];
  const rows = new Map(
    data
      .flatMap(toRow)
      .filter(isFilled)
      .map((row) => [row.line - 1, row]),
  );
  // A merged cell holds for each of its rows. Left empty, an address would pass for a dynamic one.
  for (const { s: first, e: last } of sheet?.["!merges"] ?? []) {
    const text = rows.get(first.r)?.cells[first.c];
    for (let index = first.r + 1; text && index <= Math.min(last.r, data.length); index++) {
      const cells = rows.get(index)?.cells ?? [];
      while (cells.length <= first.c) cells.push("");
      cells[first.c] = text;
    }
  }
  return [...rows.values()];
}

function cellText(cell: CellObject | undefined): string {
  if (cell === undefined) return "";
  // A formula that was never calculated must not pass for an empty address, which would be a dynamic one.
  if (cell.t === "z" || cell.v === undefined) return cell.f ? `=${cell.f}` : "";
  // Text such as "=> pump" that Excel took for a formula.
  if (cell.t === "e") return cell.w === "#NAME?" && cell.f ? `=${cell.f}` : (cell.w ?? "#VALUE!");
  // A time of day is stored as a date in 1899, and 50% as 0.5.
  const isTimeOfDay = cell.v instanceof Date && cell.v.getUTCFullYear() < 1900;
  if (cell.w && (isTimeOfDay || cell.w.endsWith("%"))) return cell.w;
  return cell.v instanceof Date ? `${cell.v.toJSON()?.slice(0, 10)} (a date)` : String(cell.v);
}
