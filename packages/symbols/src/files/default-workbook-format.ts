export { WORKBOOK_FORMAT } from "../workbook/format.ts";
