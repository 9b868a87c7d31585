/**
 * Spreadsheets in a browser. A bundle holds their reader and writer only if it imports this.
 *
 * @example
 * ```ts
 * import { enableWorkbooks } from "@pcd-sdk/symbols/workbook";
 *
 * enableWorkbooks();
 * ```
 *
 * @module symbols/workbook
 */
import { setWorkbookFormat } from "./files/workbooks.ts";
import { WORKBOOK_FORMAT } from "./workbook/format.ts";

/** Lets every later call and build read `.xls` and `.xlsx`, and write `.xlsx`. In Node.js they always can. */
export function enableWorkbooks(): void {
  setWorkbookFormat(WORKBOOK_FORMAT);
}
