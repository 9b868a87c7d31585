import { buildSources } from "@pcd-sdk/build";
import { writeGraftec } from "@pcd-sdk/graftec";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";
import { mixer } from "./mixer.ts";

const result = buildSources({ "mixer.chart.json": writeGraftec(mixer) });
const activeSteps = (plc) => plc.charts.status("Mixer").activeSteps.map(({ name }) => name);

function pulse(plc, ...inputs) {
  for (const input of inputs) plc.write(input, true);
  plc.scan();
  for (const input of inputs) plc.write(input, false);
}

test("it builds without a warning", () => {
  expect(result.diagnostics).toEqual([]);
});

test("both tanks dose at once, and stirring waits for the slower", () => {
  const plc = new VirtualPcd(result.program);
  pulse(plc, "Start");
  expect([plc.read("O 32"), plc.read("O 33")]).toEqual([true, true]);
  pulse(plc, "Tank2.Dosed");
  expect(activeSteps(plc)).toEqual(["Tank1.Open", "Tank2.Shut"]);
  expect(plc.read("Stirrer")).toBe(false);
  pulse(plc, "Tank1.Dosed");
  expect(plc.read("Stirrer")).toBe(true);
});

test.each([
  [["Passed"], "Drain"],
  [["Failed"], "Dump"],
  [["Passed", "Failed"], "Dump"],
])("the test result %j leads to %s", (inputs, step) => {
  const plc = new VirtualPcd(result.program);
  pulse(plc, "Start", "Tank1.Dosed", "Tank2.Dosed");
  plc.advance(30_100);
  pulse(plc, ...inputs);
  expect(activeSteps(plc)).toEqual([step]);
  pulse(plc, "Empty");
  expect(activeSteps(plc)).toEqual(["Idle"]);
});
