import { readFileSync } from "node:fs";
import { buildSources } from "@pcd-sdk/build";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";
import { cob, copyPage, places } from "./support.ts";

const TABLE = "Symbol,Type,Address\nSource,R,10\nTarget,R,\n";
const chart = readFileSync(new URL("../../../examples/three-pulses/Pulses/pulses.chart.json", import.meta.url));

test("IL, an include, a table, a page and a chart become one program", () => {
  const result = buildSources({
    "page.fup": copyPage("Source", "Target"),
    "main.src": `$INCLUDE "Lib\\Answer.INC"\n${cob("LD Source\nAnswer")}`,
    "lib/answer.inc": "Answer EQU 42",
    "tags.csv": TABLE,
    "pulses.chart.json": chart,
  });
  expect(result.diagnostics).toEqual([]);
  const plc = new VirtualPcd(result.program);
  plc.write("I 2", true);
  plc.scan(3);
  expect([plc.read("Target"), plc.read("O 33")]).toEqual([42, true]);
});

test("a page's external symbol without a type gets that of its definition", () => {
  const build = (type) =>
    buildSources({ "page.fup": copyPage("Source", "Target"), "a.src": `Source PEQU ${type} 1\nTarget PEQU R 2` });
  expect(build("R").diagnostics).toEqual([]);
  expect(build("F").diagnostics[0]).toMatchObject({ file: "page.fup", origin: { page: 1 } });
});

test("the linker's findings stand at the row of the table", () => {
  const result = buildSources({ "main.src": `Target PEQU R 1\n${cob("")}`, "tags.csv": `Tags\n\n${TABLE}` });
  expect(places(result)).toEqual(["link/duplicate-public tags.csv:5"]);
});

test("code from a page is mapped to that page, and to a line of its file", () => {
  const page = copyPage("Source", "Target");
  const { sourceMap } = buildSources({ "page.fup": page, "tags.csv": TABLE }).program;
  const words = [...sourceMap.origin.keys()].filter((word) => sourceMap.origins[sourceMap.origin[word]]?.page === 1);
  expect(words.length).toBeGreaterThan(0);
  for (const word of words) {
    expect(sourceMap.files[sourceMap.file[word]]).toBe("page.fup");
    expect(Buffer.from(page).toString().split("\r\n")[sourceMap.line[word] - 1]).toMatch(/^\[/);
  }
});

test("a file that no compiler takes, and no file at all, are errors", () => {
  expect(places(buildSources({ "main.src": cob(""), "notes.doc": "" }))).toEqual([
    "build/unknown-file-type notes.doc:1",
  ]);
  expect(places(buildSources({ "a.inc": "" }))).toEqual(["build/no-sources a.inc:1"]);
});

test.each([
  [undefined, undefined],
  [["main.src"], undefined],
  [{ "main.src": 5 }, undefined],
  [{ "main.src": new Int32Array(1) }, undefined],
  [{ "main.src": "" }, null],
  [{ "main.src": "" }, { fboxes: 1 }],
  [{ "main.src": "" }, { onProgress: true }],
  [{ "main.src": "" }, { cache: {} }],
  [{ "main.src": "" }, { lastTimer: "many" }],
])("the arguments %j, %j are refused", (files, options) => {
  expect(() => buildSources(files, options)).toThrow(expect.objectContaining({ code: "core/invalid-argument" }));
});

test("a build reports its progress, and stops when told to", () => {
  const files = { "a.src": cob(""), "b.src": cob("", 1) };
  const phases = [];
  buildSources(files, { onProgress: ({ phase }) => phases.push(phase) });
  expect(phases).toEqual(["compile", "compile", "assemble", "assemble", "link"]);
  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: ({ phase }) => phase === "assemble" && stop.abort() };
  expect(() => buildSources(files, options)).toThrow(expect.objectContaining({ code: "core/aborted" }));
});
