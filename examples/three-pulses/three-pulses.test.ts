import { buildSources } from "@pcd-sdk/build";
import { writeGraftec } from "@pcd-sdk/graftec";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";
import { withFupla, withIl } from "./charts.ts";

/** The times at which O 33 changes, with a start at 0 s and another at 10 s. */
function edgesOf(document) {
  const result = buildSources({ [document.fileName]: writeGraftec(document) });
  expect(result.diagnostics).toEqual([]);
  const plc = new VirtualPcd(result.program);
  const edges = [];
  plc.onCycle(() => {
    if (plc.read("O 33") !== (edges.length % 2 === 1)) edges.push(plc.timeMs);
  });
  for (let start = 0; start < 2; start++) {
    plc.write("I 2", true);
    plc.advance(100);
    plc.write("I 2", false);
    plc.advance(9900);
  }
  return edges;
}

test("each start gives three pulses of one second", () => {
  const seconds = edgesOf(withIl).map((ms) => Math.round(ms / 100) / 10);
  expect(seconds).toEqual([0, 1, 2, 3, 4, 5, 10, 11, 12, 13, 14, 15]);
});

test("bodies in Fupla give the same trace as bodies in IL", () => {
  expect(edgesOf(withFupla)).toEqual(edgesOf(withIl));
});

test("the project's chart file is the one that charts.ts describes", async () => {
  await expect(writeGraftec(withIl)).toMatchFileSnapshot("Pulses/pulses.chart.json");
});
