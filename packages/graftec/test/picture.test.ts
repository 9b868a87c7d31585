import { createGraftec, renderChart } from "@pcd-sdk/graftec";
import fc from "fast-check";
import { expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { drawLoop, stretch } from "./support.ts";

const chartOf = (draw) => createGraftec("a.chart.json").chart("Main", draw).build().charts[0];
const shapesOf = (svg) =>
  Array.from(
    svg.matchAll(/<g class="([^"]*)" data-elements="([^"]*)" transform="translate\((\d+) (\d+)\)"/g),
    ([, kind, names, x, y]) => ({ kind, names, x: Number(x), y: Number(y) }),
  );

const nested = chartOf((chart) =>
  chart
    .initialStep("Idle", "", { comment: '<script>&"' })
    .transition("Go")
    .page("Outer", (from) =>
      from
        .step("A")
        .transition("t1")
        .page("Inner", (inner) => inner.step("B").transition("t2")),
    )
    .goTo("Idle"),
);

test("a sequence runs straight down, with its active elements marked", () => {
  const shapes = shapesOf(renderChart(nested, { active: ["a", "t1"] }));
  expect(new Set(shapes.map(({ x }) => x)).size).toBe(1);
  expect(shapes.toSorted((a, b) => a.y - b.y).map(({ names }) => names)).toEqual(["Idle", "Go", "A", "t1", "B", "t2"]);
  expect(shapes.filter(({ kind }) => kind.includes("active")).map(({ names }) => names)).toEqual(["A", "t1"]);
});

test("a comment is never markup", () => {
  expect(renderChart(nested)).toContain("&lt;script&gt;&amp;");
  expect(renderChart(nested)).not.toContain("<script");
});

test("a folded page stands for all that is in it", () => {
  const names = (options) => shapesOf(renderChart(nested, options)).map((shape) => shape.names);
  expect(names({ foldPages: true })).toEqual(["Idle", "Go", "A t1 B t2"]);
  expect(names({ page: "Outer", foldPages: true })).toEqual(["A", "t1", "B t2"]);
  expect(thrown(() => renderChart(nested, { page: "None" }))).toMatchObject({ code: "core/invalid-argument" });
});

test("every element of a random chart has a place of its own, inside the picture", () => {
  fc.assert(
    fc.property(stretch, (tree) => {
      const chart = chartOf((start) => drawLoop(start, tree));
      const svg = renderChart(chart);
      const [, width, height] = /width="(\d+)" height="(\d+)"/.exec(svg).map(Number);
      const shapes = shapesOf(svg).filter(({ x, y }) => x < width && y < height);
      expect(new Set(shapes.map(({ x, y }) => `${x} ${y}`)).size).toBe(chart.elements.length);
    }),
    { seed: 10, numRuns: 100 },
  );
});
