import { compileGraftec, createGraftec, renderChart } from "@pcd-sdk/graftec";
import { expect, test } from "vitest";

const draw = (chart) => chart.initialStep("Idle").transition("Again").goTo("Idle");

test("a chart stays when the result of the call is dropped, and a document that was built does not change", () => {
  const file = createGraftec("plant.chart.json");
  file.chart("Gate", draw);
  const first = file.build();
  file.chart("Mixer", draw);
  expect(first.charts.map(({ name }) => name)).toEqual(["Gate"]);
  expect(file.build().charts.map(({ name }) => name)).toEqual(["Gate", "Mixer"]);
});

test.each([
  ["graftec/invalid-chart", (file) => file.chart("Late", async () => {})],
  ["graftec/invalid-chart", (file) => file.chart("Outer", () => file.chart("Inner", draw))],
  ["graftec/invalid-chart", (file) => file.preamble(["$INCLUDE a.inc"])],
  ["core/invalid-argument", (file) => file.chart("Gate", draw, { number: "3" })],
  ["core/invalid-argument", (file) => file.chart("Gate", (chart) => chart.initialStep("Idle", "", { coment: "x" }))],
  ["core/invalid-argument", (file) => compileGraftec(file.build(), { maxstates: 10 })],
  ["core/invalid-argument", (file) => renderChart(file.chart("Gate", draw).build().charts[0], { active: "Idle" })],
])("what would be lost or misread is refused with %s", (code, call) => {
  expect(() => call(createGraftec("plant.chart.json"))).toThrow(expect.objectContaining({ code }));
});
