import { defineFBox } from "../define.ts";
import type { ConstantOperand, FBoxAdjust, FBoxCode, FBoxDefinition, FBoxDescription } from "../definition.ts";
import { callSimulation } from "../simulation.ts";
import { copyBit, type Tools, unknownOption } from "../snippets.ts";

const MODULE = {
  family: "sfupanlg",
  width: 15,
  simulationOnly: true,
  constants: { base: { notation: "Add_Bio", accepts: ["I", "O"] } },
} as const;
const FOUR_OUTPUTS = { ...MODULE, stretch: { min: 1, max: 4 }, inputs: { channel: "o_NI" } } as const;
const W4_FULL_SCALE = 255;
const W34_CHANNELS = [0, 1, 2, 3, 4, 5, 6, 7] as const;
const W800_CHANNELS = [0, 1, 2, 3] as const;
const W605_CHANNELS = [0, 1, 2, 3, 4, 5] as const;
const FIRST_SENSOR_CODE = 20;

type Naming = Pick<FBoxDescription, "macro" | "evidence"> & { readonly face: string };

/** One adjust parameter for each of the numbers, with the number after `key`. */
export function perChannel<Key extends string, N extends number>(
  key: Key,
  channels: readonly N[],
  parameter: (n: N) => FBoxAdjust,
): Record<`${Key}${N}`, FBoxAdjust> {
  return Object.fromEntries(channels.map((n) => [`${key}${n}`, parameter(n)])) as Record<`${Key}${N}`, FBoxAdjust>;
}

function userScaling<N extends number>(
  channels: readonly N[],
): Record<`full${N}`, FBoxAdjust> & Record<`zero${N}`, FBoxAdjust> {
  const range = { min: -32768, max: 32767 };
  return {
    ...perChannel("full", channels, (n) => ({
      name: `Fscale${n}`,
      default: 1023,
      ...range,
      summary: "The input that gives 100 %",
    })),
    ...perChannel("zero", channels, (n) => ({
      name: `Lscale${n}`,
      default: 0,
      ...range,
      summary: "The input that gives 0 %",
    })),
  };
}

function writeScaled(
  box: Tools,
  base: string,
  values: readonly string[],
  adjust: Readonly<Record<string, number>>,
): FBoxCode {
  return values.map((value, n) =>
    callSimulation(
      "write",
      base,
      `K ${n}`,
      value,
      box.number(adjust[`zero${n}`] ?? 0),
      box.number(adjust[`full${n}`] ?? 0),
    ),
  );
}

function rawInputs(
  fullScale: number,
  naming: Naming,
): FBoxDefinition<Record<never, never>, { readonly channel: "i_NI" }, "base", never, never> {
  return defineFBox({
    ...MODULE,
    ...naming,
    title: `${naming.face} inputs`,
    behaviour: `Each channel as 0 to ${fullScale} over its range.`,
    stretch: { min: 1, max: 8 },
    outputs: { channel: "i_NI" },
    generate: ({ outputs, constants }) =>
      outputs.channel.map((out, n) =>
        callSimulation("readRaw", constants.base.operand, `K ${n}`, `K ${fullScale}`, out),
      ),
  });
}

/** For each channel, its number and then its value go to the module's addresses, highest bit first, and a strobe follows. */
function writeW4(box: Tools, base: ConstantOperand, values: readonly string[]): FBoxCode {
  const bus = base.value === undefined ? base.operand : `O ${base.value}`;
  const word = box.register();
  return values.map((value, n) => [
    [`LD ${word}, ${n}`, `BITOR 3, ${word}, ${bus}`],
    [`MOV ${value}, B 0, ${word}, B 0`, `BITOR 8, ${word}, ${bus}`],
    ["ACC H", `SET ${bus}+8`],
    callSimulation("write", base.operand, `K ${n}`, word, "K 0", `K ${W4_FULL_SCALE}`),
  ]);
}

