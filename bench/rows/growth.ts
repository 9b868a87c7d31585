import { type BuildOptions, buildSources, type SourceFiles } from "@pcd-sdk/build";
import { bestOfBoth, built } from "../measure.ts";
import { formatMs, formatNumber, type Row } from "../table.ts";
import { generateChart } from "../workloads/chart.ts";
import { generateRooms, ROOM_OPTIONS } from "../workloads/pages.ts";
import { generateFiles, generateSymbols } from "../workloads/sources.ts";

const GROWTH = 10;
const ROUNDS = 7;

export function measureGrowth(): Row[] {
  return [
    compareSizes("lines in one file", 12_000, (lines) => generateFiles(1, lines)),
    compareSizes("symbols", 2500, generateSymbols),
    compareSizes("Fupla pages", 38, (pages) => ({ "rooms.fup": generateRooms(pages) }), ROOM_OPTIONS),
    compareSizes("files", 90, (files) => generateFiles(files, 120)),
    compareSizes("chart steps", 190, (steps) => ({ "ring.chart.json": generateChart(steps) })),
  ];
}

function compareSizes(
  what: string,
  size: number,
  generate: (size: number) => SourceFiles,
  options?: BuildOptions,
): Row {
  const buildOf = (files: SourceFiles) => () => built(buildSources(files, options));
  const [smallMs, largeMs] = bestOfBoth(ROUNDS, buildOf(generate(size)), buildOf(generate(size * GROWTH)));
  return {
    work: `Build of ${formatNumber(size * GROWTH)} ${what}`,
    ours: formatMs(largeMs),
    baseline: `a tenth: ${formatMs(smallMs)}`,
    figure: largeMs / smallMs,
    unit: "× the time",
    reach: { atMost: 2 * GROWTH },
  };
}
