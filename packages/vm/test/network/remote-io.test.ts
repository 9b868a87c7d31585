import { buildProject } from "@pcd-sdk/build";
import { createMemoryFileSystem, renderDiagnostics } from "@pcd-sdk/core";
import { VirtualNetwork, VirtualPcd } from "@pcd-sdk/vm";
import { expect, it } from "vitest";
import { causes, thrown } from "../support.ts";

const MODULES = ["PCD3.E110", "PCD3.A400", "PCD3.W340", "PCD3.W400"].map((type, slot) => ({ slot, type }));
const MASTER = {
  name: "Master",
  cpu: "PCD3.M5540",
  station: 1,
  files: ["main.src"],
  channels: [{ kind: "profi", channel: 10, address: 1 }],
  rioStations: [
    { name: "Hall", type: "PCD3.T760", address: 2, modules: MODULES },
    { name: "Roof", type: "PCD3.T760", address: 3, modules: [{ slot: 0, type: "PCD3.E110" }] },
  ],
};
const SOURCE = `
COB 0
    0
STH RIO.Hall.Slot0.DigitalInput3
OUT RIO.Hall.Slot1.DigitalOutput5
COPY RIO.Hall.Slot2.AnalogueInput1
     RIO.Hall.Slot3.AnalogueOutput2
ECOB
XOB 30
INC R 0
EXOB
`;

function buildMaster() {
  const project = JSON.stringify({ formatVersion: 1, name: "Plant", devices: [MASTER] });
  const fileSystem = createMemoryFileSystem({ "/plant/pcd.project.json": project, "/plant/Master/main.src": SOURCE });
  const { devices, diagnostics } = buildProject("/plant", { fileSystem });
  if (!devices[0]?.ok) throw new Error(renderDiagnostics(diagnostics));
  return devices[0].program;
}

const program = buildMaster();

function startHall(plc = new VirtualPcd(program)) {
  const hall = plc.rio("Hall");
  hall.setInput(0, 3, true);
  hall.setAnalogueInput(2, 1, 2.5);
  plc.scan();
  return { plc, hall };
}

it("copies remote inputs and outputs through their media", () => {
  const { plc, hall } = startHall();
  expect([hall.output(1, 5), hall.output(1, 4), hall.analogueOutput(3, 2)]).toEqual([true, false, 2.5]);
  expect([
    plc.read("RIO.Hall.Slot2.AnalogueInput1"),
    plc.read("RIO.Roof.Slot0.DigitalInput3"),
    plc.read("I 3"),
  ]).toEqual([2500, false, false]);
});

it("calls XOB 30 once for a lost station, and takes it back", () => {
  const { plc, hall } = startHall();
  const look = () => [
    plc.read("R 0"),
    plc.read("S.RIO.Hall.Lost"),
    plc.read("RIO.Hall.Slot2.AnalogueInput1"),
    hall.output(1, 5),
  ];
  hall.connected = false;
  hall.setAnalogueInput(2, 1, 7);
  plc.advance(5000);
  expect(look()).toEqual([1, true, 2500, false]);
  expect([causes(plc), plc.read("S.RIO.Roof.Lost"), plc.errorLed]).toEqual([["remote-io-lost"], false, false]);
  const lost = plc.saveState();
  hall.connected = true;
  plc.scan();
  expect(look()).toEqual([1, false, 7000, true]);
  plc.restoreState(lost);
  expect(hall.connected).toBe(false);
});

it("loses all stations with the master's Profibus cable", () => {
  const network = new VirtualNetwork([program]);
  network.cut("Master", 9);
  network.advance(50);
  expect(network.device("Master").read("R 0")).toBe(0);
  network.cut("Master", 10);
  network.advance(50);
  expect(network.device("Master").read("R 0")).toBe(2);
});

it("refuses a station or terminal that does not exist", () => {
  const { plc, hall } = startHall();
  expect(thrown(() => plc.rio("Cellar")).code).toBe("net/unknown-device");
  expect(thrown(() => hall.setInput(1, 0, true)).message).toBe("Hall has no digital input 0 in slot 1");
});
