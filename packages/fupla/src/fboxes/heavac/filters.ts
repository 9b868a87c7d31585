import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxContext } from "../definition.ts";
import {
  bound,
  clamp,
  readElapsed,
  readMilliseconds,
  roundToInteger,
  setBit,
  type Tools,
  unknownOption,
  when,
} from "../snippets.ts";

const FAMILY = {
  family: "heavfilt",
  evidence: "interface",
  width: 7,
  inputs: { in: "_I" },
  outputs: { out: "_I" },
} as const;
const FOLLOWER_STATICS = { Value: "R", Fraction: "R", Last: "R", Runs: "F" } as const;
// Keeps the distance between input and output within 32 bits.
const MAX_INPUT = 1_000_000_000;
const STARTS = "After each start it begins at the input, which counts up to ±1000000000.";
const MS_PER_UNIT = [3_600_000, 60_000, 1000, 100];

interface Follower extends Tools, Pick<FBoxContext, "onStart"> {
  readonly inputs: { readonly in: string };
  readonly outputs: { readonly out: string };
  readonly statics: Readonly<Record<keyof typeof FOLLOWER_STATICS, string>>;
}

/**
 * Moves the output towards the input. `step` turns the distance into the move for the elapsed milliseconds, both
 * floats. The output is a whole number plus a fraction, because one float would swallow the small moves of a slow box.
 */
function follow(box: Follower, step: (distance: string, elapsed: string) => FBoxCode): FBoxCode {
  const { Value, Fraction, Last, Runs } = box.statics;
  const [target, now, elapsed, move, whole] = [
    box.register(),
    box.register(),
    box.register(),
    box.register(),
    box.register(),
  ];
  box.onStart(setBit(Runs, false));
  return [
    [`COPY ${box.inputs.in}, ${target}`, clamp(box, target, box.number(-MAX_INPUT), box.number(MAX_INPUT))],
    when(box, `STL ${Runs}`, [
      `SET ${Runs}`,
      `COPY ${target}, ${Value}`,
      `LD ${Fraction}, 0.0`,
      readMilliseconds(Last),
    ]),
    [readElapsed(box, Last, now, elapsed), `COPY ${now}, ${Last}`, `IFP ${elapsed}, 0`],
    [`SUB ${target}, ${Value}, ${move}`, `IFP ${move}, 0`, `FSUB ${move}, ${Fraction}, ${move}`],
    step(move, elapsed),
    [`FADD ${move}, ${Fraction}, ${move}`, `COPY ${move}, ${whole}`, roundToInteger(box, whole)],
    [`ADD ${Value}, ${whole}, ${Value}`, `IFP ${whole}, 0`, `FSUB ${move}, ${whole}, ${Fraction}`],
    `COPY ${Value}, ${box.outputs.out}`,
  ];
}

/** An online value as a float, and at least 1 so that it can divide. */
function positiveFloat(box: Tools, value: string, target: string, exponent = 0): FBoxCode {
  return [`COPY ${value}, ${target}`, bound(box, target, "<", "K 1"), `IFP ${target}, ${exponent}`];
}

export const HEAVAC_FILTERS = {
  adjustableLimit: defineFBox({
    ...FAMILY,
    macro: "_HEALIMIT",
    title: "Adjustable limit",
    face: "Limit",
    behaviour: "The input, held within the adjusted limits. Where the two cross, `max` wins.",
    statics: { Rs: "2R" },
    adjust: {
      min: { name: "Rs", index: 0, default: 0, format: "%1p", summary: "The lowest output" },
      max: { name: "Rs", index: 1, default: 1000, format: "%1p", summary: "The highest output" },
    },
    generate: ({ inputs, outputs: { out }, online, ...box }) => [
      `COPY ${inputs.in}, ${out}`,
      clamp(box, out, online.min, online.max),
    ],
  }),
  filter: defineFBox({
    ...FAMILY,
    macro: "_HEAT1",
    title: "First-order filter",
    face: "T1",
    width: 6,
    cyclic: true,
    behaviour: `Follows the input with a lag: 63 % of a step in one time constant. ${STARTS}`,
    inputs: { in: "X_I" },
    outputs: { out: "Y_I" },
    statics: { Rs: "8R", ...FOLLOWER_STATICS },
    adjust: {
      startOption: unknownOption("S", 1, 1, 3),
      timeConstant: {
        name: "Rs",
        index: 3,
        default: 100,
        min: 10,
        max: 1_000_000_000,
        format: "%1p",
        assumed: true,
        summary: "The time constant, in 0.1 s",
      },
    },
    generate(box) {
      const share = box.register();
      return follow(box, (distance, elapsed) => [
        positiveFloat(box, box.online.timeConstant, share, 2),
        [`FADD ${share}, ${elapsed}, ${share}`, `FDIV ${elapsed}, ${share}, ${share}`],
        `FMUL ${distance}, ${share}, ${distance}`,
      ]);
    },
  }),
  ramp: defineFBox({
    ...FAMILY,
    macro: "_HEARAMP",
    title: "Ramp",
    face: "Ramp",
    cyclic: true,
    behaviour: `Follows the input, by at most \`change\` in \`time\`, up or down. ${STARTS}`,
    statics: { Rs: "8R", ...FOLLOWER_STATICS },
    adjust: {
      startOption: unknownOption("op1", 1, 1, 3),
      unit: {
        name: "HMS",
        default: 3,
        min: 1,
        max: 4,
        format: "%s",
        assumed: true,
        summary: "The unit of `time`: 1 hours, 2 minutes, 3 seconds, 4 tenths",
      },
      time: {
        name: "Rs",
        index: 0,
        default: 1,
        min: 1,
        max: 1_000_000,
        assumed: true,
        summary: "The time for one `change`",
      },
      change: {
        name: "Rs",
        index: 1,
        default: 1000,
        min: 1,
        max: 1_000_000_000,
        format: "%1p",
        assumed: true,
        summary: "The largest change in `time`",
      },
    },
    generate(box) {
      const [up, down, factor] = [box.register(), box.register(), box.register()];
      return follow(box, (distance, elapsed) => [
        [`LD ${factor}, ${MS_PER_UNIT[box.adjust.unit - 1]}.0`, `FDIV ${elapsed}, ${factor}, ${up}`],
        [positiveFloat(box, box.online.time, factor), `FDIV ${up}, ${factor}, ${up}`],
        [positiveFloat(box, box.online.change, factor), `FMUL ${up}, ${factor}, ${up}`],
        [`LD ${down}, 0.0`, `FSUB ${down}, ${up}, ${down}`],
        clamp(box, distance, down, up, "FCMP"),
      ]);
    },
  }),
};
