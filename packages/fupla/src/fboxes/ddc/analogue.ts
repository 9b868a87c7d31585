import { listAlarms } from "../alarming/numbering.ts";
import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxContext } from "../definition.ts";
import { bound, compare, copyBit, loadTimer, setBit, type Tools, toFloat, when } from "../snippets.ts";
import { alarmNumber, readSupply, SUPPLIED, supply } from "./contacts.ts";
import { convertTenBits, convertTwelveBits } from "./nickel.ts";
import { interpolate } from "./setpoints.ts";
import { atReset, BACNET, choice, DESCRIPTIONS, FAMILY, inSuite, TENTHS, variable, variables } from "./suite.ts";

const CONVERSION = { tenBits: 0, twelveBits: 1, none: 2 } as const;
const TICKS_PER_SECOND = 10;

const SENSOR_STATICS = {
  ...variables("F", ["SmGwHi", "SmGwLo"]),
  ...variables("R", ["Messwert", "Korrekt", "FiltZeit", "FiltFakt", "MessY1", "MessY2", "RohX1", "RohX2"]),
  ...variables("R", ["GwHi", "GwLo", "SpgGrp", "MessTyp", "Average", "Filtered", "Seeded"]),
  Pause: "T",
} as const;

const SENSOR = {
  ...SUPPLIED,
  face: "Analog",
  width: 9,
  cyclic: true,
  inputs: { in: "In_I" },
  outputs: { value: "Iw_I", tooHigh: "GwO_B", tooLow: "GwU_B" },
  ignoredAdjust: DESCRIPTIONS,
} as const;

const MEASURING = {
  bacnet: BACNET,
  correction: variable("Korrekt", 0, "Added to the value", { ...TENTHS, min: -1000, max: 1000 }),
  interval: variable("FiltZeit", 10, "The ticks between two samples", { ...TENTHS, min: 0, max: 600 }),
  smoothing: variable("FiltFakt", 10, "A sample moves the average by this fraction of the way", { min: 1, max: 200 }),
  raw1: variable("RohX1", 0, "The input at a point of the line"),
  value1: variable("MessY1", 0, "The value there", TENTHS),
  raw2: variable("RohX2", 4095, "The input at another point"),
  value2: variable("MessY2", 1000, "The value there", TENTHS),
};

interface Sensor extends Tools, Pick<FBoxContext, "share"> {
  readonly inputs: { readonly in: string };
  readonly statics: Readonly<Record<keyof typeof SENSOR_STATICS, string>>;
}

/** Keeps a moving average of the input, from `seed` on. `Filtered` is that plus 0.001, cut off. */
function smooth(box: Sensor, seed: number): FBoxCode {
  const { Average, Filtered, Seeded, Pause, FiltZeit, FiltFakt } = box.statics;
  const [term, sum] = [box.register(), box.register()];
  return [
    when(box, compare(Seeded, "=", "K 0"), [`LD ${Seeded}, 1`, `LD ${Average}, ${seed}.0`]),
    when(box, `STL ${Pause}`, [
      [loadTimer(box, Pause, FiltZeit), bound(box, FiltFakt, "<", "K 1")],
      [`SUB ${FiltFakt}, K 1, ${term}`, `IFP ${term}, 0`, `FMUL ${term}, ${Average}, ${sum}`],
      [toFloat(box.inputs.in, term), `FADD ${sum}, ${term}, ${sum}`],
      [toFloat(FiltFakt, term), `FDIV ${sum}, ${term}, ${Average}`],
      [`LD ${term}, 0.001`, `FADD ${Average}, ${term}, ${Filtered}`, `FPI ${Filtered}, 0`],
    ]),
  ];
}

/** Converts and corrects `Filtered` into `Messwert`. */
function measure(box: Sensor, hasCurves: boolean): FBoxCode {
  const { Filtered, MessTyp, Messwert, Korrekt, RohX1, RohX2, MessY1, MessY2 } = box.statics;
  const value = box.register();
  const is = (conversion: keyof typeof CONVERSION): FBoxCode => compare(MessTyp, "=", `K ${CONVERSION[conversion]}`);
  const correct = (convert: FBoxCode): FBoxCode => [convert, `ADD ${value}, ${Korrekt}, ${Messwert}`];
  const line = correct(interpolate(box, value, [RohX1, MessY1], [RohX2, MessY2], value));
  const linear = when(
    box,
    is("none"),
    correct(false),
    when(box, compare(RohX1, "=", RohX2), `LD ${Messwert}, 1`, line),
  );
  const convert = hasCurves
    ? when(
        box,
        is("tenBits"),
        correct(convertTenBits(box, value)),
        when(box, is("twelveBits"), correct(convertTwelveBits(box, value)), linear),
      )
    : linear;
  return [`COPY ${Filtered}, ${value}`, convert];
}

