import { decodeText } from "@pcd-sdk/core";
import { posix, readZip, unpackZipEntry, type ZipEntry } from "@pcd-sdk/core/internal";
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { formatDate, NumberStyles, Sheet, Unreadable } from "./sheet.ts";
import { escapeCharacter } from "./write-xlsx.ts";

const MOST_UNPACKED_BYTES = 256 * 2 ** 20;

export function readXlsx(bytes: Uint8Array): Sheet[] {
  const parts = new Parts(bytes);
  const main = parts.relations("").find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  if (!parts.has(main) || main.endsWith(".bin")) throw new Unreadable("it is an archive, but no .xlsx. Save it as one");
  const workbook = parts.parse(main);
  const relations = parts.relations(main);
  const pathOf = (name: string): string => relations.find(({ type }) => type === name)?.path ?? `xl/${name}.xml`;

  const strings: string[] = [];
  if (parts.has(pathOf("sharedStrings"))) {
    parts.parseEach(pathOf("sharedStrings"), "si", (item) => strings.push(textOf(item)));
  }
  const numbers = parts.has(pathOf("styles")) ? readStyles(parts.parse(pathOf("styles"))) : new NumberStyles();
  numbers.countsFrom1904 = isTrue(below(workbook, "workbookPr")[0]?.attributes.date1904);

  const read = new Set<string>();
  return below(workbook, "sheets", "sheet").flatMap(({ attributes }, index) => {
    const id = Object.entries(attributes).find(([name]) => name.endsWith(":id"))?.[1];
    // A macro module of an old workbook is listed as a sheet, with no part.
    if (id === "") return [];
    const path = relations.find((relation) => relation.id === id)?.path ?? `xl/worksheets/sheet${index + 1}.xml`;
    const sheet = new Sheet(unescapeText(attributes.name ?? ""));
    if (!parts.has(path) || read.has(path)) throw new Unreadable(`its sheet "${sheet.name}" is damaged`);
    read.add(path);
    readSheet(parts, path, sheet, (cell) => cellText(cell, strings, numbers));
    return sheet;
  });
}

function readStyles(root: XmlElement): NumberStyles {
  const numbers = new NumberStyles();
  for (const { attributes } of below(root, "numFmts", "numFmt")) {
    numbers.formats.set(Number(attributes.numFmtId), attributes.formatCode ?? "General");
  }
  for (const { attributes } of below(root, "cellXfs", "xf")) numbers.styles.push(Number(attributes.numFmtId ?? 0));
  return numbers;
}

function readSheet(parts: Parts, path: string, sheet: Sheet, show: (cell: XmlElement) => string): void {
  let row = -1;
  const rest = parts.parseEach(path, "row", (element) => {
    // A row or cell that does not say where it is follows the one before.
    row = Number(element.attributes.r) > 0 ? Number(element.attributes.r) - 1 : row + 1;
    let column = -1;
    for (const cell of below(element, "c")) {
      [row, column] = placeOf(cell.attributes.r) ?? [row, column + 1];
      const text = show(cell);
      if (text !== "") sheet.set(row, column, text);
    }
  });
  for (const { attributes } of below(rest, "mergeCells", "mergeCell")) {
    const [first, last] = (attributes.ref ?? "").split(":").map(placeOf);
    if (first && last) sheet.merges.push({ firstRow: first[0], lastRow: last[0], column: first[1] });
  }
}

/** The row and column of `B7`. */
function placeOf(reference = ""): [number, number] | undefined {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?([1-9]\d*)$/i.exec(reference) ?? [];
  if (!letters) return undefined;
  return [Number(digits) - 1, [...letters].reduce((sum, letter) => 26 * sum + Number.parseInt(letter, 36) - 9, 0) - 1];
}

