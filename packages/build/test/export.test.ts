import { buildProject, exportProject, saveBuild } from "@pcd-sdk/build";
import { createFupla, defineSymbol, fbox, writeFupla } from "@pcd-sdk/fupla";
import { expect, test } from "vitest";
import { addressOf, cob, places, plant, projectFile, textOf } from "./support.ts";

const EDGE = `Edge MACRO signal
$ATTR TAGS=edge
seen LEQU F ; of the last cycle
     STH signal
     DYN seen
     ENDM
Scratch EQU R [2] := 1, 2
`;

/** Exports, and asserts that the export has the same code and addresses, none of them dynamic. */
function exportSame(fileSystem, options = {}) {
  const result = exportProject("plant", "pg5", { fileSystem, ...options });
  expect(result.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const [original, again] = ["plant", "pg5"].map(
    (path) => buildProject(path, { fileSystem, env: { PCD_WORD: "x" }, ...options }).devices,
  );
  const addresses = ({ symbols }) =>
    symbols
      .filter(({ type }) => type)
      .map(({ name, address }) => `${name} ${address}`)
      .sort();
  for (const [index, { program }] of again.entries()) {
    expect(program.code).toEqual(original[index].program.code);
    expect(addresses(program)).toEqual(addresses(original[index].program));
    expect(program.symbols.filter(({ dynamic }) => dynamic)).toEqual([]);
  }
  return { result, again };
}

test("a source keeps its text, gets its addresses, and is Windows-1252 with CRLF", () => {
  const declarations = 'Tür EQU F ; Süd ☀\nTable EQU R FLOAT[2] := 1.5\nNote EQU TEXT\nTEXT Note "ä"\n';
  const fileSystem = plant({ "A/main.src": declarations + cob("OUT Tür") });
  exportSame(fileSystem);
  expect(textOf(fileSystem, "pg5/A/main.src").split("\r\n").slice(0, 2)).toEqual([
    "Tür EQU F 2000 ; Süd ?",
    "Table EQU R FLOAT 2000[2] := 1.5",
  ]);
});

test("symbols of macros and of includes are fixed for each use, in each device", () => {
  const calls = "Edge(I 0)\n$GROUP Hall\nEdge(I 1)\nGap EQU F\n$ENDGROUP\nEdge(I 2)\nEdge(I 3)";
  const fileSystem = plant({
    "pcd.project.json": projectFile([
      { name: "A", files: ["main.src", "../common.src"] },
      { name: "B", files: ["../common.src"] },
    ]),
    "A/main.src": `$INCLUDE "..\\Inc\\edge.inc" ; macros\n${cob(calls)}`,
    "common.src": `$INCLUDE "inc/edge.inc"\n${cob("Edge(I 4)", 1)}`,
    "inc/edge.inc": EDGE,
  });
  exportSame(fileSystem);
  expect(textOf(fileSystem, "pg5/A/main.src")).toContain('$INCLUDE "edge.inc" ; macros');
});

test("the addresses are those of the last build, media mapping and tables included", () => {
  const table = (rows) => `Symbol,Type,Address\n${rows}`;
  const modules = [{ slot: 0, type: "PCD3.W340", mapping: true }];
  const fileSystem = plant({ "A/main.src": cob(""), "A/main.csv": table("Level,R,\n") }, ["main.src", "main.csv"], {
    modules,
  });
  saveBuild(buildProject("plant", { fileSystem }));
  fileSystem.writeFile("plant/A/main.csv", table("Newer,R,\nLevel,R,\n"));
  const [device] = exportSame(fileSystem).again;
  expect(["IO.Slot0.AnalogueInput0", "Level", "Newer"].map((name) => addressOf(device, name))).toEqual([
    2000, 2008, 2009,
  ]);
});

test("what PG5's files cannot hold is a warning, and needs no password", () => {
  const device = {
    station: 1,
    password: { variable: "PCD_WORD" },
    channels: [{ kind: "profi", channel: 10, address: 1 }],
    rioStations: [{ name: "Roof", type: "PCD3.T760", address: 5, modules: [{ slot: 0, type: "PCD3.E110" }] }],
  };
  const files = { "A/main.src": cob("STH RIO.Roof.Slot0.DigitalInput3"), "A/notes.txt": "é" };
  const fileSystem = plant(files, ["main.src", { path: "notes.txt", linked: false }], device);
  expect(exportSame(fileSystem).result.diagnostics.map(({ code }) => code)).toEqual([
    "model/not-exported",
    "model/not-exported",
  ]);
  expect(fileSystem.readFile("pg5/A/notes.txt")).toEqual(fileSystem.readFile("plant/A/notes.txt"));
});

test("code for simulated hardware is refused unless it is allowed", () => {
  const page = createFupla("page.fup")
    .block("Main", "COB")
    .page("Out", (sheet) =>
      sheet.add(
        fbox.analogueW4,
        { channel: [defineSymbol("Level", "R")] },
        { constants: { base: { type: "O", address: 0 } } },
      ),
    )
    .build();
  const fileSystem = plant({ "A/page.fup": writeFupla(page) }, ["page.fup"]);
  const refused = exportProject("plant", "pg5", { fileSystem });
  expect([refused.ok, fileSystem.kindOf("pg5")]).toEqual([false, undefined]);
  expect(places(refused)).toContain("build/simulation-only plant/A/page.fup:1");
  expect(exportSame(fileSystem, { allowSimulationOnly: true }).result.written).toContain("pg5/A/page.src");
});

test("directives that PG5 lacks are refused", () => {
  const fileSystem = plant({ "A/main.src": cob("$OPERANDS SHORT") });
  expect(places(exportProject("plant", "pg5", { fileSystem }))).toEqual(["build/simulation-only plant/A/main.src:3"]);
});

test("an export that would be another program is not written", () => {
  const main = `Make MACRO name, place\nname EQU R place\nENDM\nMake(One, 5)\nMake(Two,)\n${cob("INC One")}`;
  const fileSystem = plant({ "A/main.src": main });
  expect(exportProject("plant", "pg5", { fileSystem }).diagnostics).toMatchObject([
    { code: "build/export-differs", file: "plant/pcd.project.json" },
  ]);
  expect(fileSystem.kindOf("pg5")).toBeUndefined();
});

test("an export replaces files only when told to, and never its sources", () => {
  const fileSystem = plant({ "A/main.src": cob("") });
  const refusal = expect.objectContaining({ code: "build/would-overwrite" });
  exportSame(fileSystem);
  expect(() => exportProject("plant", "pg5", { fileSystem })).toThrow(refusal);
  expect(exportProject("plant", "pg5", { fileSystem, overwrite: true }).ok).toBe(true);
  expect(() => exportProject("plant", "plant", { fileSystem, overwrite: true })).toThrow(refusal);
  expect(places(exportProject("plant/A/main.src", "x", { fileSystem }))).toEqual([
    "model/no-project plant/A/main.src:1",
  ]);
});
