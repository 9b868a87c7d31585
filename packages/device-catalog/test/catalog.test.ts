import {
  CATALOG,
  findCpu,
  findModule,
  listFacts,
  rawToSignal,
  searchCatalog,
  signalToRaw,
} from "@pcd-sdk/device-catalog";
import { catalogEntrySchema, readCatalog } from "@pcd-sdk/device-catalog/schema";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";

describe("the built-in data", () => {
  test("passes the schema, and no type occurs twice", () => {
    for (const entry of CATALOG) expect(catalogEntrySchema.parse(entry)).toEqual(entry);
    expect(searchCatalog("")).toHaveLength(CATALOG.length);
  });

  test("names the page for every figure from a vendor or a reseller", () => {
    const published = CATALOG.flatMap(listFacts).filter(({ evidence }) =>
      ["vendor", "reseller"].includes(evidence.basis),
    );
    expect(published.length).toBeGreaterThan(100);
    expect(published.filter(({ evidence }) => !evidence.source?.startsWith("https://"))).toEqual([]);
  });

  test("has the limits of old and new CPUs", () => {
    expect(findCpu("pcd3m5540")?.limits).toMatchObject({ flags: 16384, cobs: 32, fbs: 2000, sbs: 96 });
    expect(findCpu("PCD2.M150")?.limits).toMatchObject({ registers: 4096, cobs: 16, pbs: 300, steps: 2000 });
    expect(findCpu("PCD3.E110")).toBeUndefined();
  });

  test("keeps the two families and unknown currents apart", () => {
    expect(findModule("PCD2.E165")?.draw).toEqual({ v5: 72, vPlus: 0 });
    expect(findModule("PCD3.E165")?.draw).toEqual({ v5: 10, vPlus: 0 });
    expect(findModule("PCD2.A810")).toBeUndefined();
    expect(findModule("PCD3.H114")?.draw).toEqual({});
  });

  test("is searched by all words, and a number must stand alone", () => {
    expect(searchCatalog("pcd3 16 digital inputs spring").map(({ type }) => type)).toEqual(["PCD3.E165", "PCD3.E166"]);
  });
});

describe("analogue scaling", () => {
  const rangeOf = (type: string) => findModule(type)?.analogueInputs?.ranges[0] ?? {};

  test("is linear between the ends, and a signal beyond them is limited", () => {
    expect(signalToRaw(rangeOf("PCD3.W300"), 2)).toBe(819);
    expect(signalToRaw(rangeOf("PCD3.W200"), 12)).toBe(1023);
    expect(rawToSignal(rangeOf("PCD3.W310"), 819)).toBe(4);
    expect(rawToSignal(rangeOf("PCD3.W325"), 0)).toBe(-10);
  });

  test("is refused for a sensor, and for a value that no converter gives", () => {
    expect(thrown(() => signalToRaw(rangeOf("PCD3.W350"), 20))).toMatchObject({ code: "catalog/no-linear-scale" });
    expect(thrown(() => rawToSignal(rangeOf("PCD3.W200"), 1024))).toMatchObject({ code: "core/invalid-argument" });
  });
});

describe("a user's catalogue", () => {
  const read = (entry: object, formatVersion = 1) =>
    readCatalog(JSON.stringify({ formatVersion, entries: [entry] }, undefined, 1), "own.json");

  test("replaces a built-in entry, without borrowing its evidence", () => {
    const { entries, diagnostics } = read({ basedOn: "PCD3.H114", draw: { v5: 50, vPlus: 4 } });
    expect(diagnostics).toEqual([]);
    const module = findModule("PCD3.H114", { catalog: [...CATALOG, ...entries] });
    expect(module).toMatchObject({ kind: "counting", draw: { v5: 50 } });
    expect(module?.evidence).toEqual({ general: { basis: "user" } });
  });

  test.each([
    [{ basedOn: "PCD3.E110", draw: { v5: -1 } }, 1, "catalog/invalid-entry", "entries[0].draw.v5", 7],
    [{ basedOn: "PCD3.E110", colour: "red" }, 1, "catalog/invalid-entry", "entries[0].colour", 6],
    [{ basedOn: "PCD3.E119" }, 1, "catalog/unknown-type", "entries[0].basedOn", 5],
    [{ future: true }, 2, "catalog/newer-format", "formatVersion", 2],
  ])("refuses %j", (entry, version, code, path, line) => {
    expect(read(entry, version)).toMatchObject({ entries: [], diagnostics: [{ code, path, line }] });
  });
});
