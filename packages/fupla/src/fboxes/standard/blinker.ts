import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxContext } from "../definition.ts";
import { copyBit, loadTimer, setBit, type Tools, when } from "../snippets.ts";

const REAL = { family: "sfupblin", evidence: "interface", cyclic: true, width: 6, outputs: { q: "Q_B" } } as const;

interface Blinker extends Tools, Pick<FBoxContext, "onStart"> {
  readonly inputs: { readonly enable: string };
  readonly outputs: { readonly q: string };
  readonly statics: { readonly Tim: string; readonly Sta: string };
}

function blink(box: Blinker, loadNextPhase: FBoxCode): FBoxCode {
  const { Tim, Sta } = box.statics;
  box.onStart(setBit(Sta, false));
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
    evidence: "documented",
    behaviour: "While enabled, changes state every `time` ticks, starting high. Low otherwise.",
    inputs: { enable: "En_B", time: "TV_I" },
    statics: { Tim: "T", Sta: "F" },
    generate: (box) => blink(box, loadTimer(box, box.statics.Tim, box.inputs.time)),
  }),
  blinkUneven: defineFBox({
    ...REAL,
    macro: "_BLINK2",
    title: "Blinker with two times",
    face: "Blink",
    behaviour: "While enabled, high for `onTime` and then low for `offTime` ticks, over and over. Low otherwise.",
    inputs: { enable: "En_B", offTime: "T0_I", onTime: "T1_I" },
    statics: { Tim: "T", Sta: "F" },
    generate(box) {
      const { Tim, Sta } = box.statics;
      return blink(
        box,
        when(box, `STH ${Sta}`, loadTimer(box, Tim, box.inputs.onTime), loadTimer(box, Tim, box.inputs.offTime)),
      );
    },
  }),
  sample: defineFBox({
    ...REAL,
    macro: "_BLINKSAMP",
    title: "Sampler",
    face: "Sample",
    width: 7,
    behaviour: "While enabled, high for one cycle every `time` ticks, the first time at once.",
    inputs: { enable: "En_B", time: "Tv_I" },
    statics: { Tim: "T" },
    generate: ({ inputs, outputs, statics: { Tim }, ...box }) => [
      [`STL ${inputs.enable}`, `LD ${Tim}, 0`],
      when(box, [`STH ${inputs.enable}`, `ANL ${Tim}`, `OUT ${outputs.q}`], loadTimer(box, Tim, inputs.time)),
    ],
  }),
};
