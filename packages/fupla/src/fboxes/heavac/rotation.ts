import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { compare, INT_MAX, risingEdge, type Tools, unknownOption, when } from "../snippets.ts";
import { onButton, UNCOMPARED } from "./services.ts";

/** One of the pumps or boilers. */
interface Unit {
  readonly enable: string;
  readonly hours: string;
  /** 0 while it rests, and else the number of its start among all starts. */
  readonly turn: string;
}

/** Of the units that pass `test`, gives the one with the lowest `key` the new turn. The first of equals wins. */
function changeLowest(
  box: Tools,
  units: readonly Unit[],
  test: (unit: Unit) => FBoxCode,
  key: keyof Unit,
  turn: string,
): FBoxCode {
  const [lowest, chosen] = [box.register(), box.register()];
  return [
    [`LD ${lowest}, ${INT_MAX}`, `LD ${chosen}, -1`],
    units.map((unit, n) =>
      when(box, when(box, test(unit), compare(unit[key], "<", lowest)), [
        `COPY ${unit[key]}, ${lowest}`,
        `LD ${chosen}, ${n}`,
      ]),
    ),
    units.map((unit, n) => when(box, compare(chosen, "=", `K ${n}`), `COPY ${turn}, ${unit.turn}`)),
  ];
}

const runs = ({ turn }: Unit): FBoxCode => compare(turn, ">", "K 0");
const isSpare = ({ turn, enable }: Unit): FBoxCode => [compare(turn, "=", "K 0"), `ANH ${enable}`];

export const HEAVAC_ROTATION = {
  unitRotation: defineFBox({
    family: "heavac",
    evidence: "interface",
    guessed: true,
    macro: "_HEACDX82",
    version: 5,
    title: "Rotation of units",
    face: "CdX FIFO",
    width: 10,
    cyclic: true,
    stretch: { min: 2, max: 8 },
    behaviour:
      "Runs `wanted` of the enabled units, changing one in each cycle. It starts the one with the lowest `hours`, and stops the one that has run longest. " +
      `A rise of \`exchange\` or setting \`Fs\` starts a spare one, so that the oldest stops. \`error\` is high while too few are enabled. ${UNCOMPARED}`,
    inputs: { wanted: "NbE_I", enable: "En_NB", hours: "Ct_NI", exchange: "X_EB" },
    outputs: { error: "Err_B", run: "C_NB" },
    statics: { Fs: "F" },
    adjust: { type: unknownOption("Typ", 0, 0, 1) },
    generate({ inputs: { wanted, enable, hours, exchange }, outputs, statics: { Fs }, ...box }) {
      const [turns, starts] = [box.memory("R", enable.length), box.memory("R")];
      const units = enable.map((flag, n) => ({ enable: flag, hours: hours[n] ?? "", turn: `${turns}+${n}` }));
      const [total, none] = [box.register(), box.register()];
      const count = (test: (unit: Unit) => FBoxCode): FBoxCode => [
        `LD ${total}, 0`,
        units.map((unit) => when(box, test(unit), `INC ${total}`)),
      ];
      const start = [`ADD ${starts}, K 1, ${starts}`, changeLowest(box, units, isSpare, "hours", starts)];
      return [
        [`LD ${none}, 0`, units.map((unit) => when(box, `STL ${unit.enable}`, `LD ${unit.turn}, 0`))],
        [count((unit) => `STH ${unit.enable}`), compare(total, "<", wanted), `OUT ${outputs.error}`],
        [risingEdge(exchange, box.memory("F")), `SET ${Fs}`, count(runs)],
        [
          compare(total, "<", wanted),
          `SET ${Fs}`,
          onButton(box, Fs, when(box, [count(isSpare), compare(total, ">", "K 0")], start)),
        ],
        when(box, [count(runs), compare(total, ">", wanted)], changeLowest(box, units, runs, "turn", none)),
        units.map((unit, n) => [runs(unit), `OUT ${outputs.run[n]}`]),
      ];
    },
  }),
};
