import { defineFBox } from "../define.ts";
import type { ConstantOperand, FBoxConstant, FBoxDefinition, FBoxDescription } from "../definition.ts";
import { when } from "../snippets.ts";

const FAMILY = { family: "sfupuser", width: 14 } as const;
const FB: FBoxConstant = { notation: "#_Pfk", accepts: ["FB", "K"] };
const COB: FBoxConstant = { notation: "#_Pck", accepts: ["COB", "K"] };

function blockNumber({ operand, value }: ConstantOperand): string {
  return value === undefined ? operand : String(value);
}

function whileEnabled(
  mnemonic: string,
  block: FBoxConstant,
  description: Omit<FBoxDescription, "family">,
): FBoxDefinition<{ readonly enable: "En_B" }, Record<never, never>, "block", never, never> {
  return defineFBox({
    ...FAMILY,
    face: description.title,
    ...description,
    inputs: { enable: "En_B" },
    constants: { block },
    generate: ({ inputs, constants }) => [`STH ${inputs.enable}`, `${mnemonic} H ${blockNumber(constants.block)}`],
  });
}

export const BLOCK_CALLS = {
  callPb: whileEnabled(
    "CPB",
    { notation: "#_Ppk", accepts: ["PB", "K"] },
    {
      macro: "_CALL_PB2",
      aliases: ["_CALL_PB"],
      version: 101002,
      evidence: "compared",
      title: "Call PB",
      behaviour: "Calls the PB while enabled.",
    },
  ),
  callFb: whileEnabled("CFB", FB, {
    macro: "_SDK_CALL_FB",
    title: "Call FB",
    behaviour: "Calls an FB without parameters while enabled.",
  }),
  callSb: whileEnabled(
    "CSB",
    { notation: "#_Psk", accepts: ["SB", "K"] },
    {
      macro: "_CALL_SB2",
      aliases: ["_CALL_SB"],
      evidence: "inferred",
      title: "Call SB",
      behaviour: "Runs the Graftec chart while enabled.",
    },
  ),
  stopCob: whileEnabled("SCOB", COB, {
    macro: "_SDK_STOP_COB",
    title: "Stop COB",
    behaviour: "Suspends the COB while enabled.",
  }),
  continueCob: whileEnabled("CCOB", COB, {
    macro: "_SDK_CONT_COB",
    title: "Continue COB",
    behaviour: "Lets a suspended COB go on while enabled.",
  }),
  callPbIndirect: defineFBox({
    ...FAMILY,
    macro: "_SDK_CALL_PBI",
    title: "Call PB indirectly",
    face: "Call PB #",
    behaviour: "While enabled, calls the PB with this number. If there is none, the Error flag is set.",
    inputs: { enable: "En_B", number: "#_I" },
    generate: ({ inputs }) => [`STH ${inputs.enable}`, `CPBI H ${inputs.number}`],
  }),
  callFbWithParameters: defineFBox({
    ...FAMILY,
    macro: "_SDK_CALL_FBP",
    title: "Call FB with parameters",
    face: "Call FB",
    behaviour:
      "While enabled, calls the FB with a copy of each input as register parameters `=1`, `=2` and so on. The outputs are these registers afterwards.",
    stretch: { min: 1, max: 16 },
    inputs: { enable: "En_B", in: "P_NI" },
    outputs: { out: "P_NI" },
    constants: { block: FB },
    generate: ({ inputs, outputs: { out }, constants, ...box }) => [
      inputs.in.map((input, n) => `COPY ${input}, ${out[n]}`),
      when(box, `STH ${inputs.enable}`, `CFB ${blockNumber(constants.block)}, ${out.join(", ")}`),
    ],
  }),
};
