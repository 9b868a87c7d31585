import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { copyBit, type Tools, when } from "../snippets.ts";
import { NEGATIVE_TIME } from "./timer.ts";

const REAL = { family: "sfupblin", evidence: "compared", cyclic: true, width: 6, outputs: { q: "Q_B" } } as const;
const RESTART = "A power cycle ends the phase that runs.";

interface Blinker extends Tools {
  readonly inputs: { readonly enable: string };
  readonly outputs: { readonly q: string };
  readonly statics: { readonly Tim: string; readonly Sta: string };
}

function blink(box: Blinker, loadNextPhase: FBoxCode): FBoxCode {
  const { Tim, Sta } = box.statics;
  return [
    [`STL ${box.inputs.enable}`, `RES ${Sta}`, `LD ${Tim}, 0`],
    when(box, [`STH ${box.inputs.enable}`, `ANL ${Tim}`], [`COM ${Sta}`, loadNextPhase]),
    copyBit(Sta, box.outputs.q),
  ];
}

export const BLINKERS = {
  blink: defineFBox({
    ...REAL,
    macro: "_BLINK1",
    title: "Blinker",
    face: "Blink",
    behaviour: `While enabled, changes state every \`time\` ticks, starting high. Low otherwise. ${RESTART} ${NEGATIVE_TIME}`,
    inputs: { enable: "En_B", time: "TV_I" },
    statics: { Tim: "T", Sta: "F" },
    generate: (box) => blink(box, `COPY ${box.inputs.time}, ${box.statics.Tim}`),
  }),
  blinkUneven: defineFBox({
    ...REAL,
    macro: "_BLINK2",
    title: "Blinker with two times",
    face: "Blink",
    behaviour: `While enabled, high for \`onTime\` and then low for \`offTime\` ticks, over and over. Low otherwise. ${RESTART} ${NEGATIVE_TIME}`,
    inputs: { enable: "En_B", offTime: "T0_I", onTime: "T1_I" },
    statics: { Tim: "T", Sta: "F" },
    generate(box) {
      const { Tim, Sta } = box.statics;
      const { onTime, offTime } = box.inputs;
      return blink(box, [`COPY ${offTime}, ${Tim}`, when(box, `STH ${Sta}`, `COPY ${onTime}, ${Tim}`)]);
    },
  }),
  sample: defineFBox({
    ...REAL,
    macro: "_BLINKSAMP",
    title: "Sampler",
    face: "Sample",
    width: 7,
    behaviour: `While enabled, high for one cycle every \`time\` ticks, the first time at once. ${NEGATIVE_TIME}`,
    inputs: { enable: "En_B", time: "Tv_I" },
    statics: { Tim: "T" },
    generate: ({ inputs, outputs, statics: { Tim }, ...box }) => [
      [`STL ${inputs.enable}`, `LD ${Tim}, 0`],
      when(box, [`STH ${inputs.enable}`, `ANL ${Tim}`, `OUT ${outputs.q}`], `COPY ${inputs.time}, ${Tim}`),
    ],
  }),
};
