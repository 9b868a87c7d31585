import { expect, it } from "vitest";
import { fbox } from "../../src/index.ts";
import { openBench } from "./bench.ts";

/**
 * Each trace was recorded from PG5's build of the box, with one tick in each cycle. A step is the inputs, `>`, the
 * outputs, and `E` if the Error flag was set. `power` is a power cycle.
 */
const TRACES: [box: keyof typeof fbox, title: string, trace: string, adjust?: Record<string, number>][] = [
  [
    "onDelay",
    "runs down after the input has fallen, and starts anew after a power cycle",
    "1 3 > 0 3, 1 9 > 0 2, 0 3 > 0 1, 0 3 > 0 0, 1 2 > 0 2, 1 2 > 0 1, 1 2 > 1 0, power, 1 2 > 0 2, 0 2 > 0 1, 0 2 > 0 0, 1 0 > 1 0",
  ],
  [
    "onDelay",
    "keeps its timer with a negative time",
    "1 3 > 0 3, 0 3 > 0 2, 1 -1 > 0 1 E, 1 -1 > 1 0, 0 -1 > 0 0, 1 -1 > 1 0 E",
  ],
  [
    "offDelay",
    "takes its time at the falling edge",
    "0 3 > 0 0, 1 9 > 1 0, 0 3 > 1 3, 1 3 > 1 2, 1 3 > 1 1, 0 2 > 1 2, 0 2 > 1 1, 0 2 > 0 0, 1 2 > 1 0, 0 5 > 1 5, power, 0 5 > 0 0, 1 -1 > 1 0, 0 -1 > 0 0 E",
  ],
  [
    "pulse",
    "ends with the input or with the time",
    "0 3 > 0 0, 1 3 > 1 3, 0 3 > 0 2, 1 2 > 1 2, 1 2 > 1 1, 1 2 > 0 0, power, 1 2 > 1 2",
  ],
  [
    "exclusivePulse",
    "starts anew on each edge and at a start",
    "1 3 > 1 3, 0 3 > 1 2, 1 3 > 1 3, 1 3 > 1 2, 0 3 > 1 1, 1 -1 > 0 0 E, 1 1 > 0 0, power, 1 2 > 1 2",
  ],
  [
    "onOffDelay",
    "counts a time that has just run out",
    "0 2 1 > 0 0, 1 2 1 > 0 1, 0 2 1 > 1 1, 0 2 1 > 1 1, 0 2 1 > 0 0",
  ],
  [
    "onOffDelay",
    "loses its off delay to a pulse of one cycle, not to a longer one",
    "0 3 0 > 0 0, 1 3 0 > 1 0, 0 3 0 > 1 1, 1 3 0 > 1 0, 1 3 0 > 1 0, 0 3 0 > 1 1, 1 3 0 > 1 0, 0 3 0 > 0 0",
  ],
  ["blink", "changes state at a power cycle", "0 2 > 0, 1 2 > 1, 1 2 > 1, 1 2 > 0, 1 2 > 0, 1 2 > 1, power, 1 2 > 0"],
  [
    "blinkUneven",
    "takes the off time for a negative on time",
    "1 2 -1 > 1 E, 1 2 -1 > 1, 1 2 1 > 0, 1 2 1 > 0, 1 2 1 > 1, 1 2 1 > 0, 0 2 1 > 0",
  ],
  [
    "sample",
    "fires in every cycle with a negative time",
    "0 2 > 0, 1 2 > 1, 1 2 > 0, 1 2 > 1, 0 2 > 0, 1 -1 > 1 E, 1 -1 > 1 E",
  ],
  [
    "stopwatch",
    "counts the ticks before each enabled cycle",
    "0 0 > 0, 0 0 > 0, 1 0 > 1, 1 0 > 2, 0 0 > 2, 0 0 > 2, 1 0 > 3, 1 1 > 0, 1 0 > 1",
  ],
  [
    "cycleTime",
    "times ten cycles together",
    "0 0 > 0 0 0, 0 0 > 0 0 0, 0 0 > 0 0 0, 0 0 > 0 0 0, 0 0 > 0 0 0, 0 0 > 0 0 0, 0 0 > 0 0 0, 0 0 > 0 0 0, 0 0 > 0 0 0, 0 0 > 0 0 0, 0 0 > 1000 1000 1, 1 0 > 1000 0 1, 1 1 > 1000 0 0",
  ],
  ["setReset", "starts reset with option 2", "1 0 > 1, 0 0 > 1, power, 0 0 > 0", { option: 2 }],
  ["setReset", "starts set with option 1", "0 0 > 1, 0 1 > 0, power, 0 0 > 1", { option: 1 }],
  ["resetSet", "starts reset with option 2", "0 1 > 1, 0 0 > 1, power, 0 0 > 0", { option: 2 }],
  [
    "setResetOnEdge",
    "sees edges at a start with option 2",
    "1 0 > 1, 1 1 > 0, power, 1 1 > 1, power, 0 0 > 0",
    { option: 2 },
  ],
  ["toggle", "sees an edge at a start with option 2", "1 > 1, 0 > 1, power, 0 > 0, 1 > 1, power, 1 > 1", { option: 2 }],
  [
    "moveAndStore",
    "ignores its preset with option 0",
    "0 1 > 0, 1 2 > 2, power, 0 3 > 2, 1 4 > 4, power, 1 5 > 5",
    { option: 0, stored: 192663 },
  ],
  [
    "moveAndStore",
    "takes its preset once with option 1",
    "0 1 > 235800, 1 2 > 2, power, 0 3 > 2",
    { option: 1, stored: 235800 },
  ],
  [
    "moveAndStore",
    "takes its preset at each start with option 2",
    "0 1 > 128, 1 2 > 2, power, 0 3 > 128",
    { option: 2, stored: 128 },
  ],
  ["divide", "keeps its results with a divisor of 0", "7 2 > 3 1, 9 0 > 3 1 E, -7 2 > -3 -1"],
  ["average", "overflows in the sum", "3 4 > 3, -3 -4 > -3, 2147483647 1 > -1073741824 E"],
  ["limit", "tests the lower limit first", "9 -5 0 > 9, 9 5 0 > 9, 9 12 0 > 0"],
];

it.each(TRACES)("fbox.%s %s", (name, _title, trace, adjust = {}) => {
  const { plc, step } = openBench(fbox[name], { adjust, pcd: { cycleMs: 100 } });
  const replayed = trace.split(", ").map((recorded) => {
    if (recorded === "power") {
      plc.powerCycle();
      return recorded;
    }
    const [inputs] = recorded.split(" > ");
    plc.clearHistory();
    const outputs = step(...inputs.split(" ").map(Number));
    return [inputs, ">", ...outputs, ...(plc.history.some(({ xob }) => xob === 13) ? ["E"] : [])].join(" ");
  });
  expect(replayed.join(", ")).toBe(trace);
});
