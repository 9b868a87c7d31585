import { defineFBox } from "../define.ts";
import { compare, copyBit } from "../snippets.ts";
import { ANALOGUE, BACNET, inSuite, TENTHS, variable } from "./suite.ts";

export const DDC_ANALOGUE = {
  ddcThreshold: defineFBox({
    ...ANALOGUE,
    macro: "_DDC_ANGENERAL26",
    title: "Analogue to binary",
    face: "A/D",
    width: 5,
    behaviour: "Goes high at `high` and above, and low at `low` and below.",
    inputs: { in: "A_I" },
    outputs: { out: "D_B" },
    statics: { Zustand: "F", GwOben: "R", GwUnten: "R" },
    adjust: {
      bacnet: BACNET,
      high: variable("GwOben", 1000, "The upper threshold", TENTHS),
      low: variable("GwUnten", 100, "The lower threshold", TENTHS),
    },
    generate: ({ inputs, outputs, online, statics: { Zustand }, ...box }) =>
      inSuite(
        box,
        [compare(inputs.in, ">=", online.high), `SET ${Zustand}`],
        [compare(inputs.in, "<", online.low), `RES ${Zustand}`],
        copyBit(Zustand, outputs.out),
      ),
  }),
};
