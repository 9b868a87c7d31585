import { describe, expect, it } from "vitest";
import {
  compileFupla,
  createFupla,
  defineSymbol,
  type FuplaAdjust,
  type FuplaDocument,
  fbox,
} from "../../src/index.ts";
import { runIl, runPages } from "../support/run-pages.ts";

const buttons = defineSymbol("Buttons", "F", { count: 4 });
const enable = defineSymbol("Enable", "F");
const channel = defineSymbol("Channel", "F");
const level = defineSymbol("Level", "R");
const result = defineSymbol("Result", "R");

/** A limit, and after it the initialisation box. */
function start(startTime: string, adjust = {}) {
  const document = createFupla("Plant.fup")
    .page("Limit", (page) => page.write(result, page.add(fbox.adjustableLimit, { in: level }, { name: "Limit" }).out))
    .page("Init", (page) => void page.add(fbox.heavacInit, {}, { adjust, statics: { Fs: buttons } }))
    .build();
  return runPages(document, { pcd: { startTime, cycleMs: 500 } }).plc;
}

function withRows(document: FuplaDocument, change: (rows: readonly FuplaAdjust[]) => FuplaAdjust[]): FuplaDocument {
  const blocks = document.blocks.map((block) => ({
    ...block,
    pages: block.pages.map((page) => ({
      ...page,
      boxes: page.boxes.map((box) => ({ ...box, adjust: change(box.adjust) })),
    })),
  }));
  return { ...document, blocks };
}

describe("the clock symbols", () => {
  it("have PG5's values and places", () => {
    const plc = start("2024-02-29T23:59:59");
    plc.scan();
    expect(plc.readRange("S.HVC.Clock.HHMMSS")).toEqual([235959, 20240229, 4]);
    expect(plc.readRange("S.HVC.Clock.YYMMDD")).toEqual([
      240229, 229, 2359, 0, 24, 2024, 2, 29, 23, 59, 59, 9, 94, 42359, 2292359, 86399,
    ]);
    expect(["DayInYear", "MinODay", "DHHMM"].map((field) => plc.read(`S.HVC.Clock.${field}`))).toEqual([
      60, 1439, 42359,
    ]);
  });

  it.each([
    ["2023-03-01", 60],
    ["2024-03-01", 61],
    ["2023-12-31", 365],
    ["2024-12-31", 366],
  ])("count %s as day %i", (date, day) => {
    const plc = start(`${date}T12:00:00`);
    plc.scan();
    expect(plc.read("S.HVC.Clock.DayInYear")).toBe(day);
  });

  it("tell of a clock that stands for 2 s", () => {
    const plc = start("2024-02-14T10:00:00");
    const works = Array.from({ length: 6 }, () => {
      plc.clock = "2024-02-14T10:00:00";
      plc.scan();
      return Number(plc.read("S.HVC.Clock.ClkTest"));
    });
    expect(works).toEqual([1, 1, 1, 1, 0, 0]);
  });
});

describe("summer time", () => {
  it.each([
    ["2024-03-31T01:59:58", 1, "04:00", true],
    ["2024-03-24T01:59:58", 1, "03:00", false],
    ["2024-03-31T01:59:58", 0, "03:00", true],
    ["2024-10-27T02:59:58", 1, "03:00", false],
    ["2024-07-01T01:59:58", 1, "03:00", true],
  ])("an hour after %s, with the option %i, it is %s", (startTime, summerTime, time, isSummer) => {
    const plc = start(startTime, { summerTime });
    plc.advance(3_610_000);
    expect([plc.clock.slice(11, 16), plc.read("S.HVC.Clock.Season"), plc.history]).toEqual([time, isSummer, []]);
  });

  it("moves a clock that is set forward into summer, unless the PCD restarts with it", () => {
    const clocks = [false, true].map((restarts) => {
      const plc = start("2024-02-14T09:00:00");
      plc.advance(5000);
      plc.clock = "2024-07-01T12:00:00";
      if (restarts) plc.powerCycle();
      plc.advance(5000);
      return plc.clock.slice(11, 16);
    });
    expect(clocks).toEqual(["13:00", "12:00"]);
  });
});

it.each([
  [2000, 1000],
  [7000, 5],
])("takes two presses %i ms apart as a reset or not, also on an earlier page", (pause, max) => {
  const plc = start("2024-02-14T09:00:00");
  plc.advance(5000);
  plc.write("A.HVC.Limit.Max", 5);
  for (const _ of [1, 2]) {
    plc.write("Buttons[3]", true);
    plc.advance(pause);
  }
  expect(plc.read("A.HVC.Limit.Max")).toBe(max);
});

describe("a file without the initialisation box", () => {
  const clockFile = (fileName: string) =>
    createFupla(fileName)
      .page("Clock", (page) => page.write(result, page.add(fbox.heavacReadClock, {}).time))
      .build();

  it("uses the one of another file", () => {
    const findPublic = (name: string) =>
      name.startsWith("__shared") ? { name, file: "Init.fup", line: 1, scope: "public" as const } : undefined;
    const init = compileFupla(
      createFupla("Init.fup")
        .page("Init", (page) => void page.add(fbox.heavacInit, {}))
        .build(),
    );
    const { il } = compileFupla(clockFile("Clock.fup"), { findPublic });
    const plc = runIl([init.il, il], { pcd: { startTime: "2024-02-14T09:00:00" } });
    plc.scan();
    plc.clock = "2024-02-14T10:00:00";
    const times = [1, 2].map(() => {
      plc.scan();
      return plc.read("Result");
    });
    expect(times).toEqual([90000, 100000]);
  });

  it("declares nothing that a second such file would declare again", () => {
    expect(compileFupla(clockFile("Clock.fup")).il).not.toMatch(/S\.HVC|__heavac/);
  });
});

describe("the rows of a page", () => {
  it.each([
    [8, 8, false],
    [8, 3, true],
    [3, 8, false],
  ])("from PG5 make the days %i and %i give %s", (onDay, offDay, isOn) => {
    const adjust = { onDay, on: 600, offDay, off: 1800 };
    const document = createFupla("Week.fup")
      .page("Week", (page) => page.write(channel, page.add(fbox.weeklyClock, { enable }, { adjust }).channel))
      .build();
    const fromPg5 = withRows(document, (rows) => [...rows, { kind: "view", name: "Fs", index: 0 }]);
    const { plc } = runPages(fromPg5, { pcd: { startTime: "2024-02-14T12:00:00" } });
    plc.write("Enable", true);
    plc.scan();
    expect(plc.read("Channel")).toBe(isOn);
  });

  it("without an initial value make a filter begin at its input", () => {
    const document = createFupla("Filter.fup")
      .page("Filter", (page) =>
        page.write(result, page.add(fbox.filter, { in: level }, { adjust: { startOption: 1 } }).out),
      )
      .build();
    const { plc } = runPages(withRows(document, (rows) => rows.filter(({ index }) => index !== 4)));
    plc.write("Level", 215);
    plc.scan();
    expect(plc.read("Result")).toBe(215);
  });
});
