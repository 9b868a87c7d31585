// No package on npm that its makers keep up reads both .xls and .xlsx synchronously.
import { createDiagnostic } from "@pcd-sdk/core";
import { startsWithBytes } from "@pcd-sdk/core/internal";
import type { GridFile, WorkbookFormat } from "../files/grid.ts";
import { readXls } from "./read-xls.ts";
import { readXlsx } from "./read-xlsx.ts";
import { Unreadable } from "./sheet.ts";
import { writeXlsx } from "./write-xlsx.ts";

export const WORKBOOK_FORMAT: WorkbookFormat = { read, write: writeXlsx };

function read(bytes: Uint8Array, file: string): GridFile {
  try {
    const sheets = startsWithBytes(bytes, "PK") ? readXlsx(bytes) : readXls(bytes);
    const grids = sheets
      .map((sheet) => ({ file, sheet: sheet.name, rows: sheet.rows() }))
      .filter(({ rows }) => rows.length > 0);
    return { grids: grids.length === 1 ? grids.map(({ rows }) => ({ file, rows })) : grids, diagnostics: [] };
  } catch (error) {
    // Damage shows as a fault of the archive or the XML, or as a read past the end of a record.
    const { message } = error as Error;
    const reason = error instanceof Unreadable ? message : `it is damaged (${message.split("\n")[0]})`;
    const at = { file, line: 1, column: 1 };
    return {
      grids: [],
      diagnostics: [createDiagnostic("symbols/invalid-workbook", `The workbook cannot be read: ${reason}`, at)],
    };
  }
}
