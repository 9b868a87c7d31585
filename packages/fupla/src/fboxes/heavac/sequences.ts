import { defineFBox } from "../define.ts";
import { bound, clamp, compare, copyBit, loadTimer, setBit, when } from "../snippets.ts";
import { onReset, parameter, unlessLoading } from "./services.ts";

// Boxes that turn the signal of a controller into commands.

const FAMILY = { family: "heavregu", evidence: "compared", version: 5 } as const;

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
};
