import { type Behaviours, bits, does } from "./behaviour.ts";

const BOTH = [false, true];

/** The whole truth table of an instruction that combines the ACCU with a bit. */
function contact(mnemonic: string, result: (accu: boolean, bit: boolean) => boolean) {
  return BOTH.flatMap((accu) =>
    BOTH.map((bit) =>
      does(`ACC ${accu ? "H" : "L"} | ${mnemonic} F* 10`, { "F 10": bit }, { accu: result(accu, bit) }),
    ),
  );
}

function coil(mnemonic: string, result: (accu: boolean, bit: boolean) => boolean) {
  return BOTH.flatMap((accu) =>
    BOTH.map((bit) =>
      does(`ACC ${accu ? "H" : "L"} | ${mnemonic} O* 10`, { "O 10": bit }, { "O 10": result(accu, bit), accu }),
    ),
  );
}

function delayed(mnemonic: string, value: boolean) {
  const once = `STL F 1 | SET F 1 | ${mnemonic} O* 10, 3`;
  return [
    does(once, { "O 10": !value }, { "O 10": !value }, { ms: 290 }),
    does(once, { "O 10": !value }, { "O 10": value }, { ms: 300 }),
    does(`ACC L | ${mnemonic} O* 10, 1`, { "O 10": !value }, { "O 10": !value }, { ms: 500 }),
    does(`${mnemonic} O* 10, 50`, {}, { fault: /More than 16/ }, { ms: 170 }),
  ];
}

export const BIT_BEHAVIOURS: Behaviours = {
  STH: [...contact("STH", (_, bit) => bit), does("STH C* 40", { "C 40": 6 }, { accu: true })],
  STHS: contact("STHS", (_, bit) => bit),
  STL: [...contact("STL", (_, bit) => !bit), does("STL T* 10", { "T 10": 6 }, { accu: false })],
  ANH: contact("ANH", (accu, bit) => accu && bit),
  ANL: contact("ANL", (accu, bit) => accu && !bit),
  ORH: [
    ...contact("ORH", (accu, bit) => accu || bit),
    does("STH F 1 | ORH F* 10 | ANH F 2", { "F 1": true }, { accu: true }),
    does("STH F 1 | ORH F* 10 | ANH F 2", { "F 10": true }, { accu: false }),
  ],
  ORL: [
    ...contact("ORL", (accu, bit) => accu || !bit),
    does("STL F 1 | ORL F* 10 | ANL F 2", { "F 2": true }, { accu: true }),
  ],
  XOR: contact("XOR", (accu, bit) => accu !== bit),
  OUT: coil("OUT", (accu) => accu),
  OUTS: coil("OUTS", (accu) => accu),
  SET: coil("SET", (accu, bit) => accu || bit),
  RES: coil("RES", (accu, bit) => !accu && bit),
  COM: coil("COM", (accu, bit) => accu !== bit),
  DYN: [
    ...contact("DYN", (accu, bit) => accu && !bit),
    does("DYN F* 10", {}, { "F 10": true }),
    does("ACC L | DYN F* 10", { "F 10": true }, { "F 10": false }),
  ],
  ACC: [
    does("ACC L | OUT F 0 | ACC C | OUT F 1 | ACC C | OUT F 2 | ACC H | OUT F 3", {}, { "F 0..": bits("0101") }),
    does(
      "CMP K 1, K 2 | ACC P | OUT F 0 | ACC N | OUT F 1 | ACC Z | OUT F 2 | ACC E | OUT F 3",
      {},
      { "F 0..": bits("0100") },
    ),
    does("STH F 1 | ORH F 2 | ACC H | ANH F 3", { "F 1": true }, { accu: false }),
  ],
  SETD: delayed("SETD", true),
  RESD: delayed("RESD", false),

  BITI: [
    does("BITI 4, I 8, R* 10", { "I 8..": bits("11011"), "R 10": -1 }, { "R 10": 0b1011, flags: "P" }),
    does("BITI 32, F 0, R* 10", { "F 31": true }, { "R 10": -(2 ** 31), flags: "N" }),
    does("BITI 3, C 40, R* 10", { "C 40": 0b1110 }, { "R 10": 0b110 }),
  ],
  BITIR: [
    does("BITIR 4, I 8, R* 10", { "I 8..": bits("11011") }, { "R 10": 0b1101 }),
    does("BITIR 3, C 40, R* 10", { "C 40": 0b1110 }, { "R 10": 0b011 }),
  ],
  BITO: [
    does("BITO 4, R* 10, F 20", { "R 10": 0b11011 }, { "F 20..": bits("11010") }),
    does("BITO 3, R* 10, C 40", { "R 10": 0b1110 }, { "C 40": 0b110 }),
  ],
  BITOR: [does("BITOR 4, R* 10, O 20", { "R 10": 0b11011 }, { "O 20..": bits("10110") })],
  DIGI: [
    does("DIGI 2, F 0, R* 10", { "F 0..": bits("1110 0010") }, { "R 10": 47, flags: "P" }),
    does("DIGI 10, F 0, R* 10", { "F 36..": bits("1001") }, { "R 10": 0, fault: /32 bits/ }),
  ],
  DIGIR: [does("DIGIR 2, F 0, R* 10", { "F 0..": bits("0100 0111") }, { "R 10": 47 })],
  DIGO: [does("DIGO 2, R* 10, F 0", { "R 10": 947 }, { "F 0..": bits("1110 0010 0") })],
  DIGOR: [does("DIGOR 2, R* 10, O 0", { "R 10": -47 }, { "O 0..": bits("0100 0111") })],
};
