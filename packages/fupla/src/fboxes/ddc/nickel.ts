import type { FBoxCode, FBoxContext, FBoxShared } from "../definition.ts";
import { clamp, type Tools } from "../snippets.ts";

// The raw value of an Ni 1000 sensor as a temperature in 0.1 °C.

/**
 * For a 10-bit module: seven lines from -50 °C up, each 25 °C high, fitted to what PG5's build gives for every raw
 * value. From `start`, the temperature rises by (250 x distance + `rounding`) / `width`.
 */
const LINES = [
  { start: 368, width: 55, rounding: 92 },
  { start: 423, width: 57, rounding: 71 },
  { start: 480, width: 59, rounding: 53 },
  { start: 539, width: 61, rounding: 1 },
  { start: 600, width: 62, rounding: 22 },
  { start: 662, width: 63, rounding: 62 },
  { start: 725, width: 65, rounding: 32 },
];
const [COLDEST, HOTTEST] = [368, 803];

/** An FB, since it is long. It takes the raw value, a register for the result above -50 °C, and a scratch register. */
const TEN_BITS: FBoxShared = {
  name: "ddcNickel",
  symbols: { __ddcNickel: "FB" },
  code: [
    ["FB __ddcNickel", "SUB =1, =1, =2", `CMP =1, K ${COLDEST}`, "JR Z found"],
    LINES.map(
      ({ start, width, rounding }, n) => `
        SUB =1, K ${start}, =3
        JR N found
        MUL =3, K 250, =3
        ADD =3, K ${rounding}, =3
        DIV =3, K ${width}, =2, =3
        ADD =2, K ${250 * n}, =2`,
    ),
    ["found:", "EFB"],
  ],
};

/** Converts `value` in place, within -50 to 130 °C. */
export function convertTenBits(box: Tools & Pick<FBoxContext, "share">, value: string): FBoxCode {
  box.share(TEN_BITS);
  const result = box.register();
  return [
    clamp(box, value, `K ${COLDEST}`, `K ${HOTTEST}`),
    `CFB __ddcNickel, ${value}, ${result}, ${box.register()}`,
    `SUB ${result}, K 500, ${value}`,
  ];
}

/** Converts `value` in place, within -100 to 210 °C, by the parabola that the manual of the W340 gives. */
export function convertTwelveBits(box: Tools, value: string): FBoxCode {
  const [bend, factor] = [box.register(), box.register()];
  const apply = (operation: string, target: string, constant: string): FBoxCode => [
    `LD ${factor}, ${constant}`,
    `${operation} ${target}, ${factor}, ${target}`,
  ];
  return [
    [`SUB ${value}, K 2784, ${bend}`, `IFP ${bend}, 0`, `FMUL ${bend}, ${bend}, ${bend}`],
    apply("FMUL", bend, "4.676E-5"),
    [`IFP ${value}, 0`, apply("FMUL", value, "2600.0"), apply("FDIV", value, "2616.0")],
    [apply("FSUB", value, "1885.0"), `FSUB ${value}, ${bend}, ${value}`, `FPI ${value}, 0`],
    clamp(box, value, box.number(-1000), "K 2100"),
  ];
}
