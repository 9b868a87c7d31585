import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode, FBoxContext } from "../definition.ts";
import { clamp, compare, INT_MAX, loadTimer, type Tools, unknownOption, when } from "../snippets.ts";
import { MILLION, onButton, onReset, pace, parameter, SERVICES, unlessLoading } from "./services.ts";

const FAMILY = {
  family: "heavfilt",
  evidence: "compared",
  width: 7,
  inputs: { in: "_I" },
  outputs: { out: "_I" },
} as const;
// Pages may bind these to symbols, so they stay. Only `Value` is written.
const FOLLOWER_STATICS = { Rs: "8R", LED: "F", Value: "R", Fraction: "R", Last: "R", Runs: "F" } as const;
// These keep distances and their products within 32 bits.
const MAX_INPUT = 1_000_000_000;
const MAX_DISTANCE = 10_000_000;
const INPUT_RANGE = "The input counts up to ±1000000000.";
const ANY = [-INT_MAX, INT_MAX] as const;
const Start = { AtValue: 1, AtInput: 2 } as const;
const SECONDS_PER_UNIT = [3600, 60, 1, 1];
const TENTHS = 4;

const startOption = (name: string): FBoxAdjust => ({
  name,
  default: Start.AtInput,
  min: 1,
  max: 3,
  format: "%s",
  established: [Start.AtValue, Start.AtInput],
  summary: "Until the first sample after a start, 1 gives `initial` and 2 the input",
});
const startsAtValue = (name: string): FBoxAdjust => ({
  ...unknownOption(name, Start.AtValue, 1, 3),
  summary: "1 begins at `initial` after each start",
});

interface Follower extends Tools, Pick<FBoxContext, "hasRow"> {
  readonly inputs: { readonly in: string };
  readonly adjust: { readonly startOption: number };
  readonly online: { readonly initial: string };
}

/** Leaves the input in `target`, and returns the code for that and the value to start at. */
function readTarget(box: Follower, target: string): { code: FBoxCode; start: string } {
  // Pages without the row of the initial value have always started at the input.
  const start = box.adjust.startOption === Start.AtValue && box.hasRow("Rs", 4) ? box.online.initial : target;
  const code = [`COPY ${box.inputs.in}, ${target}`, clamp(box, target, box.number(-MAX_INPUT), box.number(MAX_INPUT))];
  return { code, start };
}

/** A first-order lag. `rest` carries what the division leaves, so that a slow one arrives too. */
interface Lag {
  readonly value: string;
  readonly rest: string;
}

/** Moves a lag by `interval` / (`time` + `interval`) of its distance from `target`. */
function approach(box: Tools, { value, rest }: Lag, target: string, time: string, interval: string): FBoxCode {
  const [move, divisor] = [box.register(), box.register()];
  return when(
    box,
    compare(time, ">", interval),
    [
      [`SUB ${target}, ${value}, ${move}`, clamp(box, move, box.number(-MAX_DISTANCE), box.number(MAX_DISTANCE))],
      [`MUL ${move}, ${interval}, ${move}`, `ADD ${move}, ${rest}, ${move}`, `ADD ${time}, ${interval}, ${divisor}`],
      [`DIV ${move}, ${divisor}, ${move}, ${rest}`, `ADD ${value}, ${move}, ${value}`],
    ],
    begin({ value, rest }, target),
  );
}

function begin({ value, rest }: Lag, start: string): FBoxCode {
  return [`COPY ${start}, ${value}`, `LD ${rest}, 0`];
}

