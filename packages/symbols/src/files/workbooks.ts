import { startsWithBytes } from "@pcd-sdk/core/internal";
import { WORKBOOK_FORMAT } from "./default-workbook-format.ts";
import type { WorkbookFormat } from "./grid.ts";

let format = WORKBOOK_FORMAT;

export function setWorkbookFormat(given: WorkbookFormat): void {
  format = given;
}

/** Whether the bytes are an `.xlsx` or a binary `.xls`, whatever the file is called. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return startsWithBytes(bytes, "PK\x03\x04") || startsWithBytes(bytes, "\xd0\xcf\x11\xe0");
}

export const readWorkbook: WorkbookFormat["read"] = (bytes, file) => format.read(bytes, file);
export const writeWorkbook: WorkbookFormat["write"] = (rows) => format.write(rows);
