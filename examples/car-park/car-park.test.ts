import { readFileSync } from "node:fs";
import { buildSources } from "@pcd-sdk/build";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";

const { program } = buildSources({ "car-park.src": readFileSync(new URL("car-park.src", import.meta.url)) });

function pass(plc, sensor) {
  plc.write(sensor, true);
  plc.advance(2000);
  plc.write(sensor, false);
  plc.advance(2000);
}

/** A plant model: a car comes at the end of each minute, and drives in unless the lamp is on. */
function addTraffic(plc) {
  plc.onCycle(() => plc.write("CarIn", plc.timeMs % 60_000 >= 58_000 && !plc.read("FullLamp")));
}

test("the lamp is on from the eighth car until one leaves", () => {
  const plc = new VirtualPcd(program);
  for (let car = 1; car <= 8; car++) {
    expect(plc.read("FullLamp")).toBe(false);
    pass(plc, "CarIn");
  }
  expect(plc.read("FullLamp")).toBe(true);
  pass(plc, "CarOut");
  expect([plc.read("FullLamp"), plc.read("FreeSpaces")]).toEqual([false, 1]);
});

test("a car a minute fills it in eight minutes", () => {
  const plc = new VirtualPcd(program);
  addTraffic(plc);
  const elapsedMs = plc.runUntil(() => plc.read("FullLamp"), { timeoutMs: 10 * 60_000 });
  expect(Math.round(elapsedMs / 60_000)).toBe(8);
});

test("an entrance sensor that is stuck counts one car only", () => {
  const plc = new VirtualPcd(program);
  addTraffic(plc);
  plc.force("CarIn", true);
  plc.advance(5 * 60_000);
  expect(plc.read("FreeSpaces")).toBe(7);
});

test("a power cut makes it forget the cars inside", () => {
  const plc = new VirtualPcd(program);
  pass(plc, "CarIn");
  plc.powerCycle();
  plc.scan();
  expect(plc.read("FreeSpaces")).toBe(8);
});