export const DDC_ANALOGUE = {
  ddcThreshold: defineFBox({
    ...FAMILY.analogue,
    macro: "_DDC_ANGENERAL26",
    title: "Analogue to binary",
    face: "A/D",
    width: 5,
    behaviour: "Goes low below `low`, and otherwise high from `high` up.",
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
        when(box, compare(inputs.in, "<", online.low), `RES ${Zustand}`, [
          compare(inputs.in, ">=", online.high),
          `SET ${Zustand}`,
        ]),
        copyBit(Zustand, outputs.out),
      ),
  }),
  ddcSensor: defineFBox({
    ...FAMILY.analogue,
    ...SENSOR,
    macro: "_DDC_ANGENERAL21",
    title: "Sensor",
    behaviour:
      "Smooths the input, starting from 1023 after a download or a reset of HEAVAC, converts it and adds the correction. A line with `raw1` = `raw2` gives 1. `tooHigh` is high from `high` up and `tooLow` below `low`, unless the supply is missing.",
    statics: SENSOR_STATICS,
    adjust: {
      ...MEASURING,
      number: alarmNumber(0),
      conversion: variable("MessTyp", 2, "0 Ni 1000 in 10 bits, 1 Ni 1000 on a W340, 2 none, 3 the line", choice(0, 3)),
      supply: supply(0),
      high: variable("GwHi", 1050, "The upper limit", TENTHS),
      low: variable("GwLo", -500, "The lower limit", TENTHS),
    },
    generate(box) {
      const { Messwert, SmGwHi, SmGwLo } = box.statics;
      const { outputs, online } = box;
      const missing = box.flag();
      return inSuite(
        box,
        atReset(box, `LD ${box.statics.Seeded}, 0`),
        smooth(box, 1023),
        measure(box, true),
        readSupply(box, online.supply, missing),
        [compare(Messwert, ">=", online.high), `ANL ${missing}`, `OUT ${SmGwHi}`, `OUT ${outputs.tooHigh}`],
        [compare(Messwert, "<", online.low), `ANL ${missing}`, `OUT ${SmGwLo}`, `OUT ${outputs.tooLow}`],
        `COPY ${Messwert}, ${outputs.value}`,
        listAlarms(box, box.adjust.number, [SmGwHi, SmGwLo]),
      );
    },
  }),
  ddcSensor25: defineFBox({
    ...FAMILY.analogue25,
    ...SENSOR,
    macro: "_DDC_ANSENSOR250",
    title: "Sensor (2.5)",
    behaviour:
      "Measures as `ddcSensor`, starting from 500. An alarm comes once the value has been `hysteresis` or more beyond its limit for `delay`, and goes at the limit or with the supply. As in PG5's build, the value is meaningless from a reset of HEAVAC until the next sample.",
    statics: { ...SENSOR_STATICS, GwHyst: "R", GwVerz: "R", Edges: "2F", Delay: "T" },
    adjust: {
      ...MEASURING,
      number: alarmNumber(-1),
      conversion: variable("MessTyp", 2, "2 none, 3 the line", choice(2, 3)),
      supply: supply(1),
      high: variable("GwHi", 1000, "The upper limit", TENTHS),
      low: variable("GwLo", 0, "The lower limit", TENTHS),
      hysteresis: variable("GwHyst", 20, "In the unit of the value", { ...TENTHS, min: -1000, max: 1000 }),
      delay: variable("GwVerz", 10, "In tens of ticks", { min: 0, max: 36000 }),
    },
    generate(box) {
      const { Messwert, SmGwHi, SmGwLo, Edges, Delay } = box.statics;
      const { outputs, online } = box;
      const [missing, within, beyond, limit] = [box.flag(), box.flag(), box.flag(), box.register()];
      const watch = (alarm: string, edge: string, isWithin: FBoxCode, isBeyond: FBoxCode): FBoxCode => {
        const wait = [`MUL ${online.delay}, K ${TICKS_PER_SECOND}, ${limit}`, loadTimer(box, Delay, limit)];
        box.onStart([setBit(alarm, false), `OUT ${edge}`]);
        return [
          [isWithin, `OUT ${within}`, `RES ${alarm}`],
          when(box, [isBeyond, `ANL ${within}`, `OUT ${beyond}`, `DYN ${edge}`], wait),
          [`STH ${beyond}`, `ANL ${Delay}`, `SET ${alarm}`],
        ];
      };
      const isAbove = [`ADD ${online.high}, ${online.hysteresis}, ${limit}`, compare(Messwert, ">=", limit)];
      const isBelow = [`SUB ${online.low}, ${online.hysteresis}, ${limit}`, compare(Messwert, "<=", limit)];
      return inSuite(
        box,
        atReset(box, [`LD ${box.statics.Seeded}, 0`, `LD ${box.statics.Filtered}, 500.0`]),
        smooth(box, 500),
        measure(box, false),
        readSupply(box, online.supply, missing),
        when(
          box,
          `STH ${missing}`,
          [`RES ${SmGwHi}`, `RES ${SmGwLo}`],
          [
            watch(SmGwHi, Edges, compare(Messwert, "<=", online.high), isAbove),
            watch(SmGwLo, `${Edges}+1`, compare(Messwert, ">=", online.low), isBelow),
          ],
        ),
        [copyBit(SmGwHi, outputs.tooHigh), copyBit(SmGwLo, outputs.tooLow), `COPY ${Messwert}, ${outputs.value}`],
        listAlarms(box, box.adjust.number, [SmGwHi, SmGwLo]),
      );
    },
  }),
};
