import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxContext } from "../definition.ts";
import {
  bound,
  clamp,
  compare,
  readElapsed,
  readMilliseconds,
  roundToInteger,
  setBit,
  type Tools,
  toFloat,
  unknownOption,
  when,
} from "../snippets.ts";
import { controlInBand } from "./band-control.ts";
import { HMI, MILLION, onReset, parameter } from "./services.ts";

const CONTROLLER = {
  family: "heavregu",
  width: 6,
  inputs: { measured: "X_I", setpoint: "W_I", enable: "En_B" },
  outputs: { out: "Y_I" },
} as const;
const PARAMETERS = { Fs: "2F", Rs: "14R" } as const;
const MEMORY = { Output: "R", Integral: "R", Previous: "R", Last: "R", Runs: "F" } as const;
const MAX_INTERVAL_MS = 1_000_000;
const DISABLED = "While not enabled it gives `min`, and in manual mode the manual value.";

const PROPORTIONAL = {
  action: {
    name: "opA",
    default: 1,
    min: 1,
    max: 2,
    format: "%s",
    summary: "1 raises the output below the setpoint (heating), 2 above it (cooling)",
  },
  gain: parameter(3, 100, [1, 100_000], "The gain, in 0.01", "%2p"),
  min: parameter(5, 0, MILLION, "The lowest output"),
  max: parameter(6, 1000, MILLION, "The highest output"),
  manual: { name: "Fs", index: 0, default: 0, min: 0, max: 1, format: "%s", summary: "1 is manual, 0 automatic" },
  manualValue: parameter(13, 0, MILLION, "The output in manual mode"),
} as const;
const INTEGRAL = {
  integralTime: parameter(4, 9999, [1, 1_000_000], "The integral time, in 0.1 s"),
  samplingTime: parameter(7, 10, [0, 10_000], "The time between two calculations, in 0.1 s"),
} as const;

const Form = { Gain: 0, Band: 1 } as const;
const BAND_OPTIONS = {
  hmi: HMI,
  optionL: unknownOption("opL", 1, 1, 2),
  optionI: unknownOption("opI", 1, 1, 3),
  disabledValue: parameter(0, 0, MILLION, "The output while not enabled"),
  initial: parameter(1, 0, MILLION, "The output when it is enabled, and after a start"),
} as const;
const IN_BAND =
  "The output begins at `initial`, and each sample moves it by its whole range for a deviation of one band, plus as much again in each integral time. " +
  "The integral gives way at the limits. A change of the output below the dead band is held back, and an output below it is 0. " +
  "While not enabled it gives `disabledValue`. " +
  "In manual mode it gives the manual value, which otherwise follows the output, and goes on from there. " +
  "A deviation times the range of the output beyond 200000000 may set the Error flag.";

interface Proportional extends Tools {
  readonly inputs: Readonly<Record<keyof typeof CONTROLLER.inputs, string>>;
  readonly outputs: { readonly out: string };
  readonly adjust: { readonly action: number };
  readonly online: Readonly<Record<keyof typeof PROPORTIONAL, string>>;
}

interface Integrating extends Proportional, Pick<FBoxContext, "onStart"> {
  readonly statics: Readonly<Record<keyof typeof MEMORY, string>>;
  readonly online: Readonly<Record<keyof typeof PROPORTIONAL | keyof typeof INTEGRAL, string>>;
}

/** `target` = gain x (`reference` - measured value), with the sign of the action, as a float. */
function amplify(box: Proportional, reference: string, target: string): FBoxCode {
  const other = box.register();
  const [first, second] = box.adjust.action === 1 ? [target, other] : [other, target];
  return [
    [toFloat(reference, target), toFloat(box.inputs.measured, other), `FSUB ${first}, ${second}, ${target}`],
    [toFloat(box.online.gain, other, -2), `FMUL ${target}, ${other}, ${target}`],
  ];
}

function limitFloat(box: Proportional, value: string): FBoxCode {
  const [min, max] = [box.register(), box.register()];
  return [toFloat(box.online.min, min), toFloat(box.online.max, max), clamp(box, value, min, max, "FCMP")];
}

