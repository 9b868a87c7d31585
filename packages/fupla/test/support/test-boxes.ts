import { defineFBox } from "@pcd-sdk/fupla";

const common = { family: "user", behaviour: "For tests of the builder.", generate: () => "NOP" };

export const gate = defineFBox({
  ...common,
  macro: "_GATE",
  title: "Gate",
  face: "&&",
  inputs: { in: "_NB" },
  outputs: { out: "_B" },
  stretch: { min: 2, max: 6 },
});

export const mixer = defineFBox({
  ...common,
  macro: "_MIXER",
  title: "Mixer",
  face: "Mixer",
  inputs: { enable: "En_EB", level: "Level_I", gain: "Gain_F" },
  outputs: { busy: "Busy_B", level: "Level_I", gain: "Gain_F" },
});

export const splitter = defineFBox({
  ...common,
  macro: "_SPLITTER",
  title: "Splitter",
  inputs: { word: "_I" },
  outputs: { bits: "_NB" },
  stretch: { min: 1, max: 6 },
});

export const valve = defineFBox({
  ...common,
  macro: "_VALVE",
  title: "Valve",
  face: "Valve",
  outputs: { position: "Y_I" },
  constants: { base: { notation: "Add_Bio", accepts: ["I", "O"] } },
  statics: { Rs: "2R" },
  adjust: { limit: { name: "Rs", index: 1, default: 1000, min: 0, max: 1000, format: "%1p", summary: "In tenths." } },
});
