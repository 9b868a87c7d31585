import { F, I } from "@pcd-sdk/core";
import { createFupla, defineSymbol, not, readFupla, writeFupla } from "@pcd-sdk/fupla";
import fc from "fast-check";
import { expect, test } from "vitest";
import { boxHeight } from "../../src/model/geometry.ts";
import { createEndPlacer } from "../../src/model/page-index.ts";
import { pagesOf } from "../support/hall-file.ts";
import { gate, mixer, splitter } from "../support/test-boxes.ts";

const PLACES = { binary: "F", integer: "R", float: "R FLOAT" };

/** Builds a page from random choices, and notes each connection as text on the way. */
function randomPage(steps) {
  const expected = [];
  const outputs = { binary: [], integer: [], float: [] };
  const builder = createFupla("Random.fup").page("Random", (page) => {
    steps.forEach(([kind, count, choices], index) => {
      const id = index + 1;
      const pick = (type, pin, slot = 0) => {
        const choice = choices[pin + slot];
        const name = `${type}${"x".repeat(choice % 9)}`;
        const from = choice % 4 === 0 ? undefined : outputs[type][(choice >> 2) % outputs[type].length];
        const [signal, source] = from ?? [defineSymbol(name, PLACES[type]), name];
        const inverted = type === "binary" && choice % 5 === 0;
        expected.push(`${source} > ${inverted ? "not " : ""}${id}.${pin}.${slot}`);
        return inverted ? not(signal) : signal;
      };
      const made = [
        () => page.add(gate, { in: Array.from({ length: count }, (_, slot) => pick("binary", 0, slot)) }),
        () => page.add(mixer, { enable: pick("binary", 0), level: pick("integer", 1), gain: pick("float", 2) }),
        () => page.add(splitter, { word: pick("integer", 0) }, { stretch: count }),
      ][kind]();
      Object.values(made).forEach((pins, pin) => {
        [pins].flat().forEach((output, slot) => {
          outputs[output.carries].push([output, `${id}.${pin}.${slot}`]);
          for (let copy = 2; copy < choices[pin + slot] % 5; copy++) {
            const name = `Out${id}_${pin}_${slot}_${copy}`;
            page.write(defineSymbol(name, PLACES[output.carries]), output);
            expected.push(`${id}.${pin}.${slot} > ${name}`);
          }
        });
      });
    });
  });
  return { document: builder.build(), expected };
}

function connections(document, page) {
  const place = createEndPlacer(page);
  const name = (end) =>
    end.kind === "pin"
      ? `${end.box}.${end.pin}.${end.slot}`
      : document.symbols.find(({ id }) => id === page.connectors[end.connector].symbolId).name;
  return page.nets.flatMap(({ ends }) => {
    const source = ends.find((end) => place(end).isSource);
    return ends
      .filter((end) => end !== source)
      .map((end) => `${name(source)} > ${end.inverted ? "not " : ""}${name(end)}`);
  });
}

function pointsOf({ from, to }) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  return Array.from({ length: dx + dy + 1 }, (_, step) => ({
    x: from.x + step * Math.sign(dx),
    y: from.y + step * Math.sign(dy),
  }));
}

/** What the drawing alone connects: wires are joined wherever one ends on another, or they run along each other. */
function drawnGroups(page) {
  const key = ({ x, y }) => `${x} ${y}`;
  const wiresAt = new Map();
  for (const wire of page.wires) {
    for (const point of pointsOf(wire)) wiresAt.set(key(point), [...(wiresAt.get(key(point)) ?? []), wire]);
  }
  const parents = new Map();
  const root = (wire) => (parents.has(wire) ? root(parents.get(wire)) : wire);
  for (const [at, [first, ...others]] of wiresAt) {
    if (![first, ...others].some(({ from, to }) => key(from) === at || key(to) === at)) continue;
    for (const other of others) if (root(other) !== root(first)) parents.set(root(other), root(first));
  }
  return (point) => root(wiresAt.get(key(point))?.[0]);
}

function overlaps(page) {
  const areas = [
    ...page.boxes.map((box) => [box.x, box.y, box.x + box.width, box.y + boxHeight(box)]),
    ...page.connectors.map(({ x, y, width, direction }) =>
      direction === "read" ? [x - width, y - 0.5, x, y + 0.5] : [x, y - 0.5, x + width, y + 0.5],
    ),
  ];
  const all = [...areas, ...page.wires.map(({ from, to }) => [from.x, from.y, to.x, to.y])];
  const hits = (a, b) => a !== b && a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
  return areas.filter((area) => area[0] < 0 || area[1] < 0 || all.some((other) => hits(area, other)));
}

test("a saved random page reads back to the nets of its code, and its drawing shows the same", () => {
  const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 6, maxLength: 6 });
  const steps = fc.array(fc.tuple(fc.nat(2), fc.integer({ min: 2, max: 6 }), choices), {
    minLength: 1,
    maxLength: 16,
    size: "max",
  });
  const property = fc.property(steps, (chosen) => {
    const built = randomPage(chosen);
    const { document, diagnostics } = readFupla(writeFupla(built.document), "Random.fup");
    const [page] = pagesOf(document);
    expect(diagnostics).toEqual([]);
    expect(connections(document, page).sort()).toEqual(built.expected.sort());
    expect(overlaps(page)).toEqual([]);

    const place = createEndPlacer(page);
    const groupAt = drawnGroups(page);
    const groups = page.nets
      .filter(({ ends }) => ends.length > 1)
      .map(({ ends }) => [...new Set(ends.map((end) => groupAt(place(end))))]);
    expect(groups.filter((found) => found.length !== 1 || found[0] === undefined)).toEqual([]);
    expect(new Set(groups.flat()).size).toBe(groups.length);
  });
  fc.assert(property, { seed: 11, numRuns: 100 });
});

test("groups that no wire joins stand in the order of the code", () => {
  const builder = createFupla("Order.fup").page("Order", (page) => {
    for (const address of [0, 1, 2]) page.write(F(address), page.add(gate, { in: [I(0), I(1)] }).out);
  });
  const rows = pagesOf(builder.build())[0].boxes.map(({ y }) => y);
  expect(rows[0]).toBeLessThan(rows[1]);
  expect(rows[1]).toBeLessThan(rows[2]);
});
