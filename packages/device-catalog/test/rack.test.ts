import {
  baseAddress,
  checkRack,
  layOutRack,
  powerBudget,
  type RackConfig,
  renderLabels,
  renderRack,
} from "@pcd-sdk/device-catalog";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";

const cpu = "PCD3.M5540";
const inSlots = (...types: string[]) => types.map((type, slot) => ({ slot, type }));
const passive = (count: number) => Array<string>(count).fill("PCD3.C100");
const atWatchdog = (type: string) => ({ cpu, holders: passive(3), modules: [{ slot: 15, type }] });

test("slots are numbered through the holders", () => {
  const { units } = layOutRack({ cpu, holders: ["PCD3.C100", "PCD3.C110"] });
  expect(units.map(({ slots }) => slots.map(({ base }) => base))).toEqual([
    [0, 16, 32, 48],
    [64, 80, 96, 112],
    [128, 144],
  ]);
  expect(baseAddress(63)).toBe(1008);
  expect(thrown(() => layOutRack({ cpu: "PCD3.M5541" }))).toMatchObject({ code: "catalog/unknown-type" });
});

describe("the power budget", () => {
  test("equals PG5's for the same modules", () => {
    const modules = inSlots("PCD3.E165", "PCD3.A810", "PCD3.W340", "PCD3.W400");
    expect(powerBudget({ cpu: "PCD3.M5340", modules })).toMatchObject([
      { v5: { usedMa: 59, availableMa: 600, status: "ok" }, vPlus: { usedMa: 50, availableMa: 100, status: "ok" } },
    ]);
  });

  test("charges a passive holder to the supply before it", () => {
    const modules = [4, 8, 12].map((slot) => ({ slot, type: "PCD3.W610" }));
    expect(powerBudget({ cpu, holders: ["PCD3.C100", "PCD3.C200", "PCD3.C100"], modules })).toMatchObject([
      { unit: 0, v5: { usedMa: 110 } },
      { unit: 2, v5: { usedMa: 220, availableMa: 1500 } },
    ]);
  });

  test("never takes an unknown current or type for zero", () => {
    const [supply] = powerBudget({ cpu, modules: inSlots("PCD3.H114", "PCD3.E110", "X1") });
    expect(supply?.v5).toEqual({ availableMa: 600, usedMa: 24, unknown: ["PCD3.H114", "X1"], status: "unknown" });
  });
});

describe("checkRack", () => {
  test("accepts a supply that is exactly used up, and 8 outputs at the watchdog's base", () => {
    expect(checkRack({ cpu, modules: inSlots("PCD3.W745", "PCD3.W745", "PCD3.W745") })).toEqual([]);
    expect(checkRack(atWatchdog("PCD3.A400"))).toEqual([]);
  });

  test.each<[string, RackConfig, string, string]>([
    ["Did you mean PCD3.E110", { cpu, modules: inSlots("E110") }, "unknown-type", "modules[0].type"],
    ["is not a holder", { cpu, holders: ["PCD3.E110"] }, "unknown-type", "holders[0]"],
    ["takes PCD3 modules", { cpu, modules: inSlots("PCD2.E110") }, "does-not-fit", "modules[0]"],
    ["have 4 slots", { cpu, modules: [{ slot: 4, type: "PCD3.E110" }] }, "does-not-fit", "modules[0].slot"],
    ["only in slot 0", { cpu, modules: [{ slot: 1, type: "PCD3.F180" }] }, "does-not-fit", "modules[0]"],
    ["in a RIO", { cpu: "PCD3.T760", modules: inSlots("PCD3.H210") }, "does-not-fit", "modules[0]"],
    ["at most 4", { cpu: "PCD3.M3120", holders: passive(1) }, "does-not-fit", "holders[0]"],
    ["can follow", { cpu, holders: ["PCD3.C110", "PCD3.C100"] }, "does-not-fit", "holders[1]"],
    ["socket M1", { cpu, cards: [{ socket: "M1", type: "PCD7.F180S" }] }, "does-not-fit", "cards[0]"],
    [
      "holds PCD2.H320",
      { cpu: "PCD2.M5540", modules: inSlots("PCD2.H320", "PCD2.E110") },
      "slot-taken",
      "modules[1].slot",
    ],
    ["O 255", atWatchdog("PCD3.W340"), "watchdog-conflict", "modules[0]"],
    [
      "O 255",
      { cpu: "PCD2.M150", holders: ["PCD2.C100"], modules: [{ slot: 15, type: "PCD2.W305" }] },
      "watchdog-conflict",
      "modules[0]",
    ],
    ["hardware manual allows", atWatchdog("PCD3.W305"), "watchdog-shared", "modules[0]"],
    ["last channel", atWatchdog("PCD3.E165"), "watchdog-shared", "modules[0]"],
    ["120 mA on V+", { cpu, modules: inSlots(...Array(4).fill("PCD3.W400")) }, "overload", "cpu"],
    ["V+ is unknown for PCD3.F110", { cpu, modules: inSlots("PCD3.F110") }, "unknown-current", "cpu"],
  ])("says %s", (cause, config, code, path) => {
    expect(checkRack(config)).toMatchObject([
      { code: `catalog/${code}`, path, message: expect.stringContaining(cause) },
    ]);
  });
});

describe("pictures", () => {
  const long = "Supply air fan of the great hall is running";
  const config = { cpu, modules: [{ slot: 1, type: "PCD3.E110", labels: ["<b>&", long] }] };
  const textOf = (svg = "") => Array.from(svg.matchAll(/<text[^>]*>([^<]*)/g), (match) => match[1]).join(" ");

  test("the rack shows addresses, load and whole texts, none as markup", () => {
    const text = textOf(renderRack(config, { title: "A<B" }));
    for (const part of ["A&lt;B", "16..31", "I 16 &lt;b&gt;&amp;", long, "I 23", "+5 V: 24 of 600 mA"])
      expect(text).toContain(part);
  });

  test("labels fill A4 pages in millimetres", () => {
    const pages = renderLabels({ cpu, holders: passive(7), modules: inSlots(...Array(29).fill("PCD3.E165")) });
    expect(pages).toHaveLength(2);
    expect(pages[0]).toContain('width="210mm" height="297mm" viewBox="0 0 210 297"');
    expect(textOf(pages[1])).toMatch(/^PCD3.E165 I 448 .* I 463 Slot 28$/);
  });
});
