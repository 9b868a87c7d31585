import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { compare, copyBit, type Tools, when } from "../snippets.ts";
import { BACNET, choice, inSuite, SETPOINTS, TENTHS, variable } from "./suite.ts";

type Point = readonly [x: string, y: string];

/** `target` = the value at `x` of the line through two points. The rise is worked out in floats and cut off. */
export function interpolate(box: Tools, x: string, [x1, y1]: Point, [x2, y2]: Point, target: string): FBoxCode {
  const [rise, run, distance] = [box.register(), box.register(), box.register()];
  const difference = (a: string, b: string, result: string): FBoxCode => [
    `SUB ${a}, ${b}, ${result}`,
    `IFP ${result}, 0`,
  ];
  return [
    difference(y2, y1, rise),
    difference(x2, x1, run),
    difference(x, x1, distance),
    `FDIV ${rise}, ${run}, ${rise}`,
    `FMUL ${rise}, ${distance}, ${rise}`,
    `FPI ${rise}, 0`,
    `ADD ${rise}, ${y1}, ${target}`,
  ];
}

export const DDC_SETPOINTS = {
  ddcBinary: defineFBox({
    ...SETPOINTS,
    macro: "_DDC_SPGENERAL21",
    title: "Setpoint, binary",
    width: 5,
    behaviour: "A bit that is adjusted on the page or online.",
    outputs: { out: "Val_B" },
    statics: { Value: "F" },
    adjust: { bacnet: BACNET, value: variable("Value", 0, "The output", choice(0, 1)) },
    generate: (box) => inSuite(box, copyBit(box.online.value, box.outputs.out)),
  }),
  ddcInteger: defineFBox({
    ...SETPOINTS,
    macro: "_DDC_SPGENERAL22",
    title: "Setpoint, integer",
    width: 5,
    behaviour: "A value that is adjusted on the page or online.",
    outputs: { out: "Val_I" },
    statics: { Value: "R" },
    adjust: { bacnet: BACNET, value: variable("Value", 210, "The output", TENTHS) },
    generate: (box) => inSuite(box, `COPY ${box.online.value}, ${box.outputs.out}`),
  }),
  ddcLine: defineFBox({
    ...SETPOINTS,
    macro: "_DDC_SPLINEAR21",
    title: "Line through two points",
    face: "Linear2",
    width: 10,
    behaviour:
      "`y1` below `x1`, else `y2` from `x2` up, and the line between the two points otherwise, cut off towards `y1`.",
    inputs: { x: "X_I" },
    outputs: { y: "Y_I" },
    statics: { X1: "R", Y1: "R", X2: "R", Y2: "R", Y: "R" },
    adjust: {
      bacnet: BACNET,
      x1: variable("X1", 260, "Where the line starts", TENTHS),
      y1: variable("Y1", 210, "The output there", TENTHS),
      x2: variable("X2", 340, "Where it ends", TENTHS),
      y2: variable("Y2", 280, "The output there", TENTHS),
    },
    generate(box) {
      const { x } = box.inputs;
      const { X1, Y1, X2, Y2, Y } = box.statics;
      const fromStart = when(box, compare(x, ">=", X2), `COPY ${Y2}, ${Y}`, interpolate(box, x, [X1, Y1], [X2, Y2], Y));
      return inSuite(box, when(box, compare(x, "<", X1), `COPY ${Y1}, ${Y}`, fromStart), `COPY ${Y}, ${box.outputs.y}`);
    },
  }),
};
