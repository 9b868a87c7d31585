import { type Behaviours, does, INT_MAX, INT_MIN } from "./behaviour.ts";

const pair = (a: number, b: number) => ({ "R 10..": [a, b] });
const OVERFLOW = /32 bits/;

const INTEGERS: Behaviours = {
  SEI: [
    does("SEI K 8191", {}, { index: 8191 }),
    does("SEI R 10", { "R 10": 8192 }, { index: 8191, fault: /index/ }),
    does("SEI R 10 | LDX R 0, 5 | INC R 9000", { "R 10": 12000 }, { "R 12000": 5 }),
  ],
  INI: [
    does("SEI K 4 | INI K 5", {}, { index: 5, accu: true }),
    does("SEI K 5 | INI K 5", {}, { index: 5, accu: false }),
  ],
  DEI: [
    does("SEI K 6 | DEI K 5", {}, { index: 5, accu: true }),
    does("SEI K 0 | DEI K 0", {}, { index: 0, accu: false }),
  ],
  STI: [does("SEI K 6 | STI R 10", {}, { "R 10": 6 })],
  RSI: [
    does("RSI R 10", { "R 10": 6 }, { index: 6 }),
    does("RSI R 10", { "R 10": -1 }, { index: 8191, fault: /index/ }),
  ],
  ADD: [
    does("ADD R 10, K 113, R 12", { "R 10": -113 }, { "R 12": 0, flags: "ZP" }),
    does("ADD R 10, R 11, R 12", pair(INT_MAX, 1), { "R 12": INT_MIN, flags: "NE", fault: OVERFLOW }),
  ],
  SUB: [
    does("SUB R 10, R 11, R 12", pair(10, 11), { "R 12": -1, flags: "N" }),
    does("SUB K 0, R 10, R 12", { "R 10": INT_MIN }, { fault: OVERFLOW }),
  ],
  MUL: [
    does("MUL R 10, R 11, R 12", pair(-65536, 32768), { "R 12": INT_MIN, flags: "N" }),
    does("MUL R 10, R 11, R 12", pair(-3, 0), { "R 12": 0, flags: "ZP" }),
    does("MUL R 10, R 11, R 12", pair(INT_MAX, INT_MAX), { "R 12": 1, fault: OVERFLOW }),
  ],
  DIV: [
    does("DIV R 10, R 11, R 12, R 13", pair(-7, 2), { "R 12..": [-3, -1], flags: "N" }),
    does("DIV R 10, K 0, R 12, R 13", { "R 12..": [8, 9] }, { "R 12..": [8, 9], fault: /zero/ }),
    does("DIV R 10, R 11, R 12, R 13", pair(INT_MIN, -1), { fault: OVERFLOW }),
  ],
  SQR: [
    does("SQR R 10, R 12", { "R 10": INT_MAX }, { "R 12": 46340 }),
    does("SQR R 10, R 12", { "R 10": -4 }, { fault: /negative/ }),
  ],
  CMP: [
    does("CMP R* 10, R 11", pair(INT_MAX, -5), { flags: "P" }),
    does("CMP R* 10, R 11", pair(INT_MIN, 5), { flags: "N" }),
    does("CMP R* 10, K 7", { "R 10": 7 }, { flags: "ZP" }),
  ],
  UADD: [
    does("UADD R 10, R 11, R 12", pair(INT_MAX, 1), { "R 12": INT_MIN }),
    does("UADD R 10, R 11, R 12", pair(-1, 2), { "R 12": 1, fault: OVERFLOW }),
  ],
  USUB: [
    does("USUB R 10, R 11, R 12", pair(INT_MIN, 1), { "R 12": INT_MAX }),
    does("USUB K 1, K 2, R 12", {}, { fault: OVERFLOW }),
  ],
  UMUL: [
    does("UMUL R 10, R 11, R 12", pair(65535, 65537), { "R 12": -1 }),
    does("UMUL R 10, R 11, R 12", pair(-1, -1), { "R 12": 1, fault: OVERFLOW }),
  ],
  UDIV: [does("UDIV R 10, R 11, R 12, R 13", pair(-1, 2), { "R 12..": [INT_MAX, 1] })],
  UCMP: [does("UCMP R* 10, R 11", pair(-1, 1), { flags: "P" })],
  EXTB: [does("EXTB R 10", { "R 10": 0x12fe }, { "R 10": -2 })],
  EXTW: [does("EXTW R 10", { "R 10": 0x12fffe }, { "R 10": -2 })],
};

