import { assembleAll } from "@pcd-sdk/il-assembler";
import { digestPassword } from "@pcd-sdk/isa";
import { link } from "@pcd-sdk/linker";
import { checkIoUse, createDeviceSymbols, type Device, getDevice, resolveDevice } from "@pcd-sdk/model";
import { compileSymbols } from "@pcd-sdk/symbols";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { ether, projectOf } from "./projects.ts";

const resolve = (device: Partial<Device>, env = {}) => resolveDevice(projectOf(device), "Pcd0", { env });

function build(device: Partial<Device>, ...lines: string[]) {
  const symbols = compileSymbols(createDeviceSymbols(getDevice(projectOf(device), "Pcd0")), "io.src");
  const results = assembleAll([
    { fileName: "io.src", content: symbols.il },
    { fileName: "main.src", content: ["COB 0", "0", ...lines, "ECOB"].join("\n") },
  ]);
  const linked = link(
    results.flatMap((result) => (result.ok ? [result.module] : [])),
    { device: resolve(device) },
  );
  expect([...results, linked].flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  if (!linked.ok) throw new Error("The program does not link");
  return linked.program;
}

describe("resolveDevice", () => {
  test("fills in addresses, ranges and defaults, as plain JSON", () => {
    const modules = [
      { slot: 2, type: "pcd3.w340", mapping: true, inputRanges: ["Ni1000LS", { range: "0..20 mA", min: 0, max: 500 }] },
    ];
    const device = resolve({
      station: 3,
      modules,
      channels: [{ kind: "serial", channel: 2, gateway: { lastStation: 20 } }],
    });
    expect(device).toStrictEqual(JSON.parse(JSON.stringify(device)));
    expect(device.channels).toEqual([
      {
        kind: "serial",
        channel: 2,
        pgu: false,
        baud: 9600,
        mode: "data",
        gateway: { firstStation: 0, lastStation: 20 },
      },
    ]);
    expect(device.modules).toMatchObject([
      { base: 32, type: "PCD3.W340", mappings: [{ type: "R", count: 8, symbol: "S.IO.Slot2.AnalogueInput" }] },
    ]);
    expect(device.modules?.[0]?.analogue.slice(0, 3).map(({ scaled }) => scaled)).toEqual([
      [-600, 2400],
      [0, 500],
      [0, 10_000],
    ]);
  });

  test("builds the IP node table from network groups and outside stations", () => {
    const project = projectOf(
      { station: 10, channels: [ether(1, { clientGroups: [1] })], ipNodes: [{ node: 9, ipAddress: "127.0.0.99" }] },
      { station: 11, channels: [ether(2, { serverGroups: [1, 2] })] },
      { station: 12, channels: [ether(3)] },
    );
    expect(resolveDevice(project, "Pcd0").ipNodes).toMatchObject([
      { node: 1 },
      { node: 2, station: 11, ipAddress: "127.0.0.2" },
      { node: 9 },
    ]);
  });

  test("keeps only a digest of the password", () => {
    const password = { variable: "PCD_SECRET" };
    expect(resolve({ password }, { PCD_SECRET: "sesame" }).password).toEqual({
      digest: digestPassword("Pcd0", "sesame"),
      timeoutMinutes: 1,
    });
    expect(thrown(() => resolve({ password }))).toMatchObject({ code: "model/password-missing" });
  });

  test("never leaves a module out in silence", () => {
    expect(thrown(() => resolve({ modules: [{ slot: 0, type: "X1" }] }))).toMatchObject({
      code: "model/invalid-project",
    });
  });
});

test("the generated symbols link, with PG5's names and sizes", () => {
  const modules = [
    { slot: 0, type: "PCD3.E165", mapping: { inputs: { address: 100, symbols: ["", "Hall.Door"] } } },
    { slot: 1, type: "PCD3.A810", mapping: true },
  ];
  const rioStations = [{ name: "Roof", type: "PCD3.T760", address: 2, modules: [{ slot: 0, type: "PCD3.A400" }] }];
  const program = build(
    { modules, rioStations },
    "STH Hall.Door",
    "ANL S.RIO.Roof.Lost",
    "OUT RIO.Roof.Slot0.DigitalOutput7",
  );
  const symbols = Object.fromEntries(program.symbols.map((symbol) => [symbol.name, symbol]));
  expect(symbols).toMatchObject({
    "Hall.Door": { type: "F", address: 101 },
    "IO.Slot0.DigitalInput15": { type: "F", address: 115 },
    "S.IO.Slot1.DigitalOutput": { count: 8 },
    "S.IO.Slot1.StateOutput": { count: 16 },
    "RIO.Roof.Slot0.DigitalOutput7": { address: Number(symbols["S.RIO.Roof.Slot0.DigitalOutput"]?.address) + 7 },
  });
});

describe("checkIoUse", () => {
  const modules = ["PCD3.E110", "PCD3.A400", "PCD3.W340"].map((type, slot) => ({ slot, type }));

  test("accepts modules' addresses, the watchdog and the CPU's own inputs", () => {
    expect(
      checkIoUse(build({ modules }, "STH I 7", "ANH O 16", "OUT O 23", "SET O 47", "COM O 255", "STH I 8100")),
    ).toEqual([]);
    expect(checkIoUse(build({}, "STH I 500"))).toEqual([]);
  });

  test("warns once of a write to an output that its mapping overwrites, and not of a read", () => {
    const mapped = modules.map((module) => ({ ...module, mapping: true }));
    expect(checkIoUse(build({ modules: mapped }, "STH I 0", "ANH O 17", "SET O 16", "RES O 16"))).toMatchObject([
      { code: "model/mapped-output", severity: "warning", file: "main.src", line: 5 },
    ]);
  });

  test.each([
    [["STH I 48", "ANH I 48"], "model/no-module", "slot 3 is empty"],
    [["STH I 8"], "model/no-module", "no channel 8"],
    [["OUT O 0"], "model/wrong-direction", "an input of PCD3.E110"],
    [["Door EQU I 16", "STH Door"], "model/wrong-direction", "Door is declared as I 16"],
  ])("refuses %j", (lines, code, cause) => {
    expect(checkIoUse(build({ modules }, ...lines))).toMatchObject([
      { code, file: "main.src", line: 3, message: expect.stringContaining(cause) },
    ]);
  });
});
