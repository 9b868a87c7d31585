import { R } from "@pcd-sdk/core";
import { defineSymbol, fbox } from "@pcd-sdk/fupla";
import { checkGraftec, createGraftec } from "@pcd-sdk/graftec";
import fc from "fast-check";
import { expect, test } from "vitest";
import { drawLoop, start, stretch } from "./support.ts";

const LOG = 100;
const CONDITIONS = 16;
// R 0 counts the entries of a log that starts at R 100.
const logStep = (number) => `SEI R 0\nLDX R ${LOG}\n ${number}\nINC R 0`;
const condition = (number) => `STH I ${number % CONDITIONS}`;

/** The rules of docs/graftec.md, straight on the chart's elements. Each call gives the steps that it ran. */
function createInterpreter({ elements }) {
  const byName = Object.fromEntries(elements.map((element) => [element.name, element]));
  const before = (transition) => elements.filter(({ next }) => next.includes(transition)).map(({ name }) => name);
  let active = null;
  return (isTrue) => {
    const ran = active ? [] : ["S0"];
    active ??= ["S0"];
    const queue = [...active];
    const left = new Set();
    const tried = new Set();
    const mayLeave = (step) => active.includes(step) && !left.has(step);
    for (const step of queue) {
      for (const transition of byName[step].next) {
        if (tried.has(transition) || !before(transition).every(mayLeave)) continue;
        tried.add(transition);
        if (!isTrue(transition)) continue;
        for (const name of before(transition)) left.add(name);
        active = [...active.filter((name) => !before(transition).includes(name)), ...byName[transition].next];
        ran.push(...byName[transition].next);
        queue.push(...byName[transition].next);
      }
    }
    return ran;
  };
}

test("random charts run their steps in the order that the rules give", () => {
  const inputs = fc.array(fc.array(fc.boolean(), { minLength: CONDITIONS, maxLength: CONDITIONS }), {
    minLength: 25,
    maxLength: 25,
  });
  let stepsRun = 0;
  fc.assert(
    fc.property(stretch, inputs, (tree, cycles) => {
      const document = createGraftec("random.chart.json")
        .chart("Main", (chart) => drawLoop(chart, tree, { stepBody: logStep, transitionBody: condition }))
        .build();
      const findings = checkGraftec(document);
      fc.pre(!findings.some(({ code }) => code === "graftec/too-many-branches"));
      expect(findings).toEqual([]);
      const plc = start(document);
      const call = createInterpreter(document.charts[0]);
      for (const levels of cycles) {
        plc.writeRange("I 0", levels);
        plc.write("R 0", 0);
        plc.scan();
        const ran = Array.from({ length: plc.read("R 0") }, (_, index) => `S${plc.read(`R ${LOG + index}`)}`);
        expect(ran).toEqual(call((name) => levels[Number(name.slice(1)) % CONDITIONS]));
        stepsRun += ran.length;
      }
    }),
    { seed: 8, numRuns: 60 },
  );
  expect(stepsRun).toBeGreaterThan(1000);
});

test("a loop of always-true transitions leaves the COB its turn", () => {
  const document = createGraftec("loop.chart.json")
    .chart("Loop", (chart) => chart.initialStep("A").transition("On").step("B", "INC R 1").transition("Back").goTo("A"))
    .build();
  const plc = start(document, { "main.src": "COB 0\n 0\n CSB Loop\n INC R 0\nECOB" });
  plc.scan(50);
  expect([plc.read("R 0"), plc.read("R 1"), plc.status]).toEqual([50, 50, "run"]);
});

test("a chart of 2,000 steps builds and runs", () => {
  const document = createGraftec("long.chart.json")
    .chart("Long", (chart) => {
      let last = chart.initialStep("S0", "INC R 0");
      for (let step = 1; step < 2000; step++) last = last.transition(`T${step}`).step(`S${step}`, "INC R 0");
      last.transition("Again", "STH I 0").goTo("S0");
    })
    .build();
  const plc = start(document);
  plc.scan(3);
  expect(plc.read("R 0")).toBe(2000);
  expect(plc.charts.status("Long")).toMatchObject({
    activeSteps: [{ name: "S1999" }],
    activeTransitions: [{ name: "Again" }],
  });
});

test("the VM steps, runs to an element and restarts by the chart's names", () => {
  const document = createGraftec("gate.chart.json")
    .chart("Gate", (chart) =>
      chart
        .initialStep("Shut")
        .transition("Asked")
        .step("Open", "SET O 32")
        .transition("Passed", "STH I 0")
        .goTo("Shut"),
    )
    .build();
  const plc = start(document);
  expect([1, 2, 3].map(() => plc.charts.step("Gate").name)).toEqual(["Shut", "Asked", "Open"]);
  expect(plc.read("O 32")).toBe(false);
  expect(plc.charts.runTo("Gate", "Passed")).toMatchObject({ location: { file: "gate.chart.json" } });
  expect(plc.read("O 32")).toBe(true);
  plc.charts.restart("Gate");
  expect(plc.charts.step("Gate").name).toBe("Shut");
});

test("several charts of one file run side by side, and one restarts the other by its symbols", () => {
  const document = createGraftec("two.chart.json")
    .chart("Worker", (chart) => chart.initialStep("Begin", "INC R 0").transition("Never", "ACC L").goTo("Begin"), {
      number: 5,
    })
    .chart("Guard", (chart) =>
      chart
        .initialStep("Watch")
        .transition("Alarm", "STH I 0\nDYN F 0")
        .step("Reset", "RSB Worker\n Worker_Begin")
        .transition("Done")
        .goTo("Watch"),
    )
    .build();
  const plc = start(document);
  plc.scan(3);
  plc.write("I 0", true);
  plc.scan(3);
  expect(plc.read("R 0")).toBe(2);
  expect(plc.charts.status(5).name).toBe("Worker");
});

test("a box in a step brings its adjust values to a symbol of the chart", () => {
  const options = { adjust: { min: 5, max: 60 }, statics: { Rs: defineSymbol("Limits", "R", { count: 2 }) } };
  const limit = (page) => page.write(R(0), page.add(fbox.adjustableLimit, { in: 100 }, options).out);
  const document = createGraftec("a.chart.json")
    .chart("Main", (chart) => chart.initialStep("Limit", limit).transition("Never", "ACC L").goTo("Limit"))
    .build();
  const plc = start(document);
  plc.scan();
  expect([plc.readRange("Limits"), plc.read("R 0")]).toEqual([[5, 60], 60]);
});
