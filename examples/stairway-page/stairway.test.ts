import { buildSources } from "@pcd-sdk/build";
import { compileFupla, renderFuplaPage, writeFupla } from "@pcd-sdk/fupla";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";
import { stairway } from "./stairway.ts";

const MINUTE = 60_000;

function start() {
  const result = buildSources({ "Stairway.fup": writeFupla(stairway) });
  expect(result.diagnostics).toEqual([]);
  const plc = new VirtualPcd(result.program);
  plc.scan(1);
  return plc;
}

function press(plc, name) {
  plc.write(name, true);
  plc.scan(1);
  plc.write(name, false);
  plc.scan(1);
}

test.each(["Switch0", "Switch1", "Switch2", "Switch3"])("%s turns the light on for five minutes", (name) => {
  const plc = start();
  expect(plc.read("Light")).toBe(false);
  press(plc, name);
  plc.advance(5 * MINUTE - 500);
  expect(plc.read("Light")).toBe(true);
  plc.advance(1000);
  expect(plc.read("Light")).toBe(false);
});

test("another press starts the five minutes again", () => {
  const plc = start();
  press(plc, "Switch0");
  plc.advance(4 * MINUTE);
  press(plc, "Switch3");
  plc.advance(4 * MINUTE);
  expect(plc.read("Light")).toBe(true);
  expect(plc.read("Remaining") / 10).toBeCloseTo(60, 0);
});

test("stairway.svg shows the page while a switch is held", async () => {
  const { il, probes } = compileFupla(stairway, { keepWires: true });
  const plc = new VirtualPcd(buildSources({ "Stairway.src": il }).program);
  plc.write("Switch1", true);
  plc.scan(1);
  const wires = new Map(probes.map(({ wire, symbol }) => [wire, plc.read(symbol)]));
  const values = { net: (index) => wires.get(index), symbol: ({ name }) => plc.read(name) };
  await expect(renderFuplaPage(stairway, 1, { values })).toMatchFileSnapshot("stairway.svg");
});
