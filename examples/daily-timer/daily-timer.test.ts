import { buildSources } from "@pcd-sdk/build";
import { writeFupla } from "@pcd-sdk/fupla";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";
import { dailyTimer } from "./daily-timer.ts";

const { program, diagnostics } = buildSources({ "DailyTimer.fup": writeFupla(dailyTimer) });
const NIGHT = { OnTime: 22_00_00, OffTime: 5_30_00 };

function startAt(time, settings = {}) {
  const plc = new VirtualPcd(program, { startTime: `2024-02-14T${time}` });
  for (const [name, value] of Object.entries(settings)) plc.write(name, value);
  plc.scan(1);
  return plc;
}

test("it builds without a finding", () => {
  expect(diagnostics).toEqual([]);
});

test.each([
  ["00:00:00", false],
  ["05:59:59", false],
  ["06:00:00", true],
  ["18:59:59", true],
  ["19:00:00", false],
  ["23:59:59", false],
])("by default, at %s the output is %s", (time, isOn) => {
  expect(startAt(time).read("DailyTimer")).toBe(isOn);
});

test.each([
  ["05:29:59", true],
  ["05:30:00", false],
  ["21:59:59", false],
  ["22:00:00", true],
])("from 22:00 to 05:30, at %s the output is %s", (time, isOn) => {
  expect(startAt(time, NIGHT).read("DailyTimer")).toBe(isOn);
});

test("the output stays on through midnight", () => {
  const plc = startAt("23:59:59", NIGHT);
  for (let cycle = 0; cycle < 200; cycle++) {
    plc.scan(1);
    expect(plc.read("DailyTimer")).toBe(true);
  }
  expect(plc.read("HMS")).toBe(1);
});

test("equal times keep the output off", () => {
  expect(startAt("12:00:00", { OnTime: 12_00_00, OffTime: 12_00_00 }).read("DailyTimer")).toBe(false);
});
