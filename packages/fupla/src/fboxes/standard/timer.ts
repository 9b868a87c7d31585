import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { copyBit, loadTimer, risingEdge, setBit, when } from "../snippets.ts";

const REAL = { family: "sfuptime", evidence: "interface", cyclic: true } as const;
const TIMER = {
  ...REAL,
  width: 6,
  inputs: { in: "In_EB", time: "TV_I" },
  outputs: { q: "Q_B", remaining: "t_I" },
  statics: { Tim: "T", Sta: "F" },
} as const;

/** LD on a timer acts only while the ACCU is high. */
function stopWhileLow(input: string, timer: string): FBoxCode {
  return [`STL ${input}`, `LD ${timer}, 0`];
}

export const TIMERS = {
  onDelay: defineFBox({
    ...TIMER,
    macro: "_ONDEL",
    title: "On delay",
    face: "T|-|0",
    behaviour:
      "`q` rises once the input has been high for `time` ticks, and falls with it. A power cycle starts the delay anew.",
    generate({ inputs, outputs, statics: { Tim, Sta }, ...box }) {
      box.onStart(setBit(Sta, false));
      return [
        when(box, risingEdge(inputs.in, Sta), loadTimer(box, Tim, inputs.time)),
        stopWhileLow(inputs.in, Tim),
        [`STH ${inputs.in}`, `ANL ${Tim}`, `OUT ${outputs.q}`],
        `COPY ${Tim}, ${outputs.remaining}`,
      ];
    },
  }),
  offDelay: defineFBox({
    ...TIMER,
    macro: "_OFFDEL",
    title: "Off delay",
    face: "0|-|T",
    evidence: "documented",
    behaviour:
      "`q` rises with the input and falls `time` ticks after it. Each new pulse restarts the time; a power cycle ends it.",
    generate({ inputs, outputs, statics: { Tim, Sta }, ...box }) {
      box.onStart(setBit(Sta, false));
      return [
        when(box, [`STH ${inputs.in}`, `ORH ${Sta}`], loadTimer(box, Tim, inputs.time)),
        copyBit(inputs.in, Sta),
        [`ORH ${Tim}`, `OUT ${outputs.q}`],
        `COPY ${Tim}, ${outputs.remaining}`,
      ];
    },
  }),
  pulse: defineFBox({
    ...TIMER,
    macro: "_PULSE",
    title: "Pulse",
    face: "Pulse",
    behaviour:
      "A rising edge makes `q` high for `time` ticks. Another edge restarts the time; a power cycle ends the pulse.",
    generate: ({ inputs, outputs, statics: { Tim, Sta }, ...box }) => [
      when(box, risingEdge(inputs.in, Sta), loadTimer(box, Tim, inputs.time)),
      copyBit(Tim, outputs.q),
      `COPY ${Tim}, ${outputs.remaining}`,
    ],
  }),
  exclusivePulse: defineFBox({
    ...TIMER,
    macro: "_XPULSE",
    title: "Exclusive pulse",
    face: "XPulse",
    width: 7,
    behaviour:
      "A rising edge makes `q` high for `time` ticks. Another edge restarts the time; a power cycle ends the pulse.",
    generate: ({ inputs, outputs, statics: { Tim, Sta }, ...box }) => [
      when(box, risingEdge(inputs.in, Sta), loadTimer(box, Tim, inputs.time)),
      copyBit(Tim, outputs.q),
      `COPY ${Tim}, ${outputs.remaining}`,
    ],
  }),
  onOffDelay: defineFBox({
    ...REAL,
    macro: "_ONOFFD2",
    title: "On and off delay",
    face: "T1|-|T0",
    width: 8,
    behaviour:
      "`q` follows the input once that has been high for `onTime` or low for `offTime` ticks. `delaying` is high meanwhile. It starts low.",
    inputs: { in: "In_EB", offTime: "T0_I", onTime: "T1_I" },
    outputs: { q: "Q_B", delaying: "D_B" },
    statics: { Tm: "T", Edg: "F", State: "F" },
    generate({ inputs, outputs, statics: { Tm, Edg, State }, ...box }) {
      box.onStart([setBit(Edg, false), `OUT ${State}`]);
      const start = when(
        box,
        `STH ${inputs.in}`,
        loadTimer(box, Tm, inputs.onTime),
        loadTimer(box, Tm, inputs.offTime),
      );
      const differs = [`STH ${inputs.in}`, `XOR ${State}`];
      return [
        when(box, [`STH ${inputs.in}`, `XOR ${Edg}`], start),
        copyBit(inputs.in, Edg),
        when(box, `STL ${Tm}`, copyBit(inputs.in, State)),
        [differs, `OUT ${outputs.delaying}`],
        copyBit(State, outputs.q),
      ];
    },
  }),
  storedOnDelay: defineFBox({
    family: "sfuptime",
    cyclic: true,
    macro: "_SDK_STOREDEL",
    title: "Stored on delay",
    face: "T|-|S",
    width: 7,
    behaviour:
      "`q` rises `time` ticks after a rising edge, however short, and stays high until `reset` or a power cycle.",
    inputs: { in: "In_EB", reset: "R_B", time: "TV_I" },
    outputs: TIMER.outputs,
    statics: { Tim: "T", Edg: "F", Sta: "F" },
    generate({ inputs, outputs, statics: { Tim, Edg, Sta }, ...box }) {
      box.onStart([setBit(Sta, false), `OUT ${Edg}`]);
      return [
        when(box, [risingEdge(inputs.in, Edg), `ANL ${Sta}`], [`SET ${Sta}`, loadTimer(box, Tim, inputs.time)]),
        [`STH ${inputs.reset}`, `RES ${Sta}`, `LD ${Tim}, 0`],
        [`STH ${Sta}`, `ANL ${Tim}`, `OUT ${outputs.q}`],
        `COPY ${Tim}, ${outputs.remaining}`,
      ];
    },
  }),
  startDelay: defineFBox({
    ...REAL,
    macro: "_STDEL",
    title: "Start delay",
    face: "Start delay",
    width: 10,
    behaviour: "Low for a time after each start of the PCD, then high.",
    outputs: { q: "Q_B" },
    statics: { Tim: "T" },
    adjust: { delay: { name: "Del", default: 20, min: 0, max: 6000, format: "%1p", summary: "The time, in 0.1 s" } },
    generate({ outputs, statics: { Tim }, adjust, onStart }) {
      onStart(["ACC H", `LD ${Tim}, T#${adjust.delay * 100}MS`]);
      return [`STL ${Tim}`, `OUT ${outputs.q}`];
    },
  }),
};
