import { readTypeName } from "../table/symbol-types.ts";

// The first spelling wins where a table has two of one column.
const HEADINGS = {
  name: `symbolname symbol symbole nomdusymbole nomdesymbole nomsymbole groupsymbol gruppesymbol groupesymbole name nom
    symbols tagname variable simbolo nome`,
  type: "type typ media medium mediatype medientyp datatype datentyp symboltype symboltyp typededonnees tipo",
  address: `address adresse addressvalue adressewert adressevaleur plcaddress pcdaddress spsadresse addr adr adress addresse indirizzo value wert valeur`,
  comment: `comment kommentar commentaire comments kommentare commentaires description beschreibung bemerkung remarque
    remark bezeichnung designation commento`,
  scope: "scope gultigkeitsbereich gueltigkeitsbereich geltungsbereich gultigkeit bereich sichtbarkeit portee etendue",
  tags: "tags tag etiquettes balises",
  group: "group gruppe groupe",
  content: "content inhalt contenu",
  charset: "charset",
  derived: "actualvalue aktuellerwert valeuractuelle file datei fichier no nr",
} as const;

export type ColumnName = keyof typeof HEADINGS;

/** The index of each column that a table has. */
export type Columns = Readonly<Partial<Record<ColumnName, number>>>;

/** The order of a table without a header, as PG5 exports and pastes it. */
export const DEFAULT_COLUMNS: Columns = { name: 0, type: 1, address: 2, comment: 3, scope: 4, tags: 5 };

const MEANINGS = new Map(
  Object.entries(HEADINGS).flatMap(([column, spellings]) =>
    spellings.split(/\s+/).map((spelling, rank) => [spelling, { column: column as ColumnName, rank }] as const),
  ),
);

function meaningOf(heading: string): { column: ColumnName; rank: number } | undefined {
  const letters = heading
    .replace(/\([^()]*\)/g, "")
    .normalize("NFD")
    .replace(/[^a-z]/gi, "");
  return MEANINGS.get(letters.toLowerCase());
}

/** The columns that a row names, if it is a header: one with a name and a type or an address. */
export function readHeader(cells: readonly string[]): Columns | undefined {
  // A symbol may be called Name and have the comment "Address".
  if (isSymbolRow(cells)) return undefined;
  const columns: Partial<Record<ColumnName, number>> = {};
  const ranks: typeof columns = {};
  for (const [index, cell] of cells.entries()) {
    const meaning = meaningOf(cell);
    if (!meaning || meaning.rank >= (ranks[meaning.column] ?? Infinity)) continue;
    columns[meaning.column] = index;
    ranks[meaning.column] = meaning.rank;
  }
  const isHeader = columns.name !== undefined && (columns.type ?? columns.address) !== undefined;
  return isHeader ? columns : undefined;
}

/** Whether a heading names something that PG5 works out itself, such as Actual Value. */
export function isDerivedColumn(heading: string): boolean {
  return meaningOf(heading)?.column === "derived";
}

/** Whether a row has one word where the name belongs, and a type or a constant beside it. */
export function isSymbolRow(cells: readonly string[], columns: Columns = DEFAULT_COLUMNS): boolean {
  const cell = (column: ColumnName): string => cells[columns[column] ?? -1]?.trim() ?? "";
  if (!/^[\p{L}_]\S*$/u.test(cell("name"))) return false;
  return cell("type") === "" ? /^[-+]?\d/.test(cell("address")) : readTypeName(cell("type")) !== undefined;
}
