import { encodeString } from "@pcd-sdk/core";
import { powerBudget } from "@pcd-sdk/device-catalog";
import { getDevice, readSelfDownload, resolveDevice } from "@pcd-sdk/model";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { mustOpen, openFiles } from "./projects.ts";

const category = (name: string, items: Record<string, string | number>) =>
  `<Category name="${name}">\n${Object.entries(items)
    .map(([key, value]) => `<Item name="${key}">${value}</Item>\n`)
    .join("")}</Category>`;
const slot = (attributes: string, object: string, ...categories: string[]) =>
  `<Slot ${attributes}><Object name="${object}"><PropertyList>${categories.join("")}</PropertyList></Object></Slot>`;
const saiadev = (cpu: string, own: string, ...slots: string[]) =>
  `\uFEFF<?xml version="1.0" encoding="utf-8"?>\n<SaiaObjectData><Object name="pcd3.controller.${cpu}"><SlotList><Category name="all">
${slot('name="this"', `pcd3.controller.${cpu}`, own)}${slots.join("")}</Category></SlotList></Object></SaiaObjectData>`;

const HARDWARE = `[Pcd]\nPcdType=19\nSystemID=M5540\n[SbusPgu]\nSbusUsed=1\nStation=7\nSerialUsed=1\nPguPorts=2,-1\nBaudRate=9\nMode=1
[MediaAssignment]\nRFirst=500\nRLast=999\nLastTimer=99\nHasVolFlags=0\nLastVolFlag=50`;
const FILES = {
  "Site/Site.saia5pj": "[Project]\r\nName=Site\r\nNumberOfCpus=1\r\n[CPU1]\r\nPath=KITCHEN\r\n",
  "Site/Kitchen/Kitchen.saia5pc": encodeString(
    "[Device]\nName=Kitchen\nDescription=Küche\n[File2]\nName=old.src\nLinked=0\n[File1]\nName=..\\Common.src\nLinked=1\n",
  ),
  "Site/Kitchen/kitchen.5HW": HARDWARE,
  "Site/common.src": "",
};
const withConfiguration = (xml: string) => mustOpen({ ...FILES, "Site/Kitchen/Kitchen.saiadev": xml }, "Site");
const lost = (cause: string, more: object = {}) => ({
  code: "model/not-carried-over",
  message: expect.stringContaining(cause),
  ...more,
});

