import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { bound, clamp, type Tools, toFloat, unknownOption, when } from "../snippets.ts";

// The vapour pressure of water is 1409740000 x exp(-3928.5 / (231.7 + t)) in 0.1 hPa, for t in °C. The steps and their
// roundings are those that give PG5's numbers.

const FAMILY = { family: "heavenrg", evidence: "compared", version: 5, face: "Enth", width: 8 } as const;
const UNITS = "Temperatures are in 0.1 °C and count from -60 to 120 °C, the relative humidity is in 0.1 %.";
const OFFSET = "K 2317";

interface Air extends Tools {
  readonly inputs: { readonly temperature: string; readonly humidity: string };
}

/** `shifted` is 231.7 °C above the temperature. */
function readAir(box: Air, temperature: string, humidity: string, shifted: string): FBoxCode {
  return [
    [`COPY ${box.inputs.temperature}, ${temperature}`, clamp(box, temperature, box.number(-600), "K 1200")],
    [`COPY ${box.inputs.humidity}, ${humidity}`, clamp(box, humidity, "K 0", "K 1000")],
    `ADD ${temperature}, ${OFFSET}, ${shifted}`,
  ];
}

function saturationPressure(box: Tools, shifted: string, target: string): FBoxCode {
  const factor = box.register();
  return [
    [toFloat(shifted, target, -1), `LD ${factor}, -3928.5`, `FDIV ${factor}, ${target}, ${target}`],
    [
      `FEXP ${target}, ${target}`,
      `LD ${factor}, 1409740000.0`,
      `FMUL ${target}, ${factor}, ${target}`,
      `FPI ${target}, 0`,
    ],
  ];
}

/** The formula solved for the temperature at which the vapour saturates the air. */
function dewPoint(box: Tools, shifted: string, humidity: string, target: string): FBoxCode {
  const [divisor, rest] = [box.register(), box.register()];
  return [
    [`COPY ${humidity}, ${divisor}`, `IFP ${divisor}, -3`],
    [`FLN ${divisor}, ${divisor}`, `FPI ${divisor}, 2`, `MUL ${divisor}, ${shifted}, ${divisor}`],
    [`DIV ${divisor}, K 3928, ${divisor}, ${rest}`, `SUB K 1000, ${divisor}, ${divisor}`],
    [
      `MUL ${shifted}, K 1000, ${target}`,
      `DIV ${target}, ${divisor}, ${target}, ${rest}`,
      `SUB ${target}, ${OFFSET}, ${target}`,
    ],
  ];
}

export const HEAVAC_AIR = {
  humidAir: defineFBox({
    ...FAMILY,
    macro: "_HEAENTH3",
    title: "Enthalpy, water content and dew point",
    behaviour:
      `The enthalpy in 0.1 kJ/kg, the water content in 0.1 g/kg and the dew point. ${UNITS} The air pressure is in 0.1 hPa. ` +
      "A pressure that is not above that of the vapour gives results without meaning, as in PG5.",
    inputs: { temperature: "T_I", humidity: "H_I", pressure: "P_I" },
    outputs: { enthalpy: "h_SI", water: "x_SI", dewPoint: "t_SI" },
    statics: { Rs: "4R" },
    adjust: { option: unknownOption("REX", 1, 1, 2) },
    generate(box) {
      const { Rs: temperature } = box.statics;
      const [latent, saturation, vapour] = [`${temperature}+1`, `${temperature}+2`, `${temperature}+3`];
      const [humidity, shifted, water, term] = [box.register(), box.register(), box.register(), box.register()];
      const scale = (value: string, factor: string, divisor: string, target: string): FBoxCode => [
        [`MUL ${value}, ${factor}, ${target}`, `DIV ${target}, ${divisor}, ${target}, ${term}`],
      ];
      return [
        [
          readAir(box, temperature, humidity, shifted),
          bound(box, humidity, "<", "K 1"),
          saturationPressure(box, shifted, saturation),
        ],
        scale(saturation, humidity, "K 1000", vapour),
        [
          `SUB ${box.inputs.pressure}, ${vapour}, ${term}`,
          when(box, "ACC Z", `LD ${water}, 0`, scale(vapour, "K 6220", term, water)),
        ],
        [`ADD ${temperature}, K 12500, ${term}`, scale(water, term, "K 5000", latent)],
        [`ADD ${temperature}, ${latent}, ${box.outputs.enthalpy}`, `COPY ${water}, ${box.outputs.water}`],
        dewPoint(box, shifted, humidity, box.outputs.dewPoint),
      ];
    },
  }),
  enthalpy: defineFBox({
    ...FAMILY,
    macro: "_HEAETLP",
    title: "Enthalpy",
    behaviour: `The enthalpy in 0.1 kJ/kg, by a shorter formula that needs no air pressure. ${UNITS}`,
    inputs: { temperature: "T_I", humidity: "H_I" },
    outputs: { enthalpy: "E_SI" },
    statics: { Rs: "4R" },
    generate(box) {
      const { Rs: temperature } = box.statics;
      const [latent, humidity, shifted, rest] = [
        `${temperature}+1`,
        `${temperature}+2`,
        box.register(),
        box.register(),
      ];
      return [
        [
          readAir(box, temperature, humidity, shifted),
          `DIV ${box.number(-39_280_000)}, ${shifted}, ${latent}, ${rest}`,
        ],
        [`IFP ${latent}, -3`, `FEXP ${latent}, ${latent}`, `FPI ${latent}, 9`],
        [`MUL ${latent}, ${humidity}, ${latent}`, `DIV ${latent}, K 432, ${latent}, ${rest}`],
        `ADD ${temperature}, ${latent}, ${box.outputs.enthalpy}`,
      ];
    },
  }),
};
