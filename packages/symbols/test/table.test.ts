import {
  checkSymbolName,
  checkSymbols,
  compileTagsModule,
  findSymbols,
  groupSymbols,
  mergeSymbols,
  parseSymbolEntry,
  renameGroup,
  renameSymbol,
  type SymbolDefinition,
  setRegisterFormat,
} from "@pcd-sdk/symbols";
import { describe, expect, it } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { places } from "./support.ts";

const PLANT: SymbolDefinition[] = [
  { name: "Hall.Pump1.Runs", type: "O", address: 32, scope: "public", tags: ["HMI"] },
  { name: "hall.Pump2.Runs", type: "O", address: 33, expression: "Hall.Pump1.Runs+1", scope: "local" },
  { name: "Hallway.Level", type: "R", address: 5, scope: "public", comment: "oil tank" },
  { name: "Note", type: "TEXT", scope: "local", content: '[] "Hall.Pump1.Runs", Hall.Pump1.Runs.04T' },
];
const names = (symbols: readonly SymbolDefinition[]) => symbols.map(({ name }) => name);

it("checks names by PG5's rules", () => {
  expect(["Oil_Pump", "_x", "Grün", "S.RIO.4S"].map((name) => checkSymbolName(name))).toEqual(Array(4).fill(undefined));
  expect(checkSymbolName("2nd")).toContain("digit");
  expect(checkSymbolName("Oil Pump")).toContain("space");
  expect(checkSymbolName("Hall..Pump")).toContain("dot");
  expect(checkSymbolName("equ")).toContain("reserved");
  expect(checkSymbolName("Q")).toContain("2 characters");
  expect(checkSymbolName("Sth", { reservedWords: ["STH"] })).toContain("reserved");
});

it("checks a table of several files", () => {
  const symbol = (name: string, scope: "local" | "public", file: string, line: number) =>
    ({ name, type: "F", scope, file, line }) as const;
  const symbols = [
    ...[symbol("Alarm", "public", "a", 1), symbol("ALARM", "public", "b", 2), symbol("alarm", "local", "c", 3)],
    ...[symbol("Grün", "local", "a", 4), symbol("GRÜN", "local", "a", 5), symbol("Grün", "local", "b", 6)],
  ];
  expect(places(checkSymbols(symbols))).toEqual(["symbols/duplicate-name 2:1", "symbols/hides-public 3:1"]);
});

it("reads a one-line entry", () => {
  expect(parseSymbolEntry("Oil_Pump o 32 ;the pump")).toEqual({
    ok: true,
    symbol: { name: "Oil_Pump", type: "O", address: 32, scope: "local", comment: "the pump" },
    diagnostics: [],
  });
  expect(parseSymbolEntry("Table R FLOAT[4]")).toMatchObject({ symbol: { format: "ffp", count: 4, dynamic: true } });
  expect(parseSymbolEntry("Delay T#5S")).toMatchObject({ symbol: { expression: "T#5S" } });
  expect(places(parseSymbolEntry("Switch I").diagnostics)).toEqual(["symbols/invalid-value 1:1"]);
});

it("searches", () => {
  expect(names(findSymbols(PLANT, "*.pump?.RUNS"))).toEqual(["Hall.Pump1.Runs", "hall.Pump2.Runs"]);
  expect(names(findSymbols(PLANT, "Hall"))).toEqual([]);
  expect(names(findSymbols(PLANT, { group: "HALL", scope: "local" }))).toEqual(["hall.Pump2.Runs"]);
  expect(names(findSymbols(PLANT, { text: "o?l", types: ["R"] }))).toEqual(["Hallway.Level"]);
  expect(names(findSymbols(PLANT, { tag: "hmi" }))).toEqual(["Hall.Pump1.Runs"]);
  expect(findSymbols([{ name: "a".repeat(200) }], `${"*a".repeat(40)}b`)).toEqual([]);
});

it("groups without regard to case", () => {
  const root = groupSymbols(PLANT);
  expect(root.groups.map(({ name }) => name)).toEqual(["Hall", "Hallway"]);
  expect(root.groups[0]?.groups.map(({ path }) => path)).toEqual(["Hall.Pump1", "Hall.Pump2"]);
  expect(names(root.symbols)).toEqual(["Note"]);
});

describe("renaming", () => {
  it("takes references along and leaves strings alone", () => {
    const renamed = renameGroup(PLANT, "Hall", "Site.East");
    expect(names(renamed)).toEqual(["Site.East.Pump1.Runs", "Site.East.Pump2.Runs", "Hallway.Level", "Note"]);
    expect(renamed[1]?.expression).toBe("Site.East.Pump1.Runs+1");
    expect(renameSymbol(PLANT, "hall.pump1.runs", "Main")[3]?.content).toBe('[] "Hall.Pump1.Runs", Main.04T');
  });

  it("refuses a clash, a bad name and an unknown group", () => {
    expect(thrown(() => renameGroup(PLANT, "Hall.Pump1", "Hall.Pump2"))).toMatchObject({
      code: "symbols/duplicate-name",
    });
    expect(thrown(() => renameGroup(PLANT, "Hall", "1st"))).toMatchObject({ code: "symbols/invalid-name" });
    expect(thrown(() => renameGroup(PLANT, "Hal", "East"))).toMatchObject({ code: "core/unknown-symbol" });
  });
});

describe("merging", () => {
  it("keeps a map's addresses and takes formats and comments from a symbol file", () => {
    const map = [{ name: "Sums", type: "R", address: 2000, count: 4, scope: "public" }] as const;
    const file = [{ name: "SUMS", type: "R", format: "double", count: 2, comment: "kWh", scope: "local" }] as const;
    expect(mergeSymbols(map, file)).toEqual({
      symbols: [{ ...map[0], format: "double", count: 2, comment: "kWh" }],
      diagnostics: [],
    });
  });

  it("warns of another address", () => {
    const { symbols, diagnostics } = mergeSymbols(PLANT, [
      { name: "Hallway.Level", type: "R", address: 6, format: "ffp", line: 9 },
    ]);
    expect(places(diagnostics)).toEqual(["symbols/merge-conflict 9:1"]);
    expect(symbols).toEqual(PLANT);
  });
});

describe("the tags module", () => {
  const load = (source: string) =>
    new Function(source.replace("export const tags =", "return").replace(" as const", ""))();

  it("nests tags like the groups, and says which formats are unknown", () => {
    const { source, count, diagnostics } = compileTagsModule([...PLANT, { name: "Later", type: "F", line: 4 }]);
    expect(load(source).Hall.Pump2.Runs).toEqual({ name: "hall.Pump2.Runs", type: "O", address: 33 });
    expect(count).toBe(3);
    expect(places(diagnostics)).toEqual(["symbols/tag-left-out 4:1", "symbols/format-unknown 1:1"]);
    const overridden = compileTagsModule(setRegisterFormat(PLANT, "*.Level", "ffp"));
    expect([load(overridden.source).Hallway.Level.format, overridden.diagnostics]).toEqual(["ffp", []]);
  });

  it("survives awkward names and comments", () => {
    const flag = (name: string, address: number) => ({ name, type: "F", address, comment: "*/ throw 1; /*" }) as const;
    const tags = load(compileTagsModule([flag("Net", 1), flag("Net.4S", 2), flag("__proto__", 3)]).source);
    expect([tags.Net.$.address, tags.Net["4S"].address, Object.keys(tags)]).toEqual([1, 2, ["__proto__", "Net"]]);
  });
});
