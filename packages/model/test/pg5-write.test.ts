import { CATALOG, findModule } from "@pcd-sdk/device-catalog";
import { type Project, writePg5Project } from "@pcd-sdk/model";
import { expect, test } from "vitest";
import { ether, mustOpen, projectOf } from "./projects.ts";

const PLANT: Project = {
  ...projectOf(
    {
      name: "Küche",
      description: "Fans & <heat>",
      programVersion: "2.1",
      station: 0,
      files: ["../common.src", { path: "sub/test.src", linked: false, description: "Trial" }],
      memory: { programKb: 512, extensionKb: 128 },
      holders: ["PCD3.C200", "PCD3.C110"],
      modules: [
        { slot: 0, type: "PCD3.F210", card: "PCD7.F110S" },
        { slot: 1, type: "PCD3.E165", mapping: { inputs: { type: "R", address: 10 } } },
        { slot: 4, type: "PCD3.A400", mapping: { outputs: { symbols: ["", "Fan.On"] } } },
        {
          slot: 9,
          type: "PCD3.W525",
          mapping: true,
          inputRanges: ["Pt1000", { range: "4..20mA", min: -50, max: 50 }],
          outputRanges: ["0..20mA"],
        },
      ],
      cards: [{ socket: "M2", type: "PCD7.R550M04" }],
      channels: [
        { kind: "modem", channel: 0, baud: 19_200, modem: { name: "Analogue", init: "AT&F" } },
        { kind: "serial", channel: 2, mode: "parity", tnDelayMs: 3, gateway: { firstStation: 20, lastStation: 29 } },
        { kind: "profi", channel: 10, address: 4, baud: 1_500_000, slave: false },
        ether(5, { router: "127.0.0.1", subnetMask: "255.0.0.0", clientGroups: [1, 31], pgu: false }),
      ],
      build: {
        lastTimer: 99,
        timeBaseMs: 10,
        volatileFlags: 500,
        callSequentialBlocks: false,
        dynamicRanges: { "RAM DB": { first: 5000, last: 5999 } },
      },
      online: { url: "udp://127.0.0.5:5050?station=0", timeoutMs: 400, retries: 3 },
    },
    { cpu: "PCD2.M5540", folder: "north/hall", cards: [{ socket: "A2", type: "PCD7.F121S" }] },
  ),
  description: "All that PG5's files hold",
  commonFiles: ["common.src"],
};

function filesOf(project: Project) {
  const written = writePg5Project(project);
  expect(written.diagnostics).toEqual([]);
  return written.ok ? written.files : {};
}

test("the files read back to the same project, and nothing is reported lost", () => {
  const { project, diagnostics } = mustOpen({ ...filesOf(PLANT), "common.src": "" });
  expect(project).toEqual(PLANT);
  expect(diagnostics.filter(({ code }) => code !== "catalog/unknown-current")).toEqual([]);
});

test("the .5hw alone gives the same CPU, station and channels", () => {
  const [device] = mustOpen({ "a.5hw": filesOf(PLANT)["Küche/Küche.5hw"] ?? "" }).project.devices;
  expect(device).toMatchObject({ cpu: "PCD3.M5540", station: 0, channels: PLANT.devices[0]?.channels });
});

test("every module of the catalogue reads back, with its mapping and its last range", () => {
  const devices = CATALOG.flatMap(({ type }) => {
    const module = findModule(type);
    if (!module || module.system === "socket") return [];
    const ranges = module.analogueInputs?.ranges
      .slice(1)
      .slice(-1)
      .map(({ name }) => name);
    const mapping =
      Boolean(module.inputs ?? module.outputs ?? module.analogueInputs ?? module.analogueOutputs) || undefined;
    return [
      {
        cpu: `${module.system}.M5540`,
        modules: [{ slot: 0, type, mapping, inputRanges: ranges?.length ? ranges : undefined }],
      },
    ];
  });
  expect(mustOpen(filesOf(projectOf(...devices))).project).toEqual(projectOf(...devices));
});

test("INI files are Windows-1252 with CRLF, and the .saiadev is UTF-8 with a byte-order mark", () => {
  const texts = Object.entries(filesOf(PLANT)).map(([name, bytes]) => [name, Buffer.from(bytes).toString("latin1")]);
  const byName = Object.fromEntries(texts);
  expect(byName["Küche/Küche.saia5pc"]).toContain("Name=Küche\r\n");
  expect(byName["Küche/Küche.saia5pc"]).toContain("[File1]\r\nName=..\\common.src\r\n");
  expect(byName["Küche/Küche.saiadev"]).toMatch(/^\xEF\xBB\xBF<\?xml/);
  for (const [, text] of texts) expect(text).not.toMatch(/[^\r]\n/);
});

test("what the files cannot hold is listed", () => {
  const project = projectOf({
    password: { variable: "PCD_A" },
    rioStations: [{ name: "Roof", type: "PCD3.T760", address: 2 }],
    online: { url: "usb://" },
  });
  const paths = ["password", "rioStations", "online"].map((field) => ({
    code: "model/not-exported",
    path: `devices[0].${field}`,
  }));
  expect(writePg5Project(project)).toMatchObject({ ok: true, diagnostics: paths });
});

test.each([
  [{ description: "Котельная" }, "core/unencodable-text", "devices[0]"],
  [{ folder: "..\\out" }, "model/path-outside", "devices[0].folder"],
  [{ cpu: "PCD9" }, "catalog/unknown-type", "devices[0].cpu"],
])("%j is refused", (device, code, path) => {
  expect(writePg5Project(projectOf(device))).toMatchObject({ ok: false, diagnostics: [{ code, path }] });
});

test("warns of another time base in a device with pages", () => {
  const lossesOf = (file: string) =>
    mustOpen({
      ...filesOf(projectOf({ name: "Hall", files: [file], build: { timeBaseMs: 10 } })),
      [`Hall/${file}`]: "",
    })
      .diagnostics.filter(({ code }) => code === "model/not-carried-over")
      .map(({ file, message }) => `${file.slice(-8)} ${message}`);
  expect(lossesOf("main.src")).toEqual([]);
  expect(lossesOf("main.fup")).toEqual([expect.stringMatching(/^Hall.5hw .*time base of 10 ms/)]);
});
