import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxContext } from "../definition.ts";
import { copyBit, loadTimer, risingEdge, setBit, type Tools, when } from "../snippets.ts";

const REAL = { family: "sfuptime", evidence: "compared", cyclic: true } as const;
const TIMER = {
  ...REAL,
  width: 6,
  inputs: { in: "In_EB", time: "TV_I" },
  outputs: { q: "Q_B", remaining: "t_I" },
  statics: { Tim: "T", Sta: "F" },
} as const;

/** A timer refuses a negative value, and PG5's boxes do not shield it from one. */
export const NEGATIVE_TIME = "A negative time sets the Error flag and leaves the timer as it is.";

interface TimerBox extends Tools, Pick<FBoxContext, "onStart"> {
  readonly inputs: { readonly in: string; readonly time: string };
  readonly outputs: { readonly q: string; readonly remaining: string };
  readonly statics: { readonly Tim: string; readonly Sta: string };
}

/** Loads the timer on an edge of the input, which counts as low before a start. `output` leaves `q` in the ACCU. */
function timeFromEdge(box: TimerBox, edge: "rising" | "falling", output: FBoxCode): FBoxCode {
  const { inputs, outputs, statics } = box;
  box.onStart(setBit(statics.Sta, edge === "falling"));
  const hasChanged = [`${edge === "rising" ? "STH" : "STL"} ${inputs.in}`, `DYN ${statics.Sta}`];
  return [
    when(box, hasChanged, `COPY ${inputs.time}, ${statics.Tim}`),
    [output, `OUT ${outputs.q}`],
    `COPY ${statics.Tim}, ${outputs.remaining}`,
  ];
}

export const TIMERS = {
  onDelay: defineFBox({
    ...TIMER,
    macro: "_ONDEL",
    title: "On delay",
    face: "T|-|0",
    behaviour: `\`q\` rises once the input has been high for \`time\` ticks, and falls with it. \`remaining\` runs down even then. A power cycle starts the delay anew. ${NEGATIVE_TIME}`,
    generate: (box) => timeFromEdge(box, "rising", [`STH ${box.inputs.in}`, `ANL ${box.statics.Tim}`]),
  }),
  offDelay: defineFBox({
    ...TIMER,
    macro: "_OFFDEL",
    title: "Off delay",
    face: "0|-|T",
    behaviour: `\`q\` rises with the input and falls \`time\` ticks after it. Each falling edge restarts the time, and a power cycle ends it. ${NEGATIVE_TIME}`,
    generate: (box) => timeFromEdge(box, "falling", [`STH ${box.inputs.in}`, `ORH ${box.statics.Tim}`]),
  }),
  pulse: defineFBox({
    ...TIMER,
    macro: "_PULSE",
    title: "Pulse",
    face: "Pulse",
    behaviour: `\`q\` rises with the input, and falls after \`time\` ticks or with the input, whichever comes first. An input that is high at a start counts as an edge. ${NEGATIVE_TIME}`,
    generate: (box) => timeFromEdge(box, "rising", [`STH ${box.inputs.in}`, `ANH ${box.statics.Tim}`]),
  }),
  exclusivePulse: defineFBox({
    ...TIMER,
    macro: "_XPULSE",
    title: "Exclusive pulse",
    face: "XPulse",
    width: 7,
    behaviour: `A rising edge makes \`q\` high for \`time\` ticks, however short it is, and another restarts the time. An input that is high at a start counts as an edge. ${NEGATIVE_TIME}`,
    generate: (box) => timeFromEdge(box, "rising", `STH ${box.statics.Tim}`),
  }),
  onOffDelay: defineFBox({
    ...REAL,
    macro: "_ONOFFD2",
    title: "On and off delay",
    face: "T1|-|T0",
    width: 8,
    behaviour: `\`q\` follows the input once that has been high for \`onTime\` or low for \`offTime\` ticks. \`delaying\` is high meanwhile. It starts low. A pulse of a single cycle during the off delay ends that delay. ${NEGATIVE_TIME}`,
    inputs: { in: "In_EB", offTime: "T0_I", onTime: "T1_I" },
    outputs: { q: "Q_B", delaying: "D_B" },
    statics: { Tm: "T", Edg: "F", State: "F", Rose: "F" },
    generate({ inputs, outputs, statics: { Tm, Edg, State, Rose }, ...box }) {
      box.onStart([setBit(Edg, false), `OUT ${State}`, `OUT ${Rose}`]);
      const follow = (): FBoxCode => when(box, `STL ${Tm}`, copyBit(Edg, State));
      const rises = [`STH ${inputs.in}`, `ANL ${Edg}`];
      const falls = [`STL ${inputs.in}`, `ANH ${Edg}`];
      return [
        // A time that has run out since the last cycle counts before a new edge does.
        follow(),
        [`STH ${inputs.in}`, `XOR ${Edg}`, `LD ${Tm}, 0`],
        when(box, [rises, `ANL ${State}`], `COPY ${inputs.onTime}, ${Tm}`),
        when(box, [falls, `ANH ${State}`, `ANL ${Rose}`], `COPY ${inputs.offTime}, ${Tm}`),
        [rises, `ANH ${State}`, `OUT ${Rose}`],
        copyBit(inputs.in, Edg),
        follow(),
        [`STH ${inputs.in}`, `XOR ${State}`, `OUT ${outputs.delaying}`],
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
