import { readFileSync } from "node:fs";
import { buildSources } from "@pcd-sdk/build";
import { recordTrace, VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";

const { program } = buildSources({ "blinker.src": readFileSync(new URL("blinker.src", import.meta.url)) });

test("each lamp changes at its own rate", () => {
  const plc = new VirtualPcd(program);
  const traces = [recordTrace(plc, ["Beacon"]), recordTrace(plc, ["Alarm"])];
  plc.advance(10_000);
  expect(traces.map(({ samples }) => samples.length - 1)).toEqual([10, 50]);
});

test("the debugger shows which call has switched the alarm lamp", () => {
  const plc = new VirtualPcd(program);
  plc.debugger.addBreakpoint({ reference: "Alarm", value: true });
  plc.debugger.resume();
  expect(plc.debugger.callStack).toMatchObject([
    { block: { name: "Blink" }, parameters: [{ type: "T" }, { value: 2 }, { value: 33 }] },
    { block: { type: "COB" }, file: "blinker.src", line: 15 },
  ]);
  expect(plc.debugger.stepOut().location).toMatchObject({ line: 19 });
});

test("a saved state goes on where it left off", () => {
  const plc = new VirtualPcd(program);
  plc.advance(1900);
  const copy = new VirtualPcd(program);
  copy.restoreState(plc.saveState());
  expect(copy.runUntil(() => copy.read("Beacon"))).toBe(110);
});
