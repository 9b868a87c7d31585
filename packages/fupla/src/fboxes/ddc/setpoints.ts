import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode } from "../definition.ts";
import { compare, copyBit, type Tools, when } from "../snippets.ts";
import { BACNET, choice, DESCRIPTIONS, FAMILY, inSuite, TENTHS, variable, variables } from "./suite.ts";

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

/** `target` = the value at `x` of the lines that join the points, and level outside them. */
function followCurve(box: Tools, x: string, first: Point, others: readonly Point[], target: string): FBoxCode {
  const from = (start: Point, [end, ...rest]: readonly Point[]): FBoxCode =>
    end === undefined
      ? `COPY ${start[1]}, ${target}`
      : when(box, compare(x, "<", end[0]), interpolate(box, x, start, end, target), from(end, rest));
  return when(box, compare(x, "<", first[0]), `COPY ${first[1]}, ${target}`, from(first, others));
}

const pointX = (name: string, value: number): FBoxAdjust => variable(name, value, "The input at a point", TENTHS);
const pointY = (name: string, value: number): FBoxAdjust => variable(name, value, "The output there", TENTHS);
const CURVE = { ...FAMILY.setpoints, width: 10, inputs: { x: "X_I" }, outputs: { y: "Y_I" } } as const;

export const DDC_SETPOINTS = {
  ddcBinary: defineFBox({
    ...FAMILY.setpoints,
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
    ...FAMILY.setpoints,
    macro: "_DDC_SPGENERAL22",
    title: "Setpoint, integer",
    width: 5,
    behaviour: "A value that is adjusted on the page or online.",
    outputs: { out: "Val_I" },
    statics: { Value: "R" },
    adjust: { bacnet: BACNET, value: variable("Value", 210, "The output", TENTHS) },
    generate: (box) => inSuite(box, `COPY ${box.online.value}, ${box.outputs.out}`),
  }),
  ddcInteger25: defineFBox({
    ...FAMILY.setpoints25,
    macro: "_DDC_SPINT250",
    title: "Setpoint, integer (2.5)",
    width: 5,
    behaviour:
      "A value that is adjusted on the page or online, and shown in the variable `Output`. The priorities are for BACnet: the box ignores them.",
    outputs: { out: "Val_I" },
    statics: { Value: "R", Output: "R", O1P8En: "F", O1P8Val: "R", O1P16En: "F" },
    adjust: {
      bacnet: BACNET,
      value: variable("Value", 0, "The output", TENTHS),
      priority8: variable("O1P8En", 0, "For BACnet", choice(0, 1)),
      priority8Value: variable("O1P8Val", 0, "For BACnet", TENTHS),
      priority16: variable("O1P16En", 1, "For BACnet", choice(0, 1)),
    },
    ignoredAdjust: DESCRIPTIONS,
    generate: ({ outputs, statics: { Value, Output }, ...box }) =>
      inSuite(box, `COPY ${Value}, ${Output}`, `COPY ${Value}, ${outputs.out}`),
  }),
  ddcLine: defineFBox({
    ...CURVE,
    macro: "_DDC_SPLINEAR21",
    title: "Line through two points",
    face: "Linear2",
    behaviour: "`y1` below `x1`, else the line between the two points below `x2`, cut off towards `y1`, and else `y2`.",
    statics: variables("R", ["X1", "Y1", "X2", "Y2", "Y"]),
    adjust: {
      bacnet: BACNET,
      x1: pointX("X1", 260),
      y1: pointY("Y1", 210),
      x2: pointX("X2", 340),
      y2: pointY("Y2", 280),
    },
    generate: ({ inputs, outputs, statics: { X1, Y1, X2, Y2, Y }, ...box }) =>
      inSuite(box, followCurve(box, inputs.x, [X1, Y1], [[X2, Y2]], Y), `COPY ${Y}, ${outputs.y}`),
  }),
  ddcCurve: defineFBox({
    ...CURVE,
    macro: "_DDC_SPLINEAR22",
    title: "Curve through four points",
    face: "Linear 4",
    behaviour: "As `ddcLine`, with the first line whose end lies above `x`.",
    statics: variables("R", ["X1", "X2", "X3", "X4", "Y1", "Y2", "Y3", "Y4", "Y"]),
    adjust: {
      bacnet: BACNET,
      x1: pointX("X1", 0),
      y1: pointY("Y1", 0),
      x2: pointX("X2", 50),
      y2: pointY("Y2", 250),
      x3: pointX("X3", 100),
      y3: pointY("Y3", 500),
      x4: pointX("X4", 200),
      y4: pointY("Y4", 750),
    },
    generate({ inputs, outputs, statics, ...box }) {
      const point = (n: 1 | 2 | 3 | 4): Point => [statics[`X${n}`], statics[`Y${n}`]];
      const curve = followCurve(box, inputs.x, point(1), [point(2), point(3), point(4)], statics.Y);
      return inSuite(box, curve, `COPY ${statics.Y}, ${outputs.y}`);
    },
  }),
};
