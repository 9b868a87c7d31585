import { checkProject, type Device, readProject, writeProject } from "@pcd-sdk/model";
import { expect, test } from "vitest";
import { ether, projectOf } from "./projects.ts";

const profi = (address: number) => ({ kind: "profi" as const, channel: 10, address });
const serial = { kind: "serial" as const, channel: 2 };
const rio = { name: "Roof", type: "PCD3.T760", address: 2 };
const fitted = (type: string, more: object) => ({ modules: [{ slot: 0, type, ...more }] });
const ranges = (dynamicRanges: object) => ({ build: { dynamicRanges } });

test.each<[Partial<Device>, string, string]>([
  [{ channels: [serial] }, "model/invalid-channel", "channels"],
  [{ station: 1, channels: [serial, serial] }, "model/invalid-channel", "channels[1]"],
  [
    { station: 1, channels: [{ ...serial, gateway: {} }, ether(1, { gateway: {} })] },
    "model/invalid-channel",
    "channels[1].gateway",
  ],
  [{ station: 1, channels: [ether(1, { router: "127.0.1.1" })] }, "model/invalid-channel", "channels[0].router"],
  [
    { station: 1, channels: [ether(1, { subnetMask: "255.0.255.0" })] },
    "model/invalid-channel",
    "channels[0].subnetMask",
  ],
  [{ station: 1, cpu: "PCD3.M3020", channels: [ether(1)] }, "model/unknown-channel", "channels[0]"],
  [{ station: 1, channels: [profi(2)], rioStations: [rio] }, "model/duplicate-address", "rioStations[0].address"],
  [{ rioStations: [{ ...rio, type: "PCD3.T665" }] }, "catalog/does-not-fit", "rioStations[0].type"],
  [{ rioStations: [{ ...rio, type: "T999" }] }, "catalog/unknown-type", "rioStations[0].type"],
  [{ files: ["sub/a.src", "SUB\\A.SRC"] }, "model/duplicate-name", "files[1]"],
  [ranges({ T: { first: 10, last: 32 } }), "model/invalid-range", "build.dynamicRanges.T"],
  [ranges({ C: { first: 31, last: 99 } }), "model/invalid-range", "build.dynamicRanges.C"],
  [{ cpu: "PCD2.M150", ...ranges({ R: { first: 0, last: 4096 } }) }, "model/invalid-range", "build.dynamicRanges.R"],
  [
    ranges({ TEXT: { first: 0, last: 9 }, DB: { first: 9, last: 20 } }),
    "model/overlapping-ranges",
    "build.dynamicRanges.DB",
  ],
  [
    { ...ranges({ F: { first: 107, last: 200 } }), ...fitted("PCD3.E110", { mapping: { inputs: { address: 100 } } }) },
    "model/overlapping-ranges",
    "modules[0].mapping.inputs.address",
  ],
  [fitted("PCD3.E110", { mapping: { outputs: {} } }), "model/invalid-mapping", "modules[0].mapping.outputs"],
  [
    fitted("PCD3.W340", { mapping: { inputs: { type: "F" } } }),
    "model/invalid-mapping",
    "modules[0].mapping.inputs.type",
  ],
  [fitted("PCD3.W300", { inputRanges: ["0..20mA"] }), "model/invalid-mapping", "modules[0].inputRanges[0]"],
  [
    fitted("PCD3.E110", { mapping: { inputs: { symbols: ["Door", "DOOR"] } } }),
    "model/duplicate-name",
    "modules[0].mapping.inputs.symbols[1]",
  ],
  [{ cpu: "PCD2.M150", ...fitted("PCD2.E110", { mapping: true }) }, "model/invalid-mapping", "modules[0].mapping"],
])("a device with %j has %s", (device, code, path) => {
  expect(checkProject(projectOf(device))).toMatchObject([{ code, path: `devices[0].${path}` }]);
});

test.each<[Partial<Device>, string]>([
  [{ station: 1 }, "station"],
  [{ station: 2, channels: [ether(2, { ipAddress: "127.0.0.1" })] }, "channels[0].ipAddress"],
  [{ station: 2, channels: [ether(2, { ipNode: 1 })] }, "channels[0].ipNode"],
  [{ station: 2, channels: [profi(5)] }, "channels[0].address"],
  [{ ipNodes: [{ node: 1, ipAddress: "127.0.0.9" }] }, "ipNodes[0].node"],
])("a second device with %j clashes", (device, path) => {
  const first = { station: 1, channels: [ether(1), profi(5)] };
  expect(checkProject(projectOf(first, device))).toMatchObject([
    { code: "model/duplicate-address", path: `devices[1].${path}` },
  ]);
});

test("separate networks may repeat their numbers, and ranges may touch", () => {
  const on = (network: string) => ({
    station: 1,
    channels: [ether(1, { network })],
    ...ranges({ TEXT: { first: 0, last: 9 }, DB: { first: 10, last: 20 } }),
  });
  expect(checkProject(projectOf(on("north"), on("south")))).toEqual([]);
});

test("a finding stands at its line, and points to the other", () => {
  const project = projectOf({ station: 7 }, { station: 7 });
  const { locate } = readProject(writeProject(project), "p.json");
  expect(checkProject(project, { locate })).toMatchObject([
    {
      message: "Station 7 of Pcd1 is already that of Pcd0",
      file: "p.json",
      line: 13,
      column: 7,
      related: [{ line: 8, column: 7 }],
    },
  ]);
});