/** `sum` += `term` x `factor` / `divisor`. */
function addShare(box: Tools, sum: string, term: string, factor: string, divisor: string): FBoxCode {
  const share = box.register();
  return [`FDIV ${factor}, ${divisor}, ${share}`, `FMUL ${share}, ${term}, ${share}`, `FADD ${sum}, ${share}, ${sum}`];
}

/** Acts on the measured value alone, so that a new setpoint gives no kick. */
function differentiate(box: Integrating, derivativeTime: string, elapsed: string, sum: string): FBoxCode {
  const [change, time] = [box.register(), box.register()];
  return [
    amplify(box, box.statics.Previous, change),
    toFloat(derivativeTime, time, 2),
    addShare(box, sum, change, time, elapsed),
  ];
}

/** One calculation. `elapsed` is in ms, and 0 for the first. */
function calculate(box: Integrating, elapsed: string, derivativeTime: string | undefined): FBoxCode {
  const { Output, Integral, Previous } = box.statics;
  const [sum, time] = [box.register(), box.register()];
  const integrate = [toFloat(box.online.integralTime, time, 2), addShare(box, Integral, sum, elapsed, time)];
  return [
    amplify(box, box.inputs.setpoint, sum),
    when(box, compare(elapsed, ">", "K 0"), [
      [bound(box, elapsed, ">", box.number(MAX_INTERVAL_MS)), `IFP ${elapsed}, 0`],
      when(box, compare(box.online.integralTime, ">", "K 0"), integrate),
      derivativeTime !== undefined && differentiate(box, derivativeTime, elapsed, sum),
    ]),
    limitFloat(box, Integral),
    [`FADD ${sum}, ${Integral}, ${sum}`, limitFloat(box, sum), roundToInteger(box, sum)],
    [`COPY ${sum}, ${Output}`, `COPY ${box.inputs.measured}, ${Previous}`],
  ];
}

function control(box: Integrating, derivativeTime?: string): FBoxCode {
  const { Output, Integral, Last, Runs } = box.statics;
  const { manual, manualValue, min, samplingTime } = box.online;
  const [now, elapsed, tenths, rest] = [box.register(), box.register(), box.register(), box.register()];
  box.onStart([setBit(Runs, false), `LD ${Integral}, 0.0`]);
  const isDue = [
    readElapsed(box, Last, now, elapsed),
    `DIV ${elapsed}, K 100, ${tenths}, ${rest}`,
    compare(tenths, ">=", samplingTime),
  ];
  const begin = [readMilliseconds(now), `LD ${elapsed}, 0`, setBit(Runs, true)];
  const automatic = when(box, when(box, `STH ${Runs}`, isDue, begin), [
    `COPY ${now}, ${Last}`,
    calculate(box, elapsed, derivativeTime),
  ]);
  const idle = when(
    box,
    [setBit(Runs, false), `STH ${manual}`],
    [`COPY ${manualValue}, ${Output}`, toFloat(manualValue, Integral)],
    [`COPY ${min}, ${Output}`, `LD ${Integral}, 0.0`],
  );
  return [
    when(box, [`STH ${box.inputs.enable}`, `ANL ${manual}`], automatic, idle),
    `COPY ${Output}, ${box.outputs.out}`,
  ];
}