export const HEAVAC_FILTERS = {
  adjustableLimit: defineFBox({
    ...FAMILY,
    macro: "_HEALIMIT",
    title: "Adjustable limit",
    face: "Limit",
    behaviour: "`min` for an input below it, else `max` for an input above it, else the input.",
    statics: { Rs: "2R", LED: "F" },
    adjust: {
      min: { name: "Rs", index: 0, default: 0, format: "%1p", summary: "The lowest output" },
      max: { name: "Rs", index: 1, default: 1000, format: "%1p", summary: "The highest output" },
    },
    generate: ({ inputs, outputs: { out }, online: { min, max }, statics: { LED }, ...box }) => [
      onReset(box),
      when(
        box,
        [compare(inputs.in, "<", min), `OUT ${LED}`],
        `COPY ${min}, ${out}`,
        when(box, [compare(inputs.in, ">", max), `OUT ${LED}`], `COPY ${max}, ${out}`, `COPY ${inputs.in}, ${out}`),
      ),
    ],
  }),
  filter: defineFBox({
    ...FAMILY,
    macro: "_HEAT1",
    title: "First-order filter",
    face: "T1",
    width: 6,
    cyclic: true,
    behaviour:
      "Each sample covers t / (T + t) of the distance to the input, for the sampling time t and the time constant T: " +
      `about 63 % of a step in T. With T up to t it takes the input. ${INPUT_RANGE} A distance counts up to ${MAX_DISTANCE}.`,
    inputs: { in: "X_I" },
    outputs: { out: "Y_I" },
    statics: FOLLOWER_STATICS,
    adjust: {
      startOption: startOption("S"),
      initial: parameter(4, 1000, MILLION, "The initial value"),
      timeConstant: parameter(3, 100, [10, 1_000_000_000], "The time constant, in 0.1 s"),
    },
    generate(box) {
      const { Rs, Value } = box.statics;
      const [lag, target] = [{ value: Rs, rest: `${Rs}+2` }, box.register()];
      const [{ code, starting, sample, interval }, input] = [pace(box), readTarget(box, target)];
      return [
        [code, onReset(box), input.code],
        when(box, `STH ${sample}`, approach(box, lag, target, box.online.timeConstant, interval)),
        when(box, `STH ${starting}`, begin(lag, input.start)),
        [`${Rs}+1`, Value, box.outputs.out].map((copy) => `COPY ${lag.value}, ${copy}`),
      ];
    },
  }),
  buildingFilter: defineFBox({
    ...FAMILY,
    macro: "_HEAT2B",
    version: 5,
    title: "Outside temperature as a building feels it",
    face: "T2-B",
    width: 8,
    cyclic: true,
    behaviour:
      "Once a minute, passes the input through two lags in a row for the walls and through one for the windows, and mixes the two. " +
      "Setting `Fs` makes it begin at `initial` again.",
    inputs: { in: "To_I" },
    outputs: { out: "ToB_I" },
    statics: { Fs: "F", Rs: "6R" },
    adjust: {
      startOption: startsAtValue("S"),
      initial: parameter(0, 100, [-100_000, 100_000], "The initial value"),
      wallTime1: parameter(1, 100, [0, 10_000], "The first time constant of the walls, in 0.1 h"),
      wallTime2: parameter(2, 100, [0, 10_000], "The second time constant of the walls, in 0.1 h"),
      windowTime: parameter(3, 10, [0, 10_000], "The time constant of the windows, in 0.1 h"),
      windowShare: parameter(4, 100, [0, 1000], "The share of the windows, in 0.1 %"),
    },
    generate({ inputs, outputs, online, statics, ...box }) {
      const lag = (): Lag => ({ value: box.memory("R"), rest: box.memory("R") });
      const [outer, inner, windows] = [lag(), lag(), lag()];
      const [wait, mixed, term, rest] = [box.memory("R"), box.memory("R"), box.register(), box.register()];
      const { code, starting, second } = pace(box);
      const step = (lag: Lag, target: string, hours: string): FBoxCode => [
        `MUL ${hours}, K 6, ${term}`,
        approach(box, lag, target, term, "K 1"),
      ];
      const weigh = ({ value }: Lag, share: string): FBoxCode => [
        [`MUL ${value}, ${share}, ${term}`, `DIV ${term}, K 1000, ${term}, ${rest}`, `ADD ${mixed}, ${term}, ${mixed}`],
      ];
      const everyMinute = [
        [step(outer, inputs.in, online.wallTime1), step(inner, outer.value, online.wallTime2)],
        [step(windows, inputs.in, online.windowTime), `LD ${mixed}, 0`, weigh(windows, online.windowShare)],
        [`SUB K 1000, ${online.windowShare}, ${term}`, weigh(inner, term), `LD ${wait}, 60`],
      ];
      const restart = [
        [outer, inner, windows].map((lag) => begin(lag, online.initial)),
        `COPY ${online.initial}, ${mixed}`,
      ];
      const work = when(box, `STH ${second}`, [when(box, compare(wait, "=", "K 0"), everyMinute), `DEC ${wait}`]);
      box.onStart(`LD ${wait}, 0`);
      return [
        [code, onReset(box), when(box, `STH ${starting}`, restart, [onButton(box, statics.Fs, restart), work])],
        `COPY ${mixed}, ${outputs.out}`,
      ];
    },
  }),
  ramp: defineFBox({
    ...FAMILY,
    macro: "_HEARAMP",
    title: "Ramp",
    face: "Ramp",
    cyclic: true,
    behaviour: `Follows the input once a second, by at most \`change\` in \`time\`, up or down. ${INPUT_RANGE}`,
    statics: FOLLOWER_STATICS,
    adjust: {
      startOption: { ...startOption("op1"), assumed: true },
      initial: parameter(4, 0, ANY, "The initial value"),
      unit: {
        name: "HMS",
        default: 3,
        min: 1,
        max: 4,
        format: "%s",
        assumed: true,
        summary: "The unit of `time`: 1 hours, 2 minutes, 3 seconds, 4 tenths",
      },
      time: { name: "Rs", index: 0, default: 1, min: 1, max: 1_000_000, summary: "The time for one `change`" },
      change: parameter(1, 1000, [1, 1_000_000_000], "The largest change in `time`"),
    },
    generate(box) {
      const { Rs, LED, Value } = box.statics;
      const lag = { value: `${Rs}+3`, rest: `${Rs}+2` };
      const [target, seconds] = [box.register(), box.register()];
      const [most, least, move] = [box.register(), box.register(), box.register()];
      const [{ code, starting, second }, input] = [pace(box), readTarget(box, target)];
      // PG5 counts its seconds from the first step of a move.
      const timer = box.finds(SERVICES) && box.memory("T");
      const isDue = timer ? [`STL ${timer}`, `LD ${timer}, 10`] : `STH ${second}`;
      const perUnit = SECONDS_PER_UNIT[box.adjust.unit - 1] ?? 1;
      const factor = box.adjust.unit === TENTHS ? 10 : 1;
      const step = [
        [
          `COPY ${box.online.time}, ${seconds}`,
          clamp(box, seconds, "K 1", box.number(Math.floor(MAX_INPUT / perUnit))),
        ],
        [`MUL ${seconds}, K ${perUnit}, ${seconds}`, `COPY ${box.online.change}, ${most}`],
        [clamp(box, most, "K 1", box.number(MAX_INPUT / factor)), factor > 1 && `MUL ${most}, K ${factor}, ${most}`],
        [`ADD ${most}, ${lag.rest}, ${most}`, `DIV ${most}, ${seconds}, ${most}, ${lag.rest}`],
        [`SUB K 0, ${most}, ${least}`, `SUB ${target}, ${lag.value}, ${move}`, clamp(box, move, least, most)],
        `ADD ${lag.value}, ${move}, ${lag.value}`,
      ];
      const moves = [compare(lag.value, "<>", target), `ANL ${starting}`, `OUT ${LED}`];
      const work = when(box, moves, when(box, isDue, step), `LD ${lag.rest}, 0`);
      return [
        [code, input.code, unlessLoading(box, work, `COPY ${input.start}, ${lag.value}`)],
        when(box, `STH ${starting}`, begin(lag, input.start)),
        [Value, box.outputs.out].map((copy) => `COPY ${lag.value}, ${copy}`),
      ];
    },
  }),
  deadBandWithDelay: defineFBox({
    ...FAMILY,
    macro: "_HEADEADDEL",
    version: 1,
    title: "Dead band with delays",
    face: "DeadDel",
    width: 8,
    cyclic: true,
    behaviour:
      "Holds its output. It takes the input when that has left the dead band and `minDelay` has passed since it last did, " +
      "and in any case after `maxDelay`. Setting `Fs0` makes it begin at `initial` again.",
    statics: { Fs0: "F", Rs0: "R", Rs1: "R", Rs2: "R", Rs3: "R" },
    adjust: {
      startOption: startsAtValue("INI"),
      initial: { ...parameter(0, 0, ANY, "The initial value"), name: "Rs0" },
      deadBand: { ...parameter(0, 10, ANY, "The distance that counts as no change"), name: "Rs1" },
      minDelay: { ...parameter(0, 10, ANY, "The shortest time between two changes, in 0.1 s"), name: "Rs2" },
      maxDelay: { ...parameter(0, 100, ANY, "The longest time between two changes, in 0.1 s"), name: "Rs3" },
    },
    generate({ inputs, outputs, online, statics: { Fs0 }, ...box }) {
      const [held, earliest, latest, distance] = [box.memory("R"), box.memory("T"), box.memory("T"), box.register()];
      const { code, starting } = pace(box);
      const isDue = [
        [`SUB ${inputs.in}, ${held}, ${distance}`, when(box, "ACC N", `SUB K 0, ${distance}, ${distance}`)],
        [compare(distance, ">", online.deadBand), `ANL ${earliest}`, `ORL ${latest}`],
      ];
      const take = (value: string): FBoxCode => [
        [`COPY ${value}, ${held}`, loadTimer(box, earliest, online.minDelay), loadTimer(box, latest, online.maxDelay)],
      ];
      const work = onButton(box, Fs0, take(online.initial), when(box, isDue, take(inputs.in)));
      return [
        [code, onReset(box), when(box, `STH ${starting}`, `COPY ${online.initial}, ${held}`, work)],
        `COPY ${held}, ${outputs.out}`,
      ];
    },
  }),
};
