import { createDiagnostic, PcdError } from "@pcd-sdk/core";
import type { WorkbookFormat } from "./grid.ts";

const CODE = "symbols/workbooks-not-enabled";
const MESSAGE = "The code for .xls and .xlsx workbooks is not part of this browser bundle";
const ADVICE = 'Save the sheet as .csv, or call enableWorkbooks() of "@pcd-sdk/symbols/workbook" first.';

export const WORKBOOK_FORMAT: WorkbookFormat = {
  read: (_, file) => ({
    grids: [],
    diagnostics: [createDiagnostic(CODE, MESSAGE, { file, line: 1, column: 1 }, { advice: ADVICE })],
  }),
  write() {
    throw new PcdError(CODE, `${MESSAGE}. ${ADVICE}`);
  },
};