function cellText(cell: XmlElement, strings: readonly string[], numbers: NumberStyles): string {
  const { t: type = "n", s: style = 0 } = cell.attributes;
  const value = below(cell, "v")[0]?.text;
  const formula = below(cell, "f")[0]?.text;
  if (type === "inlineStr") return below(cell, "is").map(textOf).join("") || (value ?? "");
  if (type === "str" && value !== undefined) return unescapeText(value);
  // A formula that was never calculated must not pass for an empty address, which would be a dynamic one.
  if (!value?.trim()) return formula === undefined ? "" : `=${formula}`;
  // Text such as "=pump" that Excel took for a formula.
  if (type === "e") return value === "#NAME?" && formula ? `=${formula}` : value;
  if (type === "b") return String(isTrue(value));
  if (type === "d") return /^(?:1899-12-3\dT|T)?(\d\d:[\d:]+)/.exec(value)?.[1] ?? formatDate(value);
  if (type !== "s") return Number.isNaN(Number(value)) ? value : numbers.show(Number(value), Number(style));
  const text = strings[Number(value)];
  if (text === undefined) throw new Error(`the text of cell ${cell.attributes.r} is missing`);
  return text;
}

/** Plain or in runs of several styles, without the phonetic hints. */
function textOf(item: XmlElement): string {
  return unescapeText([...below(item, "t"), ...below(item, "r", "t")].map(({ text }) => text).join(""));
}

function unescapeText(text: string): string {
  const plain = text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
  return plain.replaceAll("\r\n", "\n");
}

function isTrue(value = ""): boolean {
  return /^(1|true)$/i.test(value);
}

/** The elements at a path of names, with any namespace prefix. */
function below(parent: XmlElement, name: string, ...further: string[]): XmlElement[] {
  const found = parent.children.filter(
    (child): child is XmlElement =>
      child instanceof XmlElement && child.name.slice(child.name.indexOf(":") + 1) === name,
  );
  const [next, ...rest] = further;
  return next === undefined ? found : found.flatMap((child) => below(child, next, ...rest));
}

/** The XML files in the archive, by their path in any letter case. */
class Parts {
  readonly #entries: ReadonlyMap<string, ZipEntry>;

  constructor(bytes: Uint8Array) {
    const { entries } = readZip(bytes);
    if (entries.reduce((sum, { size }) => sum + size, 0) > MOST_UNPACKED_BYTES) {
      throw new Unreadable(`it unpacks to more than ${MOST_UNPACKED_BYTES / 2 ** 20} MB`);
    }
    this.#entries = new Map(entries.map((entry) => [keyOf(entry.name), entry]));
  }

  has(path: string): boolean {
    return this.#entries.has(keyOf(path));
  }

  parse(path: string): XmlElement {
    return parse(this.#text(path));
  }

  /** Gives each element of this name to `visit`, and returns the rest. One tree of all takes far more memory. */
  parseEach(path: string, name: string, visit: (element: XmlElement) => void): XmlElement {
    const text = this.#text(path);
    const starts = new RegExp(`<!--[^]*?(?:-->|$)|<((?:\\w+:)?${name})(?=[\\s/>])[^<>]*>`, "g");
    let [rest, end] = ["", 0];
    for (let match = starts.exec(text); match; match = starts.exec(text)) {
      const [tag, fullName] = match;
      if (!fullName) continue;
      rest += text.slice(end, match.index);
      const close = tag.endsWith("/>") ? match.index : text.indexOf(`</${fullName}`, starts.lastIndex);
      end = close < 0 ? text.length : text.indexOf(">", close) + 1 || text.length;
      visit(parse(text.slice(match.index, end)));
      starts.lastIndex = end;
    }
    return parse(rest + text.slice(end));
  }

  /** The parts that a part refers to. Those of the package itself belong to the path "". */
  relations(path: string): { id?: string; type: string; path: string }[] {
    const folder = posix.dirname(path);
    const list = posix.join(folder, "_rels", `${posix.basename(path)}.rels`);
    return (this.has(list) ? below(this.parse(list), "Relationship") : []).map(({ attributes }) => ({
      id: attributes.Id,
      type: posix.basename(attributes.Type ?? ""),
      path: posix.resolve("/", folder, attributes.Target ?? ""),
    }));
  }

  #text(path: string): string {
    const entry = this.#entries.get(keyOf(path));
    const { text } = decodeText(entry ? unpackZipEntry(entry) : "", path);
    // Some programs write control characters as they are, which XML forbids.
    return text.replace(/[^\P{Cc}\t\r\n\x7f-\x9f]/gu, escapeCharacter).trim();
  }
}

function keyOf(path: string): string {
  return posix.resolve("/", path.replaceAll("\\", "/")).toLowerCase();
}

function parse(xml: string): XmlElement {
  return parseXml(xml, { ignoreUndefinedEntities: true }).root as XmlElement;
}
