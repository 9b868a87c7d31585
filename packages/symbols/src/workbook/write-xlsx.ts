import { escapeMarkup } from "@pcd-sdk/core";
import { encodeUtf8 } from "@pcd-sdk/core/internal";
import { zipSync } from "fflate";

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = "application/vnd.openxmlformats-";
const COLUMN_WIDTHS = [40, 10, 16, 50, 10, 20];
/** Equal symbols give equal files. */
const FIXED_TIME = new Date(2000, 0, 1);
/** Style 1 has the format 49, text. */
const STYLES = `<styleSheet ${MAIN}><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0"/></cellStyleXfs>
<cellXfs count="2"><xf numFmtId="0" xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** One sheet of up to 26 columns in which every cell is text, so that none is taken for a formula. */
export function writeXlsx(rows: readonly (readonly string[])[]): Uint8Array {
  const strings: string[] = [];
  const cell = (text: string, column: number, line: number): string =>
    text && `<c r="${String.fromCharCode(65 + column)}${line}" s="1" t="s"><v>${strings.push(text) - 1}</v></c>`;
  const data = each(
    rows,
    (row, index) => `<row r="${index + 1}">${each(row, (text, column) => cell(text, column, index + 1))}</row>`,
  );
  const columns = each(
    COLUMN_WIDTHS,
    (width, index) => `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"/>`,
  );
  const parts = [
    {
      type: "worksheet",
      path: "worksheets/sheet1.xml",
      xml: `<worksheet ${MAIN}><cols>${columns}</cols><sheetData>${data}</sheetData></worksheet>`,
    },
    { type: "sharedStrings", path: "sharedStrings.xml", xml: `<sst ${MAIN}>${each(strings, sharedString)}</sst>` },
    { type: "styles", path: "styles.xml", xml: STYLES },
  ];
  const types = each(
    [{ type: "sheet.main", path: "workbook.xml" }, ...parts],
    ({ type, path }) =>
      `<Override PartName="/xl/${path}" ContentType="${CONTENT}officedocument.spreadsheetml.${type}+xml"/>`,
  );
  const files = {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="${CONTENT}package.relationships+xml"/>${types}</Types>`,
    "_rels/.rels": relations([{ type: "officeDocument", path: "xl/workbook.xml" }]),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets><sheet name="Symbols" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations(parts),
    ...Object.fromEntries(parts.map(({ path, xml }) => [`xl/${path}`, xml])),
  };
  const declared = Object.entries(files).map(([path, xml]) => [
    path,
    encodeUtf8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`),
  ]);
  return zipSync(Object.fromEntries(declared), { mtime: FIXED_TIME });
}

/** How a workbook spells a character that XML cannot hold. */
export function escapeCharacter(character: string): string {
  return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
}

function sharedString(text: string): string {
  const escaped = text.replace(/_(?=x[\da-f]{4}_)|[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]/giu, escapeCharacter);
  return `<si><t xml:space="preserve">${escapeMarkup(escaped)}</t></si>`;
}

function relations(targets: readonly { type: string; path: string }[]): string {
  const list = each(
    targets,
    ({ type, path }, index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list}</Relationships>`;
}

function each<Item>(items: readonly Item[], toXml: (item: Item, index: number) => string): string {
  return items.map(toXml).join("");
}
