import { decodeString } from "@pcd-sdk/core";
import { readMap, readSymbolFile, writeMap } from "@pcd-sdk/symbols";
import { describe, expect, it } from "vitest";
import { publicDataMissing, readPublicData } from "../../../test/support/public-data.ts";
import { places } from "./support.ts";

const PAGE = "SAIA PG5 LINKER V2.2.140     Page 1\nUser: Test\nFile: Hall.pcd   Linked: 01/02/24 10:00\n\n";
const mapOf = (rows: string, end = "Linkage complete. 0 errors, 0 warnings.") =>
  `${PAGE}1       0       12      4       0       01/02/24 10:00   my file.src\nPUBLIC SYMBOLS\n${rows}\n${end}\n`;

it("reads a row that a page header interrupts, and one whose module numbers run on", () => {
  const { map, diagnostics } = readMap(
    mapOf(`Hall.LongName\n\f${PAGE}     R    5..7   1#  1\n   2 3\nRate  1.5E+00  1#`),
    "a.map",
  );
  expect(diagnostics).toEqual([]);
  expect(map.symbols).toEqual([
    { name: "Hall.LongName", type: "R", address: 5, count: 3, scope: "public", file: "my file.src", usedBy: [1, 2, 3] },
    { name: "Rate", value: 1.5, format: "ffp", scope: "public", file: "my file.src", usedBy: [] },
  ]);
});

it.each([
  [mapOf("Pump  O  1  1#", ""), "symbols/invalid-map 9:1"],
  [mapOf("Pump  O  9..3  1#"), "symbols/invalid-map 7:1"],
  [mapOf("Pump  Z  9  1#"), "symbols/invalid-map 7:1"],
  [mapOf("Hall.LongName\nFan  O  2  1#"), "symbols/invalid-map 7:1"],
  [mapOf("Hall.LongName\nLimit  2  1#"), "symbols/invalid-map 7:1"],
  [mapOf("", "Linkage complete. 2 errors, 0 warnings."), "symbols/failed-link 8:1"],
  ["Memory map of another tool", "symbols/invalid-map 1:1"],
])("names the fault of map %#", (text, expected) => {
  const { symbols, diagnostics } = readSymbolFile(text, "a.map");
  expect(places(diagnostics)).toEqual([expected]);
  expect(symbols.map(({ name }) => name)).not.toContain("Hall.LongName");
});

describe.skipIf(publicDataMissing)("PG5's maps", () => {
  const MAPS = [
    ["rio-station", 354],
    ["small-plant", 456],
    ["large-plant", 2084],
  ] as const;
  const symbolRows = (text: string) => text.split("\r\nPUBLIC SYMBOLS\r\n")[1]?.split("\r\n") ?? [];

  it.each(MAPS)("%s has %i symbols", (name, count) => {
    const { symbols, diagnostics } = readSymbolFile(readPublicData(`maps/${name}.map`), `${name}.map`);
    expect(diagnostics).toEqual([]);
    expect(symbols).toHaveLength(count);
  });

  it("gives addresses, ranges and constants", () => {
    const { map } = readMap(readPublicData("maps/rio-station.map"), "a.map");
    expect(Object.fromEntries(map.symbols.map((symbol) => [symbol.name, symbol]))).toMatchObject({
      ___ETR___: { type: "F", address: 2101 },
      __DBSTRC__: { type: "R", address: 2051, count: 103, usedBy: [4, 6] },
      "S.RIO.DigGen": { type: "F", address: 2063, count: 8, file: "_RIO Symbols.sy5" },
      "S.CPU.LastVolatileFlag": { value: -1 },
      "S.CPU.IPSubnetMask": { value: 0xffffff00 },
      "S.PRJ.LibLanguage": { value: 0x6672 },
    });
    expect(map).toMatchObject({ codeLines: 1606, textBytes: 1454, extensionBytes: 32 });
    expect(map.modules[4]).toMatchObject({ name: "heavac5.srx", startLine: 246, codeLines: 1079 });
  });

  it.each(MAPS)("%s is written back in the same layout", (name) => {
    const bytes = readPublicData(`maps/${name}.map`);
    const { map } = readMap(bytes, "a.map");
    const written = writeMap(map);
    const ours = new Set(symbolRows(written));
    // We write hexadecimal and character constants in decimal.
    const missing = symbolRows(decodeString(bytes)).filter((row) => !ours.has(row) && !/\d\w*H |'/.test(row));
    expect(missing).toEqual([]);
    const byName = ({ symbols }: typeof map) => symbols.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    expect(byName(readMap(written, "a.map").map)).toEqual(byName(map));
  });
});