function floats(prefix: string, format: string, huge: number): Behaviours {
  const [a, b, result] = [10, 20, 30].map((address) => `R ${address} ${format}`);
  const round = format === "double" ? (value: number) => value : Math.fround;
  const binary = (name: string, x: number, y: number, expected: object) =>
    does(`${prefix}${name} R 10, R 20, R 30`, { [a]: x, [b]: y, [result]: 9 }, { ...expected });
  const unary = (name: string, x: number, y: number) =>
    does(`${prefix}${name} R* 10, R* 30`, { [a]: x }, { [result]: round(y) });
  const behaviours: Behaviours = {
    IFP: [does(`${prefix}IFP R* 10, -2`, { "R 10": -125 }, { [a]: -1.25, flags: "N" })],
    FPI: [
      does(`${prefix}FPI R* 10, -2`, { [a]: 1234.56 }, { "R 10": 12 }),
      does(`${prefix}FPI R* 10, 1`, { [a]: 0.7 }, { "R 10": 7 }),
      does(`${prefix}FPI R* 10, 0`, { [a]: -2.75 }, { "R 10": -2 }),
      does(`${prefix}FPI R* 10, 10`, { [a]: 1 }, { [a]: 1, fault: OVERFLOW }),
    ],
    FADD: [binary("FADD", 2 ** 24, 1, { [result]: format === "double" ? 2 ** 24 + 1 : 2 ** 24 })],
    FSUB: [binary("FSUB", 1.5, 1.5, { [result]: 0, flags: "ZP" })],
    FMUL: [
      binary("FMUL", -1.5, 4, { [result]: -6, flags: "N" }),
      binary("FMUL", huge, huge, { [result]: 9, fault: /too large/ }),
    ],
    FDIV: [binary("FDIV", 1, 3, { [result]: round(1 / 3) }), binary("FDIV", 1, 0, { [result]: 9, fault: /zero/ })],
    FSQR: [
      does(`${prefix}FSQR R 10, R 30`, { [a]: 6.25 }, { [result]: 2.5 }),
      does(`${prefix}FSQR R 10, R 30`, { [a]: -4 }, { [result]: 2, fault: /negative/ }),
    ],
    FCMP: [
      does(`${prefix}FCMP R* 10, R 20`, { [a]: -2, [b]: -1 }, { flags: "N" }),
      does(`${prefix}FCMP R* 10, R 20`, { [a]: 0.5, [b]: 0.5 }, { flags: "ZP" }),
    ],
    FSIN: [unary("FSIN", Math.PI / 2, 1)],
    FCOS: [unary("FCOS", Math.PI, -1)],
    FATAN: [unary("FATAN", 1, Math.PI / 4)],
    FEXP: [unary("FEXP", 2, Math.exp(2))],
    FLN: [unary("FLN", 2, Math.LN2), does(`${prefix}FLN R* 10, R* 30`, {}, { fault: /undefined/ })],
    FABS: [unary("FABS", -2.5, 2.5)],
  };
  return Object.fromEntries(Object.entries(behaviours).map(([name, list]) => [prefix + name, list]));
}

const FFP = floats("", "ffp", 1e10);
// These bit patterns are those of the published layout: 100 / 10 = 10, and a result below 2^-65 is 0.
FFP.FDIV.push(
  does("FDIV R 10, R 11, R 12", pair(0xc8000047 | 0, 0xa0000044 | 0), { "R 12": 0xa0000044 | 0 }),
  does("FDIV R 10, R 11, R 12", pair(0x80000001 | 0, 0xa0000044 | 0), { "R 12": 0, flags: "ZP" }),
);

export const ARITHMETIC_BEHAVIOURS: Behaviours = {
  ...INTEGERS,
  ...FFP,
  ...floats("E", "ieee", 1e20),
  ...floats("D", "double", 1e200),
  EFPD: [does("EFPD R 10, R 20", { "R 10": 0x3fc00000 }, { "R 20..": [0x3ff80000, 0] })],
  DFPE: [
    does("DFPE R 10, R 20", pair(0x3ff80000, 1), { "R 20": 0x3fc00000 }),
    does("DFPE R 10, R 20", { "R 10 double": 1e300 }, { fault: /too large/ }),
  ],
};
