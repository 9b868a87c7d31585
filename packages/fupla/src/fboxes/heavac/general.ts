import { defineFBox } from "../define.ts";
import type { FBoxAdjust } from "../definition.ts";
import { copyBit, risingEdge, setBit, unknownOption, when } from "../snippets.ts";

const GENERAL = { family: "heavac", evidence: "interface", width: 6 } as const;
const EDIT = {
  family: "heavtest",
  evidence: "interface",
  face: "Edit",
  width: 5,
  stretch: { min: 1, max: 4 },
} as const;
const MANUAL: FBoxAdjust = {
  name: "Fsm",
  index: 0,
  default: 0,
  min: 0,
  max: 1,
  format: "%s",
  summary: "1 is manual, 0 automatic",
};
const FOLLOW = unknownOption("flw", 0, 0, 1);
const OVERRIDES = "The input, or the manual value in manual mode. Mode and value survive a power cycle.";

const editValue = (index: number): FBoxAdjust => ({
  name: "Rs",
  index,
  default: 0,
  format: "%1p",
  summary: `Output ${index}`,
});
// Real boxes keep their buttons in the first four flags.
const editBit = (n: number): FBoxAdjust => ({
  name: "Fs",
  index: 4 + n,
  default: 0,
  min: 0,
  max: 1,
  format: "%s",
  summary: `Output ${n}`,
});

export const HEAVAC_GENERAL = {
  heavacInit: defineFBox({
    family: "heavinit",
    evidence: "interface",
    macro: "_HEAINI8",
    aliases: ["_HEAINI7", "_HEAINI6"],
    version: 7,
    title: "HEAVAC initialisation",
    face: "Heavac 8",
    width: 10,
    cyclic: true,
    behaviour:
      "`reset` is high for the first cycle after a download, which has loaded all adjust values. `error` is low. Our HEAVAC boxes work without this one.",
    outputs: { reset: "REx_B", error: "Err_B" },
    statics: { Done: "R" },
    generate: ({ outputs, statics: { Done } }) => [
      `CMP ${Done}, K 0`,
      "ACC Z",
      `OUT ${outputs.reset}`,
      `LD ${Done}, 1`,
      setBit(outputs.error, false),
    ],
  }),
  alarmWithTime: defineFBox({
    ...GENERAL,
    macro: "_HEAALRT2",
    title: "Alarm with acknowledgement",
    face: "AlarmT",
    width: 7,
    cyclic: true,
    behaviour:
      "`unacknowledged` is high from the start of an alarm until `acknowledge` rises; `lamp` also while it lasts.",
    inputs: { alarm: "Ala_B", acknowledge: "Qit_EB" },
    outputs: { unacknowledged: "s1_B", lamp: "s2_B" },
    statics: { Fs: "8F", Rs: "8R" },
    adjust: { blink: unknownOption("op", 2, 1, 2) },
    generate: ({ inputs, outputs, statics: { Fs } }) => [
      [risingEdge(inputs.alarm, `${Fs}+1`), `SET ${Fs}`, risingEdge(inputs.acknowledge, `${Fs}+2`), `RES ${Fs}`],
      [copyBit(Fs, outputs.unacknowledged), `ORH ${inputs.alarm}`, `OUT ${outputs.lamp}`],
    ],
  }),
  manualBinary: defineFBox({
    ...GENERAL,
    macro: "_HEAMANB3",
    title: "Manual override, binary",
    face: "Man",
    behaviour: OVERRIDES,
    inputs: { in: "_B" },
    outputs: { out: "_B" },
    statics: { Fsm: "2F" },
    adjust: { follow: FOLLOW, manual: MANUAL, value: { ...MANUAL, index: 1, summary: "The manual value" } },
    generate: ({ inputs, outputs, online }) => `
      STH ${online.manual}
      ANH ${online.value}
      ORL ${online.manual}
      ANH ${inputs.in}
      OUT ${outputs.out}`,
  }),
  manualInteger: defineFBox({
    ...GENERAL,
    macro: "_HEAMANI3",
    title: "Manual override, integer",
    face: "Man",
    behaviour: OVERRIDES,
    inputs: { in: "_I" },
    outputs: { out: "_I" },
    statics: { Fsm: "F", Rsm: "R" },
    adjust: {
      follow: FOLLOW,
      manual: MANUAL,
      value: { name: "Rsm", index: 0, default: 0, format: "%1p", summary: "The manual value" },
    },
    generate: ({ inputs, outputs: { out }, online, ...box }) =>
      when(box, `STH ${online.manual}`, `COPY ${online.value}, ${out}`, `COPY ${inputs.in}, ${out}`),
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
    generate: ({ inputs, outputs: { out }, online, ...box }) =>
      when(box, `STH ${inputs.enable}`, `COPY ${inputs.on}, ${out}`, `COPY ${online.off}, ${out}`),
  }),
  editBinary: defineFBox({
    ...EDIT,
    macro: "_HEATOG",
    title: "Edit binary",
    behaviour: "Bits that are set online.",
    outputs: { out: "_NB" },
    statics: { Fs: "8F" },
    adjust: { value0: editBit(0), value1: editBit(1), value2: editBit(2), value3: editBit(3) },
    generate: ({ outputs, statics }) => outputs.out.map((out, n) => copyBit(`${statics.Fs}+${4 + n}`, out)),
  }),
  editInteger: defineFBox({
    ...EDIT,
    macro: "_HEAEDIT",
    title: "Edit integer",
    behaviour: "Values that are adjusted on the page or online.",
    outputs: { out: "_NI" },
    statics: { Rs: "4R" },
    adjust: { value0: editValue(0), value1: editValue(1), value2: editValue(2), value3: editValue(3) },
    generate: ({ outputs, statics }) => outputs.out.map((out, n) => `COPY ${statics.Rs}+${n}, ${out}`),
  }),
};
