import { defineFBox } from "../define.ts";
import { bound, clamp, compare, copyBit, setBit, unknownOption, when } from "../snippets.ts";
import { isBeyond } from "./band-control.ts";
import { guessedOption, HMI, MILLION, onButton, onReset, parameter, UNCOMPARED } from "./services.ts";

// Controllers without an integral. Their parameters are read like those of the PI controllers.

const FAMILY = {
  family: "heavregu",
  evidence: "interface",
  guessed: true,
  width: 6,
  inputs: { measured: "X_I", setpoint: "W_I", enable: "En_B" },
} as const;
const HEATS = 1;

export const HEAVAC_SIMPLE_CONTROLLERS = {
  bandController: defineFBox({
    ...FAMILY,
    macro: "_HEAPP2",
    title: "P controller with a band",
    face: "P",
    behaviour:
      "The offset, moved by the whole range of the output for a deviation of one band, within the limits. " +
      `While not enabled it gives \`disabledValue\`, and in manual mode the manual value, which otherwise follows the output. ${UNCOMPARED}`,
    outputs: { out: "Y_I" },
    statics: { Fs: "2F", Rs: "10R" },
    adjust: {
      hmi: HMI,
      action: guessedOption("opA", HEATS, [1, 2], "1 raises the output below the setpoint, 2 above it"),
      optionL: unknownOption("opL", 1, 1, 2),
      optionP: unknownOption("opP", 1, 1, 2),
      disabledValue: parameter(0, 0, MILLION, "The output while not enabled"),
      offset: parameter(1, 500, MILLION, "The output without a deviation"),
      band: parameter(2, 100, [1, 10_000], "The proportional band"),
      min: parameter(3, 0, MILLION, "The lowest output"),
      max: parameter(4, 1000, MILLION, "The highest output"),
      deadBand: parameter(5, 10, [0, 10_000], "The smallest change of the output"),
      manual: { name: "Fs", index: 0, default: 0, min: 0, max: 1, format: "%s", summary: "1 is manual, 0 automatic" },
      manualValue: parameter(9, 0, MILLION, "The output in manual mode"),
    },
    generate({ inputs: { measured, setpoint, enable }, outputs, online, ...box }) {
      const { manual, manualValue: held, min, max } = online;
      const [sum, term] = [box.register(), box.register()];
      const [first, second] = box.adjust.action === HEATS ? [setpoint, measured] : [measured, setpoint];
      const automatic = [
        [`SUB ${first}, ${second}, ${sum}`, `SUB ${max}, ${min}, ${term}`, `MUL ${sum}, ${term}, ${sum}`],
        [`COPY ${online.band}, ${term}`, bound(box, term, "<", "K 1"), `DIV ${sum}, ${term}, ${sum}, ${term}`],
        [`ADD ${sum}, ${online.offset}, ${sum}`, clamp(box, sum, min, max), `SUB ${sum}, ${held}, ${term}`],
        when(box, isBeyond(box, term, ">=", online.deadBand), `COPY ${sum}, ${held}`),
      ];
      return [
        [onReset(box), onButton(box, `${manual}+1`, `COM ${manual}`)],
        when(box, `STL ${manual}`, when(box, `STH ${enable}`, automatic, `COPY ${online.disabledValue}, ${held}`)),
        `COPY ${held}, ${outputs.out}`,
      ];
    },
  }),
  twoPointController: defineFBox({
    ...FAMILY,
    macro: "_HEAREG1B",
    title: "Two-point controller",
    face: "Reg2",
    behaviour:
      "For heating, goes high when the measured value falls to the setpoint plus `lower`, and low when it reaches the setpoint plus `upper`. " +
      `Cooling is the other way round. It is low while not enabled, and begins low after a start. ${UNCOMPARED}`,
    outputs: { out: "Y_B" },
    statics: { Fs: "4F", Rs: "3R" },
    adjust: {
      hmi: HMI,
      action: guessedOption("op1", HEATS, [1, 2], "1 heats, 2 cools"),
      option2: unknownOption("op2", 1, 1, 3),
      option3: unknownOption("op3", 1, 1, 2),
      lower: parameter(0, -100, MILLION, "The lower switching point, from the setpoint"),
      upper: parameter(1, 100, MILLION, "The upper switching point, from the setpoint"),
    },
    generate({ inputs, outputs, online, statics: { Fs: isOn }, ...box }) {
      const deviation = box.register();
      const [atLower, atUpper] = box.adjust.action === HEATS ? ["SET", "RES"] : ["RES", "SET"];
      box.onStart(setBit(isOn, false));
      return [
        [onReset(box), `SUB ${inputs.measured}, ${inputs.setpoint}, ${deviation}`],
        [compare(deviation, "<=", online.lower), `${atLower} ${isOn}`],
        [compare(deviation, ">=", online.upper), `${atUpper} ${isOn}`],
        [`STL ${inputs.enable}`, `RES ${isOn}`, copyBit(isOn, outputs.out)],
      ];
    },
  }),
};
