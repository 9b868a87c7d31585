import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { compare, INT_MAX, risingEdge, setBit, type Tools, unknownOption, when } from "../snippets.ts";
import { type Client, MILLION, onButton, onReset, pace, parameter, readLibraryClock } from "./services.ts";

/** Leaves the seconds since midnight in `target`. */
function readSecondOfDay(box: Client, target: string): FBoxCode {
  const { code, time } = readLibraryClock(box);
  const [minutes, seconds] = [box.register(), box.register()];
  return [
    [code, `DIV ${time}, K 100, ${target}, ${seconds}`, `DIV ${target}, K 100, ${target}, ${minutes}`],
    [minutes, seconds].map((part) => [`MUL ${target}, K 60, ${target}`, `ADD ${target}, ${part}, ${target}`]),
  ];
}

/** Runs `code` with the index register at each place from 0 to `last`, and leaves that register as it was. */
function forEachPlace(box: Tools, last: number, code: FBoxCode): FBoxCode {
  const [saved, next] = [box.register(), box.label()];
  return [`STI ${saved}`, "SEI K 0", `${next}:`, code, `INI K ${last}`, `JR H ${next}`, `RSI ${saved}`];
}

export const HEAVAC_AVERAGE = {
  movingAverage: defineFBox({
    family: "heavfilt",
    evidence: "compared",
    macro: "_HEAAVRH2",
    version: 5,
    title: "Moving average",
    face: "AverH",
    width: 8,
    cyclic: true,
    behaviour:
      "The mean of the last `count` readings. It takes one each time the seconds since midnight, less `offset`, are a multiple of `interval`. " +
      "A download, a rise of `restart` and setting `Fs` make all readings `initial`. They survive a power cycle. It does nothing until the first sample after a start.",
    inputs: { in: "In_I", restart: "Res_EB" },
    outputs: { out: "Av_I" },
    statics: { Fs: "F", Rs: "3R" },
    adjust: {
      count: { name: "nmb", default: 24, min: 2, max: 100, summary: "The number of readings" },
      initial: parameter(0, 200, MILLION, "The initial value"),
      interval: parameter(1, 3600, [0, INT_MAX], "The time between two readings, in s; 0 takes none", "%2H"),
      offset: parameter(2, 0, [0, INT_MAX], "The time from midnight to the first reading, in s", "%2H"),
      memoryOption: unknownOption("mem", 1, 1, 2),
      startOption: unknownOption("ini", 1, 1, 3),
      resetOption: unknownOption("res", 1, 0, 1),
    },
    generate({ inputs, outputs, statics, online: { initial, interval, offset }, ...box }) {
      const { count } = box.adjust;
      const [readings, mean, isFilled] = [box.memory("R", count), box.memory("R"), box.memory("F")];
      const [carried, old, second, rest] = [box.register(), box.register(), box.register(), box.register()];
      const [beat, edge] = [pace(box), box.memory("F")];
      box.onStart(setBit(edge, false));
      const fill = [
        `SET ${isFilled}`,
        forEachPlace(box, count - 1, `PUTX ${initial}, ${readings}`),
        `COPY ${initial}, ${mean}`,
      ];
      const push = [
        [`COPY ${inputs.in}, ${carried}`, `LD ${mean}, 0`],
        forEachPlace(box, count - 1, [
          [`GETX ${readings}, ${old}`, `PUTX ${carried}, ${readings}`],
          [`ADD ${mean}, ${carried}, ${mean}`, `COPY ${old}, ${carried}`],
        ]),
        `DIV ${mean}, K ${count}, ${mean}, ${rest}`,
      ];
      const isDue = when(box, compare(interval, ">", "K 0"), [
        [
          readSecondOfDay(box, second),
          `SUB ${second}, ${offset}, ${second}`,
          `DIV ${second}, ${interval}, ${second}, ${rest}`,
        ],
        compare(rest, "=", "K 0"),
      ]);
      return [
        [beat.code, onReset(box, ["ACC H", `RES ${isFilled}`]), risingEdge(inputs.restart, edge), `SET ${statics.Fs}`],
        when(box, `STL ${beat.starting}`, [
          [onButton(box, statics.Fs, `RES ${isFilled}`), when(box, `STL ${isFilled}`, fill)],
          when(box, `STH ${beat.second}`, when(box, isDue, push)),
        ]),
        `COPY ${mean}, ${outputs.out}`,
      ];
    },
  }),
};