export const ANALOGUE = {
  analogueW2: rawInputs(1023, { macro: "_ANAD2W2", evidence: "inferred", face: "PCD2/3.W2" }),
  analogueW3: rawInputs(4095, { macro: "_ANAD2W3", evidence: "inferred", face: "PCD2/3.W3" }),
  analogueW34: defineFBox({
    ...MODULE,
    macro: "_ANAD2W34F",
    version: 101003,
    evidence: "interface",
    title: "PCD2/3.W34 inputs",
    face: "PCD2/3.W34",
    behaviour:
      "Each channel in its chosen unit. Bit n of `error` is set while channel n is outside its range; it then reads the nearer end.",
    stretch: { min: 1, max: 8 },
    outputs: { channel: "i_NI", error: "Err_I" },
    adjust: {
      errorOption: unknownOption("err", 2, 0, 2),
      ...perChannel("unit", W34_CHANNELS, (n) => ({
        name: `Ch${n}`,
        default: 10,
        min: 0,
        max: 23,
        format: "%s",
        assumed: true,
        summary: "0 gives 0 to 4095; 10 and 11 mV or µA; 20 to 23 a temperature in 0.1 °C",
      })),
    },
    generate({ outputs, constants: { base }, adjust }) {
      const units = W34_CHANNELS.map((n) => adjust[`unit${n}`]);
      const reads = outputs.channel.map((out, n) => {
        const factor = (units[n] ?? 0) >= FIRST_SENSOR_CODE ? "K 10" : "K 1000";
        return units[n] === 0
          ? callSimulation("readRaw", base.operand, `K ${n}`, "K 4095", out)
          : callSimulation("readScaled", base.operand, `K ${n}`, factor, out);
      });
      return [reads, callSimulation("readFaults", base.operand, `K ${reads.length}`, outputs.error)];
    },
  }),
  analogueW4: defineFBox({
    ...FOUR_OUTPUTS,
    macro: "_ANAD2W4",
    evidence: "compared",
    title: "PCD2/3.W4 outputs",
    face: "PCD2/3.W4",
    behaviour: `Drives each channel over its range with 0 to ${W4_FULL_SCALE}. Of other values, the lowest 8 bits count. It also writes the first 9 addresses of the slot as PG5's build does.`,
    generate: (box) => writeW4(box, box.constants.base, box.inputs.channel),
  }),
  analogueW6: defineFBox({
    ...FOUR_OUTPUTS,
    macro: "_ANAD2W6",
    evidence: "inferred",
    title: "PCD2/3.W6 outputs",
    face: "PCD2/3.W6",
    behaviour: "Drives each channel over its range with 0 to 4095. Other values give the nearer end.",
    generate: ({ inputs, constants }) =>
      inputs.channel.map((value, n) =>
        callSimulation("write", constants.base.operand, `K ${n}`, value, "K 0", "K 4095"),
      ),
  }),
  analogueW605: defineFBox({
    ...MODULE,
    macro: "_SDK_W605",
    title: "PCD2/3.W605 outputs",
    face: "PCD2/3.W605",
    behaviour: "Drives each channel over its range, with the user's scaling.",
    stretch: { min: 1, max: 6 },
    inputs: { channel: "o_NI" },
    adjust: userScaling(W605_CHANNELS),
    generate: (box) => writeScaled(box, box.constants.base.operand, box.inputs.channel, box.adjust),
  }),
  analogueW800: defineFBox({
    ...MODULE,
    macro: "_ANAD3W800",
    version: 101001,
    evidence: "interface",
    title: "PCD2/3.W800 outputs",
    face: "PCD2/3.W800",
    behaviour:
      "Drives four channels over their range, with the user's scaling. `manual0` to `manual2` are high while a channel is overridden at the module. `error` is 0.",
    inputs: { out0: "out0_I", out1: "out1_I", out2: "out2_I", out3: "out3_I" },
    outputs: { manual0: "Man0_SB", manual1: "Man1_SB", manual2: "Man2_SB", error: "Error_SI" },
    adjust: userScaling(W800_CHANNELS),
    generate({ inputs, outputs, constants: { base }, adjust, ...box }) {
      const [mask, bits] = [box.register(), box.flag(3)];
      return [
        writeScaled(box, base.operand, [inputs.out0, inputs.out1, inputs.out2, inputs.out3], adjust),
        [callSimulation("readOverrides", base.operand, mask), `BITO 3, ${mask}, ${bits}`],
        [outputs.manual0, outputs.manual1, outputs.manual2].map((out, n) => copyBit(`${bits}+${n}`, out)),
        `LD ${outputs.error}, 0`,
      ];
    },
  }),
};
