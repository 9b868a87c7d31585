import { I, O } from "@pcd-sdk/core";
import { defineSymbol, fbox } from "@pcd-sdk/fupla";
import { checkGraftec, createGraftec } from "@pcd-sdk/graftec";
import { describe, expect, test } from "vitest";
import { graph } from "./support.ts";

const found = (document, options) =>
  checkGraftec(document, options).map(
    ({ code, origin }) => `${code.replace("graftec/", "")} ${origin.step ?? origin.transition ?? origin.chart}`,
  );
const LOOP = { "A*": "t1", t1: "B", B: "t2", t2: "A" };

function fork(count, length = 1) {
  const names = Array.from({ length: count }, (_, branch) => `B${branch}`);
  const branch = (name) =>
    Array.from({ length }, (_, at) =>
      at === length - 1
        ? [[`${name}_${at}`, "tJoin"]]
        : [
            [`${name}_${at}`, `t${name}_${at}`],
            [`t${name}_${at}`, `${name}_${at + 1}`],
          ],
    ).flat();
  return {
    "A*": "tFork",
    tFork: names.map((name) => `${name}_0`).join(" "),
    ...Object.fromEntries(names.flatMap(branch)),
    tJoin: "A",
  };
}

describe("each check names its element", () => {
  test.each([
    ["a clean loop", LOOP, []],
    ["two steps in a row", { "A*": "B", B: "t1", t1: "A" }, ["alternation A"]],
    ["two transitions in a row", { "A*": "t1", t1: "t2", t2: "A" }, ["alternation t1"]],
    ["no initial step", { A: "t1", t1: "A" }, ["no-initial-step Main"]],
    ["a link to nowhere", { "A*": "t1", t1: "Z" }, ["unknown-element t1"]],
    ["a transition with no step after it", { "A*": "t1", t1: "" }, ["open-transition t1"]],
    ["a name twice", { ...LOOP, b: "t2" }, ["duplicate-name b"]],
    ["a name with a dash", { "A-1*": "t1", t1: "A-1" }, ["invalid-name A-1"]],
    ["a last step", { "A*": "t1", t1: "B", B: "" }, ["dead-end B"]],
    ["a stretch that nothing leads to", { ...LOOP, t3: "D", D: "t4", t4: "A", C: "t3" }, ["unreachable C"]],
    ["32 branches", fork(32), []],
    ["33 branches", fork(33), ["too-many-branches tFork"]],
    ["32 long branches, without a search of all their orders", fork(32, 20), []],
    [
      "33 branches in two levels",
      { ...fork(32), B0_0: "tIn", tIn: "X Y", X: "tOut", Y: "tOut", tOut: "Z", Z: "tJoin" },
      ["too-many-branches tFork"],
    ],
    [
      "alternative branches that end in a join",
      { "A*": "t1 t2", t1: "B", t2: "C", B: "t3", C: "t3", t3: "A" },
      ["unpaired-branches t3", "deadlock B"],
    ],
    [
      "simultaneous branches that end in one step",
      { "A*": "t1", t1: "B C", B: "t2", C: "t3", t2: "D", t3: "D", D: "" },
      ["dead-end D", "unpaired-branches D", "double-activation D"],
    ],
    [
      "branches that pair up, but can choose different joins",
      {
        "A*": "t1",
        t1: "B C",
        B: "t2 t3",
        C: "t4 t5",
        t2: "D",
        t3: "E",
        t4: "F",
        t5: "G",
        D: "t6",
        F: "t6",
        E: "t7",
        G: "t7",
        t6: "A",
        t7: "A",
      },
      ["deadlock D"],
    ],
    [
      "three branches that join in two stages",
      { "A*": "t1", t1: "B C D", B: "t2", C: "t2", t2: "E", E: "t3", D: "t3", t3: "A" },
      [],
    ],
    [
      "two initial sequences that share a resource",
      { "A*": "t1", "B*": "t2", "Free*": "t1 t2", t1: "C", t2: "D", C: "t3", D: "t4", t3: "A Free", t4: "B Free" },
      [],
    ],
  ])("%s", (_, links, expected) => {
    expect(found(graph(links))).toEqual(expected);
  });

  test("pages that do not exist or lie in themselves", () => {
    expect(found(graph(LOOP, { pages: [{ name: "P", parent: "P" }] }))).toEqual(["unknown-page Main"]);
    const document = graph(LOOP);
    document.charts[0].elements[2].page = "Nowhere";
    expect(found(document)).toEqual(["unknown-page B"]);
  });

  test("a cyclic timer box in a step", () => {
    const delay = (page) => page.write(O(32), page.add(fbox.onDelay, { in: I(0), time: 10 }).q);
    const document = createGraftec("a.chart.json")
      .chart("Main", (chart) => chart.initialStep("Wait", delay).transition("On").goTo("Wait"))
      .build();
    expect(checkGraftec(document)).toMatchObject([
      { code: "fupla/misplaced-fbox", origin: { step: "Wait", boxType: "_ONDEL" } },
    ]);
  });

  test("two bodies that give one name two addresses", () => {
    const lamp = (address) => (page) => page.write(defineSymbol("Lamp", O(address)), true);
    const document = createGraftec("a.chart.json")
      .chart("Main", (chart) =>
        chart.initialStep("A", lamp(32)).transition("t1").step("B", lamp(33)).transition("t2").goTo("A"),
      )
      .build();
    expect(found(document)).toEqual(["symbol-conflict B"]);
  });
});

test("a finding of the search shows the path to it", () => {
  const jumpOut = { "A*": "t1", t1: "B C", B: "t2 tOut", C: "t2", t2: "A", tOut: "A" };
  const { message } = checkGraftec(graph(jumpOut)).find(({ code }) => code === "graftec/double-activation");
  expect(message).toBe("Chart Main, step C: it can be activated while it is still active, after t1 > tOut > t1");
});

test("the search says when it has stopped at its limit", () => {
  expect(found(graph(fork(3, 5)), { maxStates: 4 })).toEqual(["analysis-incomplete Main"]);
});
