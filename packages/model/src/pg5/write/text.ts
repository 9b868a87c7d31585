import { escapeMarkup } from "@pcd-sdk/core";

/** Keys whose value is undefined are left out. */
export type Values = Readonly<Record<string, string | number | boolean | undefined>>;
/** INI sections, or the categories of an object in a `.saiadev`. One that is undefined is left out. */
export type Groups = Readonly<Record<string, Values | undefined>>;

const CRLF = "\r\n";

function entriesOf(values: Values): [string, string][] {
  return Object.entries(values).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, String(typeof value === "boolean" ? Number(value) : value)]],
  );
}

export function writeIni(sections: Groups): string {
  const lineOf = ([key, value]: [string, string]): string => `${key}=${value.replace(/\p{Cc}+/gu, " ")}${CRLF}`;
  return Object.entries(sections)
    .flatMap(([name, values]) => (values ? [`[${name}]${CRLF}${entriesOf(values).map(lineOf).join("")}`] : []))
    .join(CRLF);
}

/** An XML element as lines. */
export function element(name: string, attributes: Values, content: string | readonly string[] = []): string[] {
  const opening = [name, ...entriesOf(attributes).map(([key, value]) => `${key}="${escapeMarkup(value)}"`)].join(" ");
  if (typeof content === "string") return [`<${opening}>${escapeMarkup(content)}</${name}>`];
  return content.length === 0
    ? [`<${opening} />`]
    : [`<${opening}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}

export function propertyList(categories: Groups): string[] {
  const itemOf = ([name, value]: [string, string]): string[] =>
    element("Item", { name, "xml:space": value.includes("\t") ? "preserve" : undefined }, value);
  return element(
    "PropertyList",
    {},
    Object.entries(categories).flatMap(([name, values]) =>
      values ? element("Category", { name }, entriesOf(values).flatMap(itemOf)) : [],
    ),
  );
}

export function writeXml(root: readonly string[]): string {
  return ['\uFEFF<?xml version="1.0" encoding="utf-8"?>', ...root, ""].join(CRLF);
}
