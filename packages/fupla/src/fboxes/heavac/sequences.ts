import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode } from "../definition.ts";
import { bound, clamp, compare, copyBit, loadTimer, setBit, when } from "../snippets.ts";
import { onReset, parameter, UNCOMPARED, unlessLoading } from "./services.ts";

// Boxes that turn the signal of a controller into commands.

const FAMILY = { family: "heavregu", evidence: "compared", version: 5 } as const;

const STAGES = { ...FAMILY, evidence: "interface", guessed: true } as const;
const threshold = (n: number): FBoxAdjust =>
  parameter(n, 200 * (n + 1), [-10_000, 10_000], `The threshold of stage ${n}`);

export const HEAVAC_SEQUENCES = {
  mixedAirSequence: defineFBox({
    ...FAMILY,
    macro: "_HEASEQM",
    title: "Sequence for mixed air",
    face: "Seq-M",
    width: 8,
    behaviour:
      "As the signal goes from 0 to 1000, `out` goes from `min` to `max` if it is colder outside than inside, and else from `max` to `min`. " +
      "It is `min` while the two temperatures are within half of `deadBand`, and keeps its value up to all of it. " +
      "`inverse` is 1000 less `out`, and `margin` the difference of the two in 0.1 % of `fullMargin`, up to 1000.",
    inputs: { signal: "Ys_I", inside: "Ti_I", outside: "To_I" },
    outputs: { out: "Y_I", inverse: "/Y_I", margin: "Mr_I" },
    statics: { Fs: "4F", Rs: "6R" },
    adjust: {
      min: parameter(0, 100, [0, 10_000], "The lowest output"),
      max: parameter(1, 1000, [0, 10_000], "The highest output"),
      deadBand: parameter(2, 10, [0, 1000], "The difference of the temperatures from which it acts"),
      fullMargin: parameter(3, 100, [10, 1000], "The difference for a `margin` of 1000"),
    },
    generate({ inputs, outputs, online: { min, max, deadBand, fullMargin }, statics: { Fs: isInverted, Rs }, ...box }) {
      const [distance, share, term, held] = [box.register(), box.register(), box.register(), `${Rs}+4`];
      const position = [
        [`COPY ${inputs.signal}, ${share}`, clamp(box, share, "K 0", "K 1000")],
        when(box, `STH ${isInverted}`, `SUB K 1000, ${share}, ${share}`),
        [`SUB ${max}, ${min}, ${term}`, `MUL ${share}, ${term}, ${share}`, `DIV ${share}, K 1000, ${share}, ${term}`],
        `ADD ${share}, ${min}, ${held}`,
      ];
      box.onStart(`LD ${held}, 0`);
      const isClose = [`DIV ${deadBand}, K 2, ${share}, ${term}`, compare(distance, "<=", share)];
      return [
        [onReset(box), `SUB ${inputs.outside}, ${inputs.inside}, ${distance}`],
        when(box, ["ACC P", `OUT ${isInverted}`, "ACC C"], `SUB K 0, ${distance}, ${distance}`),
        when(box, compare(distance, ">", deadBand), position, when(box, isClose, `COPY ${min}, ${held}`)),
        [`COPY ${held}, ${outputs.out}`, `SUB K 1000, ${held}, ${outputs.inverse}`],
        [bound(box, distance, ">", fullMargin), `MUL ${distance}, K 1000, ${distance}`],
        `DIV ${distance}, ${fullMargin}, ${outputs.margin}, ${term}`,
      ];
    },
  }),
  pulseModulator: defineFBox({
    ...FAMILY,
    macro: "_HEAPM12",
    title: "Pulse modulator",
    face: "PM",
    width: 6,
    cyclic: true,
    behaviour:
      "Decides once in each period whether the output is high for all of it. " +
      "The share of high periods is the place of the input between `min` and `max`, and they are spread evenly.",
    inputs: { in: "_I" },
    outputs: { out: "_B" },
    statics: { Fs: "2F", Rs: "8R", Ts: "T" },
    adjust: {
      period: parameter(1, 10, [1, 1000], "The period, in 0.1 s"),
      min: parameter(2, 0, [-2_000_000, 2_000_000], "The input for always low"),
      max: parameter(3, 1000, [-2_000_000, 2_000_000], "The input for always high"),
    },
    generate({ inputs, outputs, online: { period, min, max }, statics: { Fs: isOn, Rs: owed, Ts }, ...box }) {
      const value = box.register();
      box.onStart([`LD ${owed}, -1`, setBit(isOn, false)]);
      const decide = [
        [loadTimer(box, Ts, period), `COPY ${inputs.in}, ${value}`, clamp(box, value, min, max)],
        when(box, `STH ${isOn}`, `SUB ${value}, ${max}, ${value}`, `SUB ${value}, ${min}, ${value}`),
        [`ADD ${owed}, ${value}, ${owed}`, compare(owed, ">=", "K 0"), `OUT ${isOn}`],
      ];
      return [unlessLoading(box, when(box, `STL ${Ts}`, decide)), copyBit(isOn, outputs.out)];
    },
  }),
  stageSequence: defineFBox({
    ...STAGES,
    macro: "_HEASEQ4L",
    title: "Sequence of stages",
    face: "Seq-L",
    width: 7,
    stretch: { min: 1, max: 4 },
    behaviour: `Each stage goes on when the signal reaches its threshold, and off when it falls more than \`hysteresis\` below that. ${UNCOMPARED}`,
    inputs: { signal: "Ys_I" },
    outputs: { stage: "Y_NB" },
    statics: { Rs: "6R" },
    adjust: {
      threshold0: threshold(0),
      threshold1: threshold(1),
      threshold2: threshold(2),
      threshold3: threshold(3),
      hysteresis: parameter(4, 50, [0, 1000], "How far below its threshold a stage goes off"),
    },
    generate({ inputs: { signal }, outputs, online, statics: { Rs }, ...box }) {
      const [states, lower] = [box.memory("F", outputs.stage.length), box.register()];
      return [
        onReset(box),
        outputs.stage.map((out, n) => [
          [compare(signal, ">=", `${Rs}+${n}`), `SET ${states}+${n}`, `SUB ${Rs}+${n}, ${online.hysteresis}, ${lower}`],
          [compare(signal, "<", lower), `RES ${states}+${n}`, copyBit(`${states}+${n}`, out)],
        ]),
      ];
    },
  }),
  stepSequence: defineFBox({
    ...STAGES,
    macro: "_HEASTP",
    title: "Steps with a continuous stage",
    face: "Step",
    width: 8,
    stretch: { min: 1, max: 8 },
    behaviour:
      "Divides `range` into equal parts, one for each step and one for the continuous stage. A step goes on for each whole part in the signal, " +
      `and off \`hysteresis\` below that. \`continuous\` makes up the rest, from 0 to \`range\` within one part. ${UNCOMPARED}`,
    inputs: { signal: "Y_I" },
    outputs: { continuous: "Yc_I", step: "S_NB" },
    statics: { Rs: "4R" },
    adjust: {
      range: parameter(0, 1000, [1, 10_000_000], "The signal for full power"),
      hysteresis: parameter(1, 20, [0, 10_000], "How far below its threshold a step goes off"),
    },
    generate({ inputs, outputs, online: { range, hysteresis }, statics: { Rs }, ...box }) {
      const [continuous, steps, parts] = [`${Rs}+2`, `${Rs}+3`, `K ${outputs.step.length + 1}`];
      const [signal, least, most, rest] = [box.register(), box.register(), box.register(), box.register()];
      const wholeParts = (target: string): FBoxCode => [
        [`MUL ${target}, ${parts}, ${target}`, `DIV ${target}, ${range}, ${target}, ${rest}`],
        bound(box, target, ">", `K ${outputs.step.length}`),
      ];
      return [
        [onReset(box), `COPY ${inputs.signal}, ${signal}`, clamp(box, signal, "K 0", range)],
        [`COPY ${signal}, ${least}`, wholeParts(least), `ADD ${signal}, ${hysteresis}, ${most}`, wholeParts(most)],
        [clamp(box, steps, least, most), `MUL ${signal}, ${parts}, ${signal}`, `MUL ${steps}, ${range}, ${rest}`],
        [
          `SUB ${signal}, ${rest}, ${continuous}`,
          bound(box, continuous, "<", "K 0"),
          `COPY ${continuous}, ${outputs.continuous}`,
        ],
        outputs.step.map((out, n) => [compare(steps, ">", `K ${n}`), `OUT ${out}`]),
      ];
    },
  }),
};
