import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode } from "../definition.ts";
import { copyBit, when } from "../snippets.ts";
import { type Client, onButton, onReset } from "./services.ts";

const GENERAL = { family: "heavac", evidence: "compared", width: 6 } as const;
const EDIT = {
  family: "heavtest",
  evidence: "compared",
  face: "Edit",
  width: 5,
  stretch: { min: 1, max: 4 },
} as const;
const BIT = { default: 0, min: 0, max: 1, format: "%s" } as const;
const MANUAL: FBoxAdjust = { ...BIT, name: "Fsm", index: 0, summary: "1 is manual, 0 automatic" };
const FOLLOW: FBoxAdjust = {
  ...BIT,
  name: "flw",
  summary: "1 lets the manual value follow the input in automatic mode",
};
const OVERRIDES =
  "The input, or the manual value in manual mode. Mode and value survive a power cycle. Setting `Fs` changes the mode.";

const editValue = (index: number): FBoxAdjust => ({
  name: "Rs",
  index,
  default: 0,
  format: "%1p",
  summary: `Output ${index}`,
});
// The first four flags are the buttons.
const editBit = (n: number): FBoxAdjust => ({ ...BIT, name: "Fs", index: 4 + n, summary: `Output ${n}` });

function toggle(box: Client, button: string, flag: string): FBoxCode {
  return onButton(box, button, `COM ${flag}`);
}

export const HEAVAC_GENERAL = {
  manualBinary: defineFBox({
    ...GENERAL,
    macro: "_HEAMANB3",
    title: "Manual override, binary",
    face: "Man",
    behaviour: `${OVERRIDES} Setting \`Fs+1\` changes the value.`,
    inputs: { in: "_B" },
    outputs: { out: "_B" },
    statics: { Fsm: "2F", Fs: "2F", LED: "F" },
    adjust: {
      follow: { ...FOLLOW, assumed: true },
      manual: MANUAL,
      value: { ...MANUAL, index: 1, summary: "The manual value" },
    },
    generate: ({ inputs, outputs, online: { manual, value }, statics: { Fs, LED }, ...box }) => [
      [onReset(box), toggle(box, Fs, manual), toggle(box, `${Fs}+1`, value), copyBit(manual, LED)],
      box.adjust.follow === 1 && when(box, `STL ${manual}`, copyBit(inputs.in, value)),
      [`STH ${manual}`, `ANH ${value}`, `ORL ${manual}`, `ANH ${inputs.in}`, `OUT ${outputs.out}`],
    ],
  }),
  manualInteger: defineFBox({
    ...GENERAL,
    macro: "_HEAMANI3",
    title: "Manual override, integer",
    face: "Man",
    behaviour: OVERRIDES,
    inputs: { in: "_I" },
    outputs: { out: "_I" },
    statics: { Fsm: "F", Rsm: "R", Fs: "F", LED: "F" },
    adjust: {
      follow: FOLLOW,
      manual: MANUAL,
      value: { name: "Rsm", index: 0, default: 0, format: "%1p", summary: "The manual value" },
    },
    generate: ({ inputs, outputs: { out }, online: { manual, value }, statics: { Fs, LED }, ...box }) => [
      [onReset(box), toggle(box, Fs, manual)],
      when(box, copyBit(manual, LED), `COPY ${value}, ${out}`, [
        box.adjust.follow === 1 && `COPY ${inputs.in}, ${value}`,
        `COPY ${inputs.in}, ${out}`,
      ]),
    ],
  }),
  switch: defineFBox({
    ...GENERAL,
    macro: "_HEASW2",
    title: "Switch",
    face: "Switch",
    behaviour: "`on` while enabled, and `off` otherwise.",
    inputs: { enable: "En_B", off: "V0_I", on: "V1_I" },
    outputs: { out: "V_I" },
    generate: ({ inputs, outputs: { out }, ...box }) =>
      when(box, `STH ${inputs.enable}`, `COPY ${inputs.on}, ${out}`, `COPY ${inputs.off}, ${out}`),
  }),
  switchToPreset: defineFBox({
    ...GENERAL,
    macro: "_HEASW11",
    title: "Switch with a preset",
    face: "Switch",
    behaviour: "`on` while enabled, and the adjusted value otherwise.",
    inputs: { enable: "En_B", on: "V1_I" },
    outputs: { out: "V_I" },
    statics: { Rs: "R" },
    adjust: { off: { name: "Rs", index: 0, default: 0, format: "%1p", summary: "The output while not enabled" } },
    generate: ({ inputs, outputs: { out }, online, ...box }) => [
      onReset(box),
      when(box, `STH ${inputs.enable}`, `COPY ${inputs.on}, ${out}`, `COPY ${online.off}, ${out}`),
    ],
  }),
  editBinary: defineFBox({
    ...EDIT,
    macro: "_HEATOG",
    title: "Edit binary",
    behaviour: "Bits that are set online. Setting one of the first four flags of `Fs` changes its bit.",
    outputs: { out: "_NB" },
    statics: { Fs: "8F" },
    adjust: { value0: editBit(0), value1: editBit(1), value2: editBit(2), value3: editBit(3) },
    generate: ({ outputs, statics: { Fs }, ...box }) => [
      onReset(box),
      [0, 1, 2, 3].map((n) => toggle(box, `${Fs}+${n}`, `${Fs}+${4 + n}`)),
      outputs.out.map((out, n) => copyBit(`${Fs}+${4 + n}`, out)),
    ],
  }),
  editInteger: defineFBox({
    ...EDIT,
    macro: "_HEAEDIT",
    title: "Edit integer",
    behaviour: "Values that are adjusted on the page or online.",
    outputs: { out: "_NI" },
    statics: { Rs: "4R" },
    adjust: { value0: editValue(0), value1: editValue(1), value2: editValue(2), value3: editValue(3) },
    generate: ({ outputs, statics, ...box }) => [
      onReset(box),
      outputs.out.map((out, n) => `COPY ${statics.Rs}+${n}, ${out}`),
    ],
  }),
};
