import { decodeString, type Encoding } from "@pcd-sdk/core";
import { viewOf } from "@pcd-sdk/core/internal";
import { findStream } from "./compound-file.ts";
import { readRecords, type XlsRecord } from "./records.ts";
import { NumberStyles, Sheet, Unreadable } from "./sheet.ts";

const HEAD = { password: 0x2f, codePage: 0x42, date1904: 0x22, format: 0x41e, style: 0xe0, strings: 0xfc, sheet: 0x85 };
const CELL = {
  shared: 0xfd,
  text: 0x204,
  richText: 0xd6,
  number: 0x203,
  short: 0x27e,
  shorts: 0xbd,
  flag: 0x205,
  formula: 6,
};
const FORMULA_TEXT = 0x207;
const MERGES = 0xe5;
const EXCEL_97 = 0x600;
const WORKSHEET = 0;
const CODE_PAGES: Readonly<Record<number, Encoding>> = {
  0: 1252,
  367: 1252,
  1200: 1252,
  10000: "macintosh",
  32768: "macintosh",
  32769: 1252,
};
const ERRORS: Readonly<Record<number, string>> = {
  0: "#NULL!",
  7: "#DIV/0!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};

/** What holds for all sheets. */
interface Head {
  readonly sheets: readonly { readonly name: string; readonly start: number }[];
  readonly strings: readonly string[];
  readonly numbers: NumberStyles;
  readText(record: XlsRecord, length: number): string;
}

/** Excel 5, 95, and 97 to 2003. */
export function readXls(bytes: Uint8Array): Sheet[] {
  const stream = findStream(bytes, "workbook", "book");
  if (!stream) throw new Unreadable(findStream(bytes, "encryptedpackage") ? "it has a password" : "it holds no sheets");
  const head = readHead(stream);
  // Each sheet ends before the next, so no record is read twice.
  const starts = head.sheets.map(({ start }) => start).sort((a, b) => a - b);
  const ends = new Map(starts.map((start, index) => [start, starts[index + 1]]));
  if (ends.size < starts.length) throw new Error("two sheets are in one place");
  return head.sheets.map(({ name, start }) =>
    readSheet(stream.subarray(0, ends.get(start)), start, new Sheet(name), head),
  );
}

function readHead(stream: Uint8Array): Head {
  const sheets: Head["sheets"][number][] = [];
  const strings: string[] = [];
  const numbers = new NumberStyles();
  const isUnicode = viewOf(stream).getUint16(4, true) === EXCEL_97;
  let codePage = 1252;
  const readText: Head["readText"] = (record, length) =>
    isUnicode ? record.unicode(length) : decodeString(record.take(length), CODE_PAGES[codePage] ?? codePage);
  for (const record of readRecords(stream, 0)) {
    if (record.type === HEAD.password) throw new Unreadable("it has a password");
    if (record.type === HEAD.codePage) codePage = record.uint16();
    else if (record.type === HEAD.date1904) numbers.countsFrom1904 = record.uint16() === 1;
    else if (record.type === HEAD.style) numbers.styles.push(record.int32() >>> 16);
    else if (record.type === HEAD.format) {
      numbers.formats.set(record.uint16(), readText(record, isUnicode ? record.uint16() : record.uint8()));
    } else if (record.type === HEAD.strings) {
      const count = viewOf(record.take(8)).getUint32(4, true);
      while (strings.length < count && record.remaining > 0) strings.push(record.unicode(record.uint16()));
    } else if (record.type === HEAD.sheet) {
      const [start, kind, name] = [record.int32(), record.uint16() >> 8, readText(record, record.uint8())];
      if (kind === WORKSHEET) sheets.push({ name, start });
    }
  }
  return { sheets, strings, numbers, readText };
}

function readSheet(stream: Uint8Array, start: number, sheet: Sheet, head: Head): Sheet {
  const cellTypes = Object.values(CELL);
  let [row, column] = [0, 0];
  for (const record of readRecords(stream, start)) {
    if (cellTypes.includes(record.type)) {
      [row, column] = [record.uint16(), record.uint16()];
      sheet.set(row, column, cellText(record, head));
      while (record.type === CELL.shorts && record.remaining > 2) sheet.set(row, ++column, cellText(record, head));
    } else if (record.type === FORMULA_TEXT) {
      sheet.set(row, column, head.readText(record, record.uint16()));
    } else if (record.type === MERGES) {
      for (let count = record.uint16(); count > 0; count--) {
        sheet.merges.push({ firstRow: record.uint16(), lastRow: record.uint16(), column: record.int32() & 0xffff });
      }
    }
  }
  return sheet;
}

function cellText(record: XlsRecord, { strings, numbers, readText }: Head): string {
  const style = record.uint16();
  switch (record.type) {
    case CELL.shared: {
      const text = strings[record.int32()];
      if (text === undefined) throw new Error("the text of a cell is missing");
      return text;
    }
    case CELL.text:
    case CELL.richText:
      return readText(record, record.uint16());
    case CELL.flag:
      return flagText(record.uint8(), record.uint8() === 1);
    case CELL.short:
    case CELL.shorts:
      return numbers.show(shortNumber(record.int32()), style);
  }
  const value = viewOf(record.take(8));
  if (record.type === CELL.number || value.getUint16(6) !== 0xffff)
    return numbers.show(value.getFloat64(0, true), style);
  // The result of a formula that is no number: a text in the next record, a truth value, an error, or nothing.
  const kind = value.getUint8(0);
  return kind === 1 || kind === 2 ? flagText(value.getUint8(2), kind === 2) : "";
}

function flagText(value: number, isError: boolean): string {
  return isError ? (ERRORS[value] ?? "#VALUE!") : String(value !== 0);
}

/** 30 bits are an integer if bit 1 is set, or else the start of a double. Bit 0 divides by 100. */
function shortNumber(bits: number): number {
  const double = new DataView(new ArrayBuffer(8));
  double.setInt32(0, bits & ~3);
  return (bits & 2 ? bits >> 2 : double.getFloat64(0)) / (bits & 1 ? 100 : 1);
}
