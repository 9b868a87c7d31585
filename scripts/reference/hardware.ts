import { CATALOG, type CatalogEntry, type Evidence, listFacts } from "@pcd-sdk/device-catalog";

const INTRODUCTION = `# Hardware catalogue

The letter after a figure says what it rests on, and links to the source where there is one: F a file written by PG5,
M the PG5 manual, V a vendor's page, S a reseller's page, R recalled and not checked. A question mark adds doubt.
Currents are maxima. See [Hardware](../hardware.md) for the rules.`;

const HEADINGS: Record<CatalogEntry["kind"], string> = {
  cpu: "CPUs",
  holder: "Holders",
  rio: "RIO stations",
  digital: "Digital modules",
  analogue: "Analogue modules",
  counting: "Counting and motion modules",
  communication: "Communication modules",
  memory: "Memory modules",
};
const LETTERS: Record<Evidence["basis"], string> = {
  "pg5-file": "F",
  "pg5-manual": "M",
  vendor: "V",
  reseller: "S",
  recalled: "R",
  user: "U",
};
const SOURCES = [...new Set(CATALOG.flatMap(listFacts).flatMap(({ evidence }) => evidence.source ?? []))];

function mark({ basis, doubtful, source }: Evidence): string {
  const letter = `${LETTERS[basis]}${doubtful ? "?" : ""}`;
  return source ? `([${letter}][${SOURCES.indexOf(source) + 1}])` : `(${letter})`;
}

function table(entries: readonly CatalogEntry[]): string {
  const columns = [...new Set(entries.flatMap(listFacts).map(({ name }) => name))];
  const rows = entries.map((entry) => {
    const cells = new Map(listFacts(entry).map(({ name, value, evidence }) => [name, `${value} ${mark(evidence)}`]));
    return [entry.type, ...columns.map((name) => cells.get(name) ?? "")];
  });
  return [["Type", ...columns], ["---", ...columns.map(() => "---")], ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

export function render(): string {
  const sections = Object.entries(HEADINGS).map(
    ([kind, heading]) => `## ${heading}\n\n${table(CATALOG.filter((entry) => entry.kind === kind))}`,
  );
  const links = SOURCES.map((source, index) => `[${index + 1}]: ${source}`).join("\n");
  return `${[INTRODUCTION, ...sections, links].join("\n\n")}\n`;
}
