import { fileURLToPath } from "node:url";
import { O } from "@pcd-sdk/core";
import { defineSymbol } from "@pcd-sdk/fupla";
import { compileGraftec, createGraftec } from "@pcd-sdk/graftec";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { start } from "./support.ts";

const build = (draw) => createGraftec("a.chart.json").chart("Main", draw).build();
const linksOf = ({ charts }) => Object.fromEntries(charts[0].elements.map(({ name, next }) => [name, next.join(" ")]));

test("the types keep steps and transitions alternating", () => {
  const root = fileURLToPath(new URL("../../..", import.meta.url));
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile(`${root}tsconfig.json`, ts.sys.readFile).config,
    ts.sys,
    root,
  );
  const file = fileURLToPath(new URL("fixtures/alternation.ts", import.meta.url));
  const program = ts.createProgram([file], options);
  const faults = program.getSemanticDiagnostics(program.getSourceFile(file));
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);
});

test.each([
  ["two steps", (chart) => chart.initialStep("A").step("B")],
  ["two transitions", (chart) => chart.initialStep("A").transition("t1").transition("t2")],
  ["a step after goTo", (chart) => chart.initialStep("A").transition("t1").goTo("A").step("B")],
  ["a branch that returns nothing", (chart) => chart.initialStep("A").alternative(() => {})],
  ["a number as a body", (chart) => chart.initialStep("A", 5)],
])("JavaScript callers get a coded error for %s", (_, draw) => {
  expect(thrown(() => build(draw))).toMatchObject({ code: "graftec/invalid-chart" });
});

test("jumps, repeats and branches become links in the order of their priority", () => {
  const document = build((chart) =>
    chart
      .initialStep("A")
      .jump("Skip", "STH I 0", "D")
      .transition("Fork")
      .simultaneous(
        (from) => from.step("B"),
        (from) => from.step("C"),
      )
      .transition("Join")
      .step("D")
      .alternative(
        (from) => from.transition("Home").goTo("A"),
        (from) => from.transition("Stay"),
      )
      .goTo("D"),
  );
  expect(linksOf(document)).toEqual({
    A: "Skip Fork",
    Skip: "D",
    Fork: "B C",
    B: "Join",
    C: "Join",
    Join: "D",
    D: "Home Stay",
    Home: "A",
    Stay: "D",
  });
});

test("a comment stays a comment in the IL", () => {
  const comment = "harmless\r\nSET O 99\u2028SET O 99";
  const { il } = compileGraftec(build((chart) => chart.initialStep("A", "", { comment }).transition("t").goTo("A")));
  expect(il).not.toMatch(/^SET O 99/m);
});

describe("templates", () => {
  const lamp = defineSymbol("Lamp", O(32));
  const zone = {
    symbols: [defineSymbol("Delay", "T"), defineSymbol("Total", "R")],
    draw: (from) =>
      from.page("Zone", (inside) =>
        inside
          .step("Light", (page) => page.write(lamp, true))
          .jump("Abort", "STH I 7", "Idle")
          .transition("Lit")
          .step("Wait", "LD Delay\n T#1S\nINC Total\nLD R #\n #")
          .transition("Over", "STL Delay"),
      ),
  };
  const options = { copies: 3, prefix: "Zone#", shared: ["Total"], addressStep: { O: 2 } };
  const zones = (given) =>
    build((chart) => chart.initialStep("Idle").transition("Go", "STH I 0").template(zone, given).goTo("Idle"));

  test("copies get their own names, pages and links", () => {
    const document = zones(options);
    expect(linksOf(document)).toMatchObject({
      Go: "Zone1.Light",
      "Zone1.Over": "Zone2.Light",
      "Zone2.Abort": "Idle",
      "Zone3.Over": "Idle",
    });
    expect(document.charts[0].pages.map(({ name }) => name)).toEqual(["Zone1.Zone", "Zone2.Zone", "Zone3.Zone"]);
    expect(document.symbols.map(({ name }) => name)).toEqual(["Zone1.Delay", "Total", "Zone2.Delay", "Zone3.Delay"]);
  });

  test("copies run one after the other, each on its own addresses", () => {
    const plc = start(zones(options));
    plc.write("I 0", true);
    plc.advance(1500);
    expect(plc.readRange("O 32", 5)).toEqual([true, false, true, false, false]);
    expect([plc.read("Total"), ...plc.readRange("R 1", 3)]).toEqual([2, 1, 2, 0]);
  });

  test("copies may not share a fixed address by accident", () => {
    expect(thrown(() => zones({ ...options, addressStep: {} }))).toMatchObject({
      code: "graftec/invalid-chart",
      message: expect.stringContaining("addressStep.O"),
    });
  });
});