describe("a PG5 project", () => {
  test.each([
    "Site",
    "Site/Site.saia5pj",
    "Site/Kitchen",
    "Site\\Kitchen\\Kitchen.saia5pc",
    "Site/Kitchen/kitchen.5HW",
  ])("opens by %s", (path) => {
    const { format, project, diagnostics } = mustOpen(FILES, path);
    expect({ format, diagnostics }).toEqual({ format: "pg5", diagnostics: [] });
    expect(project.devices).toEqual([
      {
        name: "Kitchen",
        description: "Küche",
        cpu: "PCD3.M5540",
        station: 7,
        files: ["../Common.src", { path: "old.src", linked: false }],
        channels: [{ kind: "serial", channel: 2, baud: 38_400, mode: "parity" }],
        build: { lastTimer: 99, dynamicRanges: { R: { first: 500, last: 999 } } },
      },
    ]);
  });

  test("takes modules, ranges and mappings from the .saiadev, which goes before the .5hw", () => {
    const mapping = category("mediamapping0", {
      enabledmediamapping0: 1,
      directionmediamapping0: "peripheraltomedia",
      typemedia0: "register",
      addressmedia0: 100,
      registersymbols0: "IO.Slot2.AnalogueInput0\tfirst\tS_IO\tOutside\tsecond\tS_IO",
    });
    const range = category("analogueinput1", { rangeinput1: "ni1000ls", mininput1: -600, maxinput1: 2400 });
    const xml = saiadev(
      "pcd3m5340",
      category("sbus", { sbusenabled: 1, sbusstation: 12 }),
      slot('name="slot2" baseaddress="32"', "pcd3.analogio.pcd3w340", mapping, range),
    );
    const { project, diagnostics } = withConfiguration(xml);
    expect(diagnostics).toEqual([]);
    expect(project.devices[0]).toMatchObject({
      cpu: "PCD3.M5340",
      station: 12,
      modules: [
        {
          slot: 2,
          type: "PCD3.W340",
          inputRanges: ["0..10V", "Ni1000LS"],
          mapping: { inputs: { address: 100, symbols: ["", "Outside"] } },
        },
      ],
    });
  });

  test("keeps hardware that the catalogue lacks, with the file's currents", () => {
    const module = slot(
      'name="slot0" baseaddress="0"',
      "pcd3.analogio.pcd3w999",
      category("powerconsumption", { load5v: 33 }),
    );
    const opened = withConfiguration(
      saiadev("pcd3m9999", category("powersupply", { currentavailable5v: 700, currentavailable24v: 90 }), module),
    );
    expect(opened.diagnostics).toMatchObject([lost("no PCD3.M9999"), lost("no PCD3.W999")]);
    expect(powerBudget(getDevice(opened.project, "Kitchen"), opened)).toMatchObject([
      { v5: { usedMa: 33, availableMa: 700 } },
    ]);
    expect(resolveDevice(opened.project, "Kitchen", opened).modules).toMatchObject([
      { type: "PCD3.W999", kind: "analogue" },
    ]);
  });

  test("lists settings without a counterpart, and never shows the password", () => {
    const own = category("password", { passwordenabled: 1, password: "sesame" }) + category("sntp", { sntpenable: 1 });
    const { project, diagnostics } = withConfiguration(saiadev("pcd3m5340", own));
    expect(diagnostics).toMatchObject([
      lost("has a password", { line: 3 }),
      lost("sntpenable", { line: 7, column: 1 }),
    ]);
    const damaged = withConfiguration(saiadev("pcd3m5340", own).replace("sesame<", "sesame<<"));
    expect(damaged.diagnostics).toMatchObject([lost("not well-formed XML at line 5", { line: 1 })]);
    expect(damaged.project.devices[0]?.station).toBe(7);
    expect(JSON.stringify([project, diagnostics, damaged.diagnostics])).not.toContain("sesame");
  });

  test("leaves out, and names, what it cannot use", () => {
    const { project, diagnostics } = mustOpen({
      "a.saia5pj": "[CPU1]\nPath=D:\\Projects\\Site\\One\n[CPU2]\nPath=Gone\n[CPU3]\nPath=Bad",
      "One/One.saia5pc": "[Device]\n[File1]\nName=net.sio\n[File2]\nName=gone.src",
      "One/One.5hw": "[Pcd]\nPcdType=24\n[SbusPgu]\nStation=999\n[MediaAssignment]\nLastTimer=many",
      "Bad/Bad.saia5pc": "",
    });
    expect(project.devices).toEqual([
      { name: "One", cpu: "PCD3.M5340", files: [{ path: "net.sio", linked: false }, "gone.src"] },
    ]);
    expect(diagnostics).toMatchObject([
      lost("net.sio", { line: 3 }),
      lost("LastTimer", { line: 6 }),
      lost("station is left out"),
      lost('"Gone"', { file: "/a.saia5pj", line: 4 }),
      lost("Bad.saia5pc", { line: 6 }),
      { code: "model/file-missing", severity: "warning", file: "/One/One.saia5pc", line: 5 },
    ]);
  });

  test.each([
    ["00000000", []],
    ["0A31F200", [lost("has a password")]],
  ])("tells from Password=%s in a .5hw whether there is one", (password, expected) => {
    expect(mustOpen({ "A.5hw": `[Pcd]\nPcdType=24\nPassword=${password}` }).diagnostics).toMatchObject(expected);
  });

  test("finds a file that is listed by its path on another PC", () => {
    const names = ["D:\\Jobs\\Site\\Tags.sy5", "\\\\server\\Site\\One\\main.src", "D:\\Jobs\\gone.src"];
    const { project, diagnostics } = mustOpen(
      {
        "Site/a.saia5pj": "[CPU1]\nPath=One",
        "Site/tags.sy5": "",
        "Site/One/main.src": "",
        "Site/One/One.5hw": "[Pcd]\nPcdType=24",
        "Site/One/One.saia5pc": `[Device]\n${names.map((name, index) => `[File${index + 1}]\nName=${name}\n`).join("")}`,
      },
      "Site",
    );
    expect(project.devices[0]?.files).toEqual(["../tags.sy5", "main.src", "D:/Jobs/gone.src"]);
    expect(diagnostics).toMatchObject([
      lost("tags.sy5 is taken", { line: 3 }),
      lost("One/main.src is taken", { line: 5 }),
      { code: "model/path-outside", line: 7 },
    ]);
  });

  test("finds the devices by their folders if the list is not understood", () => {
    const { project, diagnostics } = mustOpen(
      { ...FILES, "Site/Site.saia5pj": "[Project]\n[Station_A]\nDir=Kitchen" },
      "Site",
    );
    expect(project.devices).toMatchObject([{ name: "Kitchen" }]);
    expect(diagnostics).toMatchObject([lost("these folders are taken")]);
  });

  test("refuses a file that is not PG5's", () => {
    expect(openFiles({ "a.saia5pj": "[Window]" })).toMatchObject({
      ok: false,
      diagnostics: [{ code: "model/damaged-pg5-file", line: 1 }],
    });
  });
});

describe("a self-downloading file", () => {
  const program = Uint8Array.from({ length: 5000 }, (_, index) => (index * index) % 251);
  const file = (entries: Record<string, Uint8Array>) =>
    Buffer.concat([Buffer.from("SAIA****settings"), zipSync(entries)]);

  test("gives its program", () => {
    expect(readSelfDownload(file({ "A.pcd": program }), "a.saiasd5")).toEqual({
      ok: true,
      programName: "A.pcd",
      programBytes: program,
      diagnostics: [],
    });
  });

  test.each([
    ["starts with", zipSync({ "A.pcd": program })],
    ["no .pcd", file({ "a.txt": program })],
    ["cut off", file({ "A.pcd": program }).subarray(0, 200)],
    ["checksum", file({ "A.pcd": program }).fill(0, 100, 104)],
  ])("is refused with: %s", (cause, bytes) => {
    expect(readSelfDownload(bytes, "a.saiasd5")).toMatchObject({
      ok: false,
      diagnostics: [{ code: "model/damaged-pg5-file", message: expect.stringContaining(cause) }],
    });
  });
});
