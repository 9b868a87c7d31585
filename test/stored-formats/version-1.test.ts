// The files in fixtures/v1 were written by the first release, and stand for what users have kept. Never write them anew.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildProject, buildSources, restoreProject } from "@pcd-sdk/build";
import { readCatalog } from "@pcd-sdk/device-catalog/schema";
import { compileFupla, readFupla, writeFupla } from "@pcd-sdk/fupla";
import { readGraftec } from "@pcd-sdk/graftec";
import { decodeInstruction, readProgram } from "@pcd-sdk/isa";
import { openProject } from "@pcd-sdk/model";
import { readDataFile, readDownloadPackage } from "@pcd-sdk/online";
import { readMap } from "@pcd-sdk/symbols";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/temporary-folder.ts";

const SAMPLES = fileURLToPath(new URL("fixtures/v1", import.meta.url));
const sample = (name) => readFileSync(join(SAMPLES, name));
const activeSteps = (plc) => plc.charts.status("Fill").activeSteps.map(({ name }) => name);

/** Total starts at 1000 and gains 5 a cycle, the level scales 0..10 V to 0..500, and a start runs the pump for 5 s. */
function expectPumpHouse(program) {
  const plc = new VirtualPcd(program);
  plc.analogue.setInput(32, 0, 4);
  plc.write("Start", true);
  plc.scan(10);
  plc.write("Start", false);
  expect(["Total", "Gain", "Level", "Pump"].map((name) => plc.read(name))).toEqual([1050, 1.5, 200, true]);
  expect([plc.station, plc.readText("Label"), plc.readDataBlock("Table")]).toEqual([12, "Pump 1", [7, 8, 9]]);
  plc.advance(4800);
  expect(activeSteps(plc)).toEqual(["Pumping"]);
  plc.advance(400);
  expect([activeSteps(plc), plc.read("Pump")]).toEqual([["Idle"], false]);
}

test("a project opens with all its fields, builds and runs", () => {
  const folder = join(SAMPLES, "project");
  const { formatVersion: _, ...fields } = JSON.parse(sample("project/pcd.project.json").toString());
  expect(openProject(folder)).toMatchObject({ ok: true, project: fields });
  expectPumpHouse(buildProject(folder).devices[0].program);
});

test("a catalogue", () => {
  expect(readCatalog(sample("project/hardware.json"), "hardware.json")).toMatchObject({
    diagnostics: [],
    entries: [
      { type: "PCD3.A400", draw: { v5: 20, vPlus: 0 }, outputs: [0, 1, 2, 3, 4, 5, 6, 7] },
      { type: "ACME.X4", draw: { v5: 30, vPlus: 0 }, inputs: [0, 1, 2, 3] },
    ],
  });
});

test("a chart", () => {
  const { document, diagnostics } = readGraftec(sample("project/Pumps/fill.chart.json"), "fill.chart.json");
  expect(diagnostics).toEqual([]);
  expect(document.symbols.map(({ name }) => name)).toEqual(["Start", "Pump", "Delay"]);
  expect(document.charts[0].elements).toMatchObject([
    { name: "Idle", initial: true, comment: "Waits for the start", body: "RES Pump", next: ["Started"] },
    { name: "Started", body: { blocks: [{}] }, next: ["Pumping"] },
    { name: "Pumping", page: "Running", next: ["Full"] },
    { name: "Full", page: "Running", body: "STL Delay", next: ["Idle"] },
  ]);
});

test("a program image runs, and knows its sources and its device", () => {
  const program = readProgram(sample("Pumps.pcdimg"));
  expectPumpHouse(program);
  expect(program.symbols.find(({ name }) => name === "Total")).toMatchObject({ comment: "Litres so far", line: 2 });
  expect(program.device).toMatchObject({
    channels: [{ ipAddress: "127.0.0.12", ipNode: 3 }, { baud: 19200 }, { address: 1 }],
    rioStations: [{ name: "Roof", address: 2 }],
  });
});

