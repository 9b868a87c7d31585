import type { Diagnostic } from "@pcd-sdk/core";
import type { SymbolDefinition } from "@pcd-sdk/symbols";
import { strToU8, zipSync } from "fflate";

export const withoutPlaces = (symbols: readonly SymbolDefinition[]) => symbols.map(({ file, line, ...rest }) => rest);

export const places = (diagnostics: readonly Diagnostic[]) =>
  diagnostics.map(({ code, line, column }) => `${code} ${line}:${column}`);

/** The least that makes an .xlsx, with no styles and no cell names. A cell is a text, or its own XML. */
export function workbookParts(...sheets: (string | { xml: string })[][][]): Record<string, string> {
  const cell = (value) => value.xml ?? `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const names = sheets.map((_, index) => `<sheet name="S${index + 1}"/>`);
  return Object.fromEntries([
    ["xl/workbook.xml", `<workbook><sheets>${names.join("")}</sheets></workbook>`],
    ...sheets.map((rows, index) => [
      `xl/worksheets/sheet${index + 1}.xml`,
      `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData></worksheet>`,
    ]),
  ]);
}

export function zip(parts: Record<string, string>) {
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

export const workbook = (...sheets: Parameters<typeof workbookParts>) => zip(workbookParts(...sheets));
