import { readFileSync } from "node:fs";
import { buildSources } from "@pcd-sdk/build";
import { createCoverage, recordTrace, VirtualPcd, writeLcov, writeTraceCsv, writeTraceVcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";

const { program } = buildSources({ "blinker.src": readFileSync(new URL("blinker.src", import.meta.url)) });

test("the switch slows the lamp from its next change on", () => {
  const plc = new VirtualPcd(program);
  const trace = recordTrace(plc, ["Slow", "Lamp"]);
  plc.advance(1200);
  plc.write("Slow", true);
  plc.advance(2000);

  // An output shows in the trace when the cycle that set it ends.
  expect(writeTraceCsv(trace).trim().split("\n")).toEqual([
    "time_ms,Slow,Lamp",
    "0,0,0",
    "10,0,1",
    "510,0,0",
    "1010,0,1",
    "1200,1,1",
    "1510,1,0",
    "3010,1,1",
  ]);
  expect(writeTraceVcd(trace)).toContain('#3010000\n1"');
});

test("only both positions of the switch cover the whole program", () => {
  const coverage = createCoverage(program);
  const runWith = (slow) => {
    const plc = new VirtualPcd(program);
    coverage.record(plc);
    plc.write("Slow", slow);
    plc.advance(2000);
  };
  const unusedBlocks = () => coverage.files().flatMap(({ blocks }) => blocks.filter(({ hits }) => hits === 0));

  runWith(false);
  expect(unusedBlocks()).toMatchObject([{ name: "BlinkSlow" }]);
  runWith(true);
  expect(unusedBlocks()).toEqual([]);
  expect(writeLcov(coverage)).toContain("BRF:12\nBRH:12");
});