test("the words of every instruction keep their meaning", () => {
  const { code } = readProgram(sample("instructions.pcdimg"));
  const decoded = [];
  for (let line = 0; line < code.length; ) {
    const { info, condition, operands, length } = decodeInstruction(code, line);
    const head = condition ? `${info.mnemonic} ${condition}` : info.mnemonic;
    decoded.push([head, ...operands.map(({ type, value }) => `${type} ${value}`)]);
    line += length;
  }
  // An input and an output, or a timer and a counter, have the same word.
  const merged = (rows) => rows.map((row) => row.map((text) => text.replace(/^O /, "I ").replace(/^C /, "T ")));
  expect(merged(decoded)).toEqual(merged(JSON.parse(sample("instructions.json").toString())));
});

test("a map", () => {
  const { map, diagnostics } = readMap(sample("Pumps.map"), "Pumps.map");
  expect(diagnostics).toEqual([]);
  expect(map.symbols.find(({ name }) => name === "Total")).toMatchObject({ type: "R", address: 3000 });
});

test("a state that was saved inside an FB, after 200 cycles, goes on from there", () => {
  const plc = new VirtualPcd(readProgram(sample("Pumps.pcdimg")));
  plc.restoreState(sample("Pumps.state"));
  expect([plc.status, plc.clock, plc.debugger.location.line]).toEqual(["stop", "2026-03-01T08:00:02", 18]);
  expect(["Total", "Delay", "Level", "Start"].map((name) => plc.read(name))).toEqual([2000, 30, 200, true]);
  expect(plc.readDataBlock("Table")).toEqual([7, 80, 9]);
  expect(plc.history).toMatchObject([{ cause: "battery-low" }]);
  plc.release();
  plc.write("Start", false);
  plc.run();
  // The rest of the interrupted cycle, and a whole one.
  plc.scan(1);
  expect([plc.read("Total"), activeSteps(plc)]).toEqual([2010, ["Pumping"]]);
  plc.advance(3100);
  expect(activeSteps(plc)).toEqual(["Idle"]);
});

test("a data file", () => {
  expect(readDataFile(sample("Pumps.dt5"), "Pumps.dt5").data.steps).toMatchObject([
    { type: "R", start: 3000, values: [2000] },
    { type: "R", start: 3001, values: [0xc0000041 | 0], unit: "float" },
    { type: "R", start: 200, values: [200], unit: "hex" },
    { type: "O", start: 16, values: [1, 0] },
    { type: "DB", block: 4000, start: 0, values: [7, 80, 9] },
    { type: "TEXT", block: 10, start: 0, values: [...Buffer.from("Pump 1")] },
  ]);
});

test("a backup gives back every file", () => {
  const folder = temporaryFolder();
  const names = ["pcd.project.json", "hardware.json", "limits.inc"];
  names.push("Pumps/main.src", "Pumps/trial.src", "Pumps/fill.chart.json");
  expect(restoreProject(join(SAMPLES, "project.zip"), folder)).toHaveLength(names.length);
  for (const name of names) expect(readFileSync(join(folder, name))).toEqual(sample(`project/${name}`));
});

test("a download package", () => {
  const { downloadPackage } = readDownloadPackage(sample("Pumps.pcdpkg"), "Pumps.pcdpkg");
  expect(downloadPackage).toMatchObject({
    url: "udp://127.0.0.12?station=12",
    comment: "First release",
    run: true,
    firstTimeData: false,
    saveToFlash: true,
  });
  expectPumpHouse(downloadPackage.program);
});

test("a page file keeps its bytes, its order of execution and its S-Bus parameters", () => {
  const { document, diagnostics } = readFupla(sample("ether.fup"), "ether.fup");
  expect(Buffer.from(writeFupla(document)).equals(sample("ether.fup"))).toBe(true);
  expect(document.blocks.flatMap(({ pages }) => pages.map(({ order }) => order))).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect([...diagnostics, ...compileFupla(document).diagnostics]).toEqual([]);
});

test("a flip-flop on a page that the release saved still keeps its state through a power cycle", () => {
  const plc = new VirtualPcd(buildSources({ "latch.fup": sample("latch.fup") }).program);
  plc.write("In_set_", true);
  plc.scan();
  plc.write("In_set_", false);
  plc.powerCycle();
  plc.scan();
  expect(plc.read("Out_q0")).toBe(true);
});
