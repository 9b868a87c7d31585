import { renderFuplaPage } from "@pcd-sdk/fupla";
import { expect, test } from "vitest";
import { MAX_PICTURE_ELEMENTS } from "../../src/picture/render-page.ts";
import { editPage, HALL, pagesOf, read } from "../support/hall-file.ts";

const { document } = read(HALL);
const svg = renderFuplaPage(document, 1);
const group = (picture, attribute) => new RegExp(`<g [^>]*${attribute}.*?</g>`).exec(picture)?.[0];
const texts = (picture) => [...picture.matchAll(/<text[^>]*>([^<]*)</g)].map((match) => match[1]);
const probe = (picture, net) => new RegExp(`data-probe="${net}"[^>]*>([^<]*)<`).exec(picture)?.[1];

test("a box of an unknown library stands at its stored place, with its texts", () => {
  const fan = group(svg, 'data-box="3"');
  expect(fan).toContain('<rect x="360" y="96" width="144"');
  expect(texts(fan)).toEqual(["Fan", "En", "Set_Point", "&gt;=", "Y", "Add", "O 48", "Fan1  ref: Init"]);
  expect(fan).toContain("fupla-adjust");
  expect(texts(group(svg, 'data-box="7"'))).toEqual(["&amp;"]);
});

test("each net has its own wires, in the colour of its type", () => {
  expect(
    group(svg, 'data-net="3"')
      .match(/M[\d ]+L[\d ]+/g)
      .sort(),
  ).toEqual(["M120 192L336 192", "M336 156L336 192", "M336 156L360 156"]);
  const colors = [0, 3, 5].map((net) => /stroke="(#\w+)"/.exec(group(svg, `data-net="${net}"`))[1]);
  expect(new Set(colors).size).toBe(3);
  expect(group(svg, 'data-net="1"')).toContain("fupla-inversion");
  expect(group(svg, 'data-net="0"')).not.toContain("fupla-inversion");
});

test("a branch has a dot, and a crossing has none", () => {
  const branch = { from: { x: 15, y: 11 }, to: { x: 15, y: 14 } };
  const picture = renderFuplaPage(
    editPage(document, ({ wires }) => ({ wires: [...wires, branch] })),
    1,
  );
  expect(group(picture, 'data-net="0"')).toContain('<circle cx="180" cy="132"');
  expect(group(picture, 'data-net="1"')).not.toContain("180");
});

test("live values give heavy lines and probes", () => {
  const values = {
    net: (index) => ({ 2: false, 3: -17 })[index],
    symbol: ({ name }) => ({ "Hall.Start": true })[name],
  };
  const live = renderFuplaPage(
    editPage(document, ({ connectors }) => ({ connectors: connectors.with(2, { ...connectors[2], symbolId: 7 }) })),
    1,
    { values },
  );
  expect(group(live, 'data-net="0"')).toMatch(/data-value="1"[^>]*stroke-width="3.2"/);
  expect(group(live, 'data-net="2"')).toMatch(/data-value="0"[^>]*stroke-width="1.2"/);
  expect(group(live, 'data-net="1"')).not.toContain("data-value");
  expect(group(live, 'data-connector="0"')).toContain(
    'data-symbol="Hall.Start" data-symbol-id="2" data-wire="0" data-type="binary" data-value="1"',
  );
  expect(probe(live, 3)).toBe("-17");
  expect(probe(svg, 3)).toBeUndefined();
});

test("lost symbols get placeholders", () => {
  const lost = read(HALL.replace(/HSYM.*\n/g, "")).document;
  expect(texts(renderFuplaPage(lost, 1))).toEqual(expect.arrayContaining(["symbol 2", "symbol 6"]));
});

test("text stays text", () => {
  const markup = '"><script>';
  const symbols = document.symbols.map((symbol) => ({ ...symbol, name: markup, comment: markup }));
  const edited = editPage({ ...document, symbols }, ({ boxes }) => ({
    name: markup,
    comment: markup,
    boxes: boxes.map((box) => ({ ...box, face: markup, macro: markup, name: markup })),
  }));
  expect(renderFuplaPage(edited, 1)).not.toMatch(/<script|<b>/);
  expect(texts(svg)).toContain("&lt;b&gt;Runs &amp; stops&lt;/b&gt;");
});

test("the picture grows for a long name, and a name that cannot grow is kept whole", () => {
  const name = "Building.".repeat(12);
  const picture = renderFuplaPage({ ...document, symbols: document.symbols.map((symbol) => ({ ...symbol, name })) }, 1);
  expect(Number(/viewBox="(-?\d+)/.exec(picture)[1])).toBeLessThan(120 - name.length * 3.5);
  expect(texts(group(picture, 'data-box="3"')).join("")).toContain(name);
});

test("a page is given as itself or by its number, and the heading can be left out", () => {
  expect(renderFuplaPage(document, pagesOf(document)[0])).toBe(svg);
  expect(texts(svg)).toContain("Lüftung");
  expect(texts(renderFuplaPage(document, 1, { heading: false }))).not.toContain("Lüftung");
  expect(() => renderFuplaPage(document, 2)).toThrow(expect.objectContaining({ code: "core/invalid-argument" }));
});

test("a page past the limit is refused", () => {
  const huge = editPage(document, ({ notes }) => ({ notes: Array(MAX_PICTURE_ELEMENTS).fill(notes[0]) }));
  expect(() => renderFuplaPage(huge, 1)).toThrow(expect.objectContaining({ code: "fupla/page-too-large" }));
});
