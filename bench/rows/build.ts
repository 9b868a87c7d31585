import { readFileSync, writeFileSync } from "node:fs";
import { buildSources, createBuildCache } from "@pcd-sdk/build";
import { bestOfBoth, built, ensure, execute, JOB, repeat, timeMs } from "../measure.ts";
import { formatMs, formatNumber, type Row } from "../table.ts";
import { generateFiles, generateSource } from "../workloads/sources.ts";

const FILES = 50;
const LINES_EACH = 2400;
const ROUNDS = 9;
const LINES = formatNumber(FILES * LINES_EACH);

interface FirstBuild {
  readonly ms: number;
  readonly peakMegabytes: number;
}

/** Like `as`, it starts from files. Loading Node and the packages is not counted. */
export function buildFiles(names: readonly string[]): FirstBuild {
  const ms = timeMs(() => built(buildSources(Object.fromEntries(names.map((name) => [name, readFileSync(name)])))));
  return { ms, peakMegabytes: process.resourceUsage().maxRSS / 1024 };
}

export function measureFullBuild(): Row[] {
  const stems = repeat(FILES, (file) => {
    const { il, assembly } = generateSource(file, LINES_EACH);
    writeFileSync(`unit${file}.src`, il);
    writeFileSync(`unit${file}.s`, assembly);
    return `unit${file}`;
  });
  const sources = stems.map((stem) => `${stem}.src`);
  const assemble = (): string => execute("as", "-o", "units.o", ...stems.map((stem) => `${stem}.s`));
  const [ms, nativeMs] = bestOfBoth(ROUNDS, () => buildFiles(sources), assemble);
  const firsts = repeat<FirstBuild>(ROUNDS, () =>
    JSON.parse(execute(process.execPath, JOB, "first-build", ...sources)),
  );
  const megabytes = Math.max(...firsts.map((first) => first.peakMegabytes));
  const row = (work: string, time: number): Row => ({
    work,
    ours: formatMs(time),
    baseline: `GNU as: ${formatMs(nativeMs)}`,
    figure: time / nativeMs,
    unit: "× the time",
    reach: { atMost: 6 },
  });
  return [
    row(`Full build of ${LINES} lines, the first in a process`, Math.min(...firsts.map((first) => first.ms))),
    row("The same, a later one", ms),
    { work: "Peak memory of the first", ours: "", baseline: "", figure: megabytes, unit: "MB", reach: { atMost: 500 } },
  ];
}

export function measureRebuild(): Row[] {
  const files = generateFiles(FILES, LINES_EACH);
  const cache = createBuildCache();
  built(buildSources(files, { cache }));
  let edits = 0;
  const rebuild = (): void => {
    const name = `unit${1 + (edits++ % (FILES - 1))}.src`;
    files[name] = files[name]?.replace("EPB", "NOP\nEPB") ?? "";
    const rebuilt = built(buildSources(files, { cache })).files.filter((file) => !file.reused);
    ensure(rebuilt.length === 1, "The rebuild did not assemble just the changed file");
  };
  const [ms, fullMs] = bestOfBoth(ROUNDS, rebuild, () => built(buildSources(files)));
  return [
    {
      work: `Rebuild of ${LINES} lines after one of ${FILES} files changes`,
      ours: formatMs(ms),
      baseline: `full build: ${formatMs(fullMs)}`,
      figure: ms / fullMs,
      unit: "× the time",
      reach: { atMost: 1 / 3 },
    },
  ];
}
