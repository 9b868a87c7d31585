import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { openPrograms } from "@pcd-sdk/build";
import { writeFupla } from "@pcd-sdk/fupla";
import { VirtualNetwork } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { masterA, masterB } from "./pages.ts";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const bits = (text: string) => [...text].map((digit) => digit === "1");

describe.each([
  ["pcd.project.json", "ether"],
  ["profi-il.json", "profi"],
  ["ether-fupla.json", "ether"],
  ["profi-fupla.json", "profi"],
])("%s", (project, cable) => {
  function start() {
    const built = openPrograms([here(project)]);
    expect(built.diagnostics).toEqual([]);
    const network = new VirtualNetwork(built.ok ? built.programs : []);
    const [a, b, c] = network.devices.values();
    return { network, a, b, c };
  }

  it("carries the four transfers, and that of the second master", () => {
    const { network, a, b, c } = start();
    const seen = new Set<string>();
    network.onTelegram(
      (event) =>
        event.direction === "request" && seen.add(`${event.cable} ${event.from} ${event.station} ${event.text}`),
    );
    a.writeRange("F 1", bits("0110011"));
    a.writeRange("R 0", [1, -2, 3, 4, 5, 600_000]);
    b.write("R 25", 100);
    c.writeRange("I 0", bits("11010010"));
    network.advance(300);
    expect(b.readRange("F 100", 8)).toEqual(bits("10110011"));
    expect(a.read("R 125")).toBe(100);
    expect(a.readRange("F 100", 8)).toEqual(bits("11010010"));
    expect(c.readRange("R 20", 6)).toEqual([1, -2, 3, 4, 5, 600_000]);
    expect(b.readRange("F 200", 8)).toEqual(bits("11010010"));
    network.advance(500);
    expect(b.read("F 100")).toBe(false);
    expect([...seen].sort()).toEqual(
      [
        "MasterA 11 read R 25",
        "MasterA 11 write F 100..107",
        "MasterA 12 read F 20..27",
        "MasterA 12 write R 20..25",
        "MasterB 12 read F 20..27",
      ].map((line) => `${cable} ${line}`),
    );
    for (const plc of [a, b, c]) expect([plc.status, plc.history]).toEqual(["run", []]);
  });

  it("shows a cut cable, goes on with the other station, and recovers", () => {
    const { network, a, b, c } = start();
    const trouble = () => [a.read("Trouble"), b.read("Trouble")];
    network.advance(300);
    expect(trouble()).toEqual([false, false]);

    network.cut("SlaveC");
    a.write("R 0", 7);
    network.advance(2000);
    b.write("R 25", 8);
    network.advance(4000);
    expect([trouble(), c.read("R 20"), a.read("R 125")]).toEqual([[true, true], 0, 8]);

    network.repair("SlaveC");
    network.advance(1000);
    expect([trouble(), c.read("R 20")]).toEqual([[true, true], 7]);
    for (const pressed of [true, false]) {
      for (const master of [a, b]) master.write("I 0", pressed);
      network.advance(1000);
    }
    expect(trouble()).toEqual([false, false]);
  });
});

it.each(["ether", "profi"] as const)("has the %s pages of pages.ts in its .fup files", (network) => {
  const text = (bytes: Uint8Array) => Buffer.from(bytes).toString("latin1").replaceAll("\r", "");
  expect(text(readFileSync(here(`MasterA/${network}.fup`)))).toBe(text(writeFupla(masterA(network))));
  expect(text(readFileSync(here(`MasterB/${network}.fup`)))).toBe(text(writeFupla(masterB(network))));
});
