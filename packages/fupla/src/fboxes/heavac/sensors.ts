import { defineFBox } from "../define.ts";
import type { FBoxAdjust } from "../definition.ts";
import { callSimulation } from "../simulation.ts";
import { compare, when } from "../snippets.ts";
import { perChannel } from "../standard/analogue.ts";
import { guessedOption, onReset, parameter, UNCOMPARED } from "./services.ts";

const GROUPS = [1, 2, 3, 4] as const;
const CHANNELS = [0, 1, 2, 3, 4, 5, 6, 7] as const;

export const HEAVAC_SENSORS = {
  temperaturesW22: defineFBox({
    family: "heavanlg",
    evidence: "interface",
    simulationOnly: true,
    macro: "_HEAD2W2PE",
    version: 5,
    title: "PCD2.W22 temperatures",
    face: "PCD2.W22+",
    width: 12,
    stretch: { min: 1, max: 8 },
    behaviour:
      "Each channel in 0.1 °C, plus the offset of its group. A channel outside its range gives its fallback value, " +
      `sets its bit in \`faults\` and makes \`error\` high. Sensor type, range and filter of the page are not used. ${UNCOMPARED}`,
    outputs: { channel: "i_NI", error: "Err_B", faults: "Err_I" },
    constants: { base: { notation: "_Bio", accepts: ["I", "O"] } },
    statics: { Re: "8R" },
    adjust: {
      ...perChannel("last", GROUPS, (n) =>
        guessedOption(`gr${n}`, n === 1 ? 7 : -1, [-1, 7], "The last channel of the group; -1 is none"),
      ),
      ...perChannel(
        "offset",
        GROUPS,
        (n): FBoxAdjust => ({
          name: `of${n}`,
          default: 0,
          min: -100,
          max: 100,
          format: "%1p",
          summary: "Added to the channels of the group",
        }),
      ),
      ...perChannel("fallback", CHANNELS, (n) => ({
        ...parameter(n, 200, [-500, 1500], "The value after a fault"),
        name: "Re",
      })),
    },
    ignoredAdjust: [/^(os|fi|pn|ra)\d$/],
    generate({ outputs, constants: { base }, statics, ...box }) {
      const [faults, value, bit] = [box.register(), box.register(), box.register()];
      const offsetOf = (channel: number): number => {
        const group = GROUPS.find((n) => channel <= box.adjust[`last${n}`]);
        return group === undefined ? 0 : box.adjust[`offset${group}`];
      };
      return [
        [onReset(box), callSimulation("readFaults", base.operand, `K ${outputs.channel.length}`, faults)],
        outputs.channel.map((out, n) => [
          [
            callSimulation("readScaled", base.operand, `K ${n}`, "K 10", value),
            `ADD ${value}, ${box.number(offsetOf(n))}, ${value}`,
          ],
          when(
            box,
            [`LD ${bit}, ${2 ** n}`, `AND ${faults}, ${bit}, ${bit}`, compare(bit, ">", "K 0")],
            `COPY ${statics.Re}+${n}, ${value}`,
          ),
          `COPY ${value}, ${out}`,
        ]),
        [compare(faults, ">", "K 0"), `OUT ${outputs.error}`, `COPY ${faults}, ${outputs.faults}`],
      ];
    },
  }),
};