export const HEAVAC_CONTROLLERS = {
  pController: defineFBox({
    ...CONTROLLER,
    macro: "_SDK_P",
    title: "P controller",
    face: "P",
    behaviour: `The offset plus gain times deviation, within the limits. ${DISABLED}`,
    statics: PARAMETERS,
    adjust: { ...PROPORTIONAL, offset: parameter(2, 0, MILLION, "The output without a deviation") },
    generate(box) {
      const { inputs, online } = box;
      const { out } = box.outputs;
      const offset = box.register();
      const automatic = [
        [amplify(box, inputs.setpoint, out), toFloat(online.offset, offset), `FADD ${out}, ${offset}, ${out}`],
        [limitFloat(box, out), roundToInteger(box, out)],
      ];
      return when(
        box,
        `STH ${online.manual}`,
        `COPY ${online.manualValue}, ${out}`,
        when(box, `STH ${inputs.enable}`, automatic, `COPY ${online.min}, ${out}`),
      );
    },
  }),
  piController: defineFBox({
    ...CONTROLLER,
    macro: "_HEAPI3",
    version: 5,
    evidence: "compared",
    title: "PI controller",
    face: "PI",
    cyclic: true,
    behaviour:
      `Form 1 is PG5's. ${IN_BAND} ` +
      "Form 0 is ours, and that of pages made in code unless they say otherwise: gain times deviation, plus as much again in each integral time. " +
      `The integral and the output stay within the limits. ${DISABLED} The integral starts from 0, or from the manual value.`,
    statics: { ...PARAMETERS, LED: "F", ...MEMORY },
    adjust: {
      form: {
        name: "opP",
        default: Form.Gain,
        min: 0,
        max: 2,
        format: "%s",
        summary: "0 is our form with a gain, 1 PG5's with a proportional band",
      },
      ...BAND_OPTIONS,
      ...PROPORTIONAL,
      ...INTEGRAL,
      correction: parameter(2, 0, MILLION, "In form 1, added to the measured value"),
      gain: { ...PROPORTIONAL.gain, summary: "The gain, in 0.01. In form 1 the band, in tenths of the input's unit" },
      samplingTime: {
        ...INTEGRAL.samplingTime,
        summary: "The time between two calculations, in 0.1 s. In form 1 the smallest change of the output",
      },
    },
    generate(box) {
      if (box.adjust.form === Form.Gain) return [onReset(box), control(box)];
      if (box.adjust.form !== Form.Band)
        box.warn("the meaning of form (opP) = 2 in PG5 is not established; 1 is used instead");
      const { gain: band, integralTime, correction } = box.online;
      const settings = { cools: box.adjust.action === 2, band, bandScale: 10, integralTime, correction };
      return controlInBand(box, { ...box.inputs, ...box.outputs, ...settings, statics: box.statics });
    },
  }),
  pPiController: defineFBox({
    ...CONTROLLER,
    macro: "_HEAPPI2",
    version: 6,
    evidence: "compared",
    title: "P-PI controller",
    face: "P-PI",
    width: 7,
    cyclic: true,
    behaviour: `A PI controller that integrates only near the setpoint. ${IN_BAND} \`auxiliary\` has no effect with the established options.`,
    inputs: { measured: "X_I", setpoint: "W_I", auxiliary: "A_I", enable: "En_B" },
    statics: PARAMETERS,
    adjust: {
      ...BAND_OPTIONS,
      optionP: unknownOption("opP", 1, 1, 2),
      optionX: unknownOption("opX", 0, 0, 5),
      action: PROPORTIONAL.action,
      initial: { ...BAND_OPTIONS.initial, default: 500 },
      band: parameter(2, 100, [1, 10_000], "The proportional band"),
      integralTime: parameter(3, 1000, [0, 1_000_000], "The integral time, in 0.1 s; 0 is none"),
      integralRange: parameter(4, 200, [0, 1_000_000], "The largest deviation that is integrated"),
      min: PROPORTIONAL.min,
      max: PROPORTIONAL.max,
      deadBand: parameter(7, 10, [0, 10_000], "The smallest change of the output"),
      manual: PROPORTIONAL.manual,
      manualValue: PROPORTIONAL.manualValue,
    },
    generate({ inputs, outputs, statics, online: { band, integralTime, integralRange }, ...box }) {
      const settings = { cools: box.adjust.action === 2, band, bandScale: 1, integralTime, integralRange };
      return controlInBand(box, { ...inputs, ...outputs, ...settings, statics });
    },
  }),
  pidController: defineFBox({
    ...CONTROLLER,
    macro: "_SDK_PID",
    title: "PID controller",
    face: "PID",
    cyclic: true,
    behaviour:
      "The PI controller, less gain times derivative time times the rate at which the measured value closes the deviation.",
    statics: { ...PARAMETERS, ...MEMORY },
    adjust: {
      ...PROPORTIONAL,
      ...INTEGRAL,
      samplingTime: { ...INTEGRAL.samplingTime, min: 1 },
      derivativeTime: parameter(8, 0, [0, 36_000], "The derivative time, in 0.1 s"),
    },
    generate: (box) => control(box, box.online.derivativeTime),
  }),
};
