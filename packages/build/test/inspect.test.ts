import { readFileSync } from "node:fs";
import {
  backUpProject,
  buildProject,
  exportProject,
  formatInspection,
  inspectPath,
  openProgram,
  saveBuild,
} from "@pcd-sdk/build";
import { createFupla, defineSymbol, fbox, writeFupla } from "@pcd-sdk/fupla";
import { readProgram, writeProgram } from "@pcd-sdk/isa";
import { expect, test } from "vitest";
import { cob, places, plant } from "./support.ts";

const flag = (name) => defineSymbol(name, "F");
const page = createFupla("page.fup")
  .block("Main", "COB")
  .page("Logic", (sheet) => sheet.write(flag("Both"), sheet.add(fbox.and, { in: [flag("One"), flag("Two")] }).out))
  .build();
const fileSystem = plant({
  "A/main.src": `$INCLUDE "m.inc"\nLevel PEQU R\n${cob("INC Level")}`,
  "A/m.inc": "Blink MACRO\nENDM",
  "page.fup": Buffer.from(writeFupla(page)).toString("latin1").replaceAll(fbox.and.macro, "_VENDOR"),
  "c.chart.json": readFileSync(new URL("../../../examples/three-pulses/Pulses/pulses.chart.json", import.meta.url)),
  "x.doc": "",
  "bad.pcdimg": "no",
});
saveBuild(buildProject("plant", { fileSystem }));
exportProject("plant", "plant/pg5", { fileSystem });
backUpProject("plant/A", "plant/a.zip", { fileSystem });

test.each([
  [".", { kind: "project", format: "pcd" }, /CPU +PCD3.M5540/],
  ["pg5/A/A.saiadev", { kind: "project", format: "pg5" }, /Files +main.src/],
  ["A", { kind: "folder", files: ["main.src"] }, /Sources +main.src/],
  ["A/main.src", { kind: "il", blocks: ["COB 0"], includes: ["m.inc"], instructions: 3 }, /Definitions +1/],
  ["A/m.inc", { kind: "il", macros: ["Blink"] }, /Macros +Blink/],
  ["page.fup", { kind: "fupla", boxes: 1, missing: [{ macro: "_VENDOR", count: 1 }] }, /Missing FBoxes +_VENDOR/],
  ["c.chart.json", { kind: "graftec", charts: [{}] }, /steps/],
  ["build/A.pcdimg", { kind: "program", name: "A", omissions: [] }, /Blocks +1 COB, 1 XOB/],
  ["build/A.map", { kind: "map", file: "A.pcdimg" }, /Modules +A\/main.src/],
  ["build/A.public.csv", { kind: "symbols", symbols: [{ name: "Level", address: 2000 }] }, /By type +1 R/],
  ["a.zip", { kind: "backup", files: [{ name: "m.inc", bytes: 16 }, { name: "main.src" }] }, /m.inc \(16 bytes\)/],
])("%s", (path, expected, text) => {
  const { inspection } = inspectPath(`plant/${path}`, { fileSystem });
  expect(inspection).toMatchObject(expected);
  expect(formatInspection(inspection)).toMatch(text);
});

test("an unknown, a missing and a damaged file are errors", () => {
  const inspect = (path) => places(inspectPath(`plant/${path}`, { fileSystem }));
  expect(inspect("x.doc")).toEqual(["build/unknown-file-type plant/x.doc:1"]);
  expect(inspect("no.fup")).toEqual(["core/file-not-found plant/no.fup:1"]);
  expect(inspect("bad.pcdimg")).toEqual([expect.stringMatching(/^isa\/not-a-program plant\/bad.pcdimg:1$/)]);
});

test("what a program file has left out is shown, and is a warning where the program is used", () => {
  const program = readProgram(fileSystem.readFile("plant/build/A.pcdimg"));
  fileSystem.writeFile("part.pcdimg", writeProgram({ ...program, omissions: ["A part was not read"] }));
  expect(formatInspection(inspectPath("part.pcdimg", { fileSystem }).inspection)).toMatch(
    /Not read +A part was not read/,
  );
  expect(places(openProgram("part.pcdimg", { fileSystem }))).toEqual(["build/program-incomplete part.pcdimg:1"]);
});
