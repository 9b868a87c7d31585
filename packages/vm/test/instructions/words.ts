import { type Behaviours, does, INT_MAX, INT_MIN } from "./behaviour.ts";

const DB = { data: "DB 4010 [3] 5, -6, 7\nDB 10 [2] 1, 2" };
const TEXT = { data: 'TEXT 4010 "ABCDEF"' };
const RANGE = { "R 9..": [9, 10, 11, 12, 13] };

export const WORD_BEHAVIOURS: Behaviours = {
  LD: [
    does("ACC L | LD R* 10, -70000", {}, { "R 10": -70000 }),
    does("LD T* 10, 25", {}, { "T 10": 25 }),
    does("ACC L | LD C* 40, 25", { "C 40": 1 }, { "C 40": 1 }),
  ],
  LDL: [does("LDL R* 10, 65535", { "R 10": -1 }, { "R 10": 65535 }), does("ACC L | LDL T* 10, 5", {}, { "T 10": 0 })],
  LDH: [does("LDH R* 10, 0ABCDH", { "R 10": 0x11112222 }, { "R 10": 0xabcd2222 | 0 })],
  INC: [
    does("ACC L | INC R* 10", { "R 10": -1 }, { "R 10": 0, flags: "ZP" }),
    does("ACC L | INC C* 40", {}, { "C 40": 0 }),
    does("INC R* 10", { "R 10": INT_MAX }, { "R 10": INT_MIN, fault: /32 bits/ }),
    does("INC C* 40", { "C 40": INT_MAX }, { "C 40": INT_MAX, fault: /32 bits/ }),
  ],
  DEC: [
    does("DEC R* 10", {}, { "R 10": -1, flags: "N" }),
    does("DEC C* 40", { "C 40": 5 }, { "C 40": 4 }),
    does("DEC C* 40", {}, { "C 40": 0, flags: "ZP" }),
    does("DEC R* 10", { "R 10": INT_MIN }, { "R 10": INT_MAX, fault: /32 bits/ }),
  ],
  COPY: [
    does("ACC L | COPY R* 10, C* 40", { "R 10": 8 }, { "C 40": 8, flags: "P" }),
    does("COPY R* 10, C* 40", { "R 10": -8, "C 40": 2 }, { "C 40": 2, fault: /negative/ }),
  ],
  GET: [
    does("GET R* 10, R 20", { "R 10": -3 }, { "R 20": -3, flags: "N" }),
    does("GET DB* 4010, R 20", {}, { "R 20..": [5, -6, 7, 0] }, DB),
    does("GET X* 4010, R 20", { "R 21": 0x11223344 }, { "R 20..": [0x41424344, 0x45463344] }, TEXT),
    does("GET DB* 4010, R 16382", {}, { "R 16382": 0, fault: /do not fit/ }, DB),
  ],
  PUT: [
    does("PUT R 20, R* 10", { "R 20": 4 }, { "R 10": 4 }),
    does("PUT R 20, DB* 4010", { "R 20..": [1, 2, 3, 4] }, { "DB 4010": [1, 2, 3] }, DB),
    does("PUT R 20, X* 4010", { "R 20..": [0x61006364, 0x65666768] }, { "TEXT 4010": "a cdef" }, TEXT),
    does("PUT R 20, DB* 10", { "R 20..": [8, 9] }, { "DB 10": [8, 9] }, DB),
  ],
  TFR: [
    does("TFR DB 4010, K 1, R* 10", {}, { "R 10": -6, flags: "N" }, DB),
    does("TFR R* 10, DB 4010, R 20", { "R 10": 9, "R 20": 2 }, { "DB 4010": [5, -6, 9] }, DB),
    does("TFR X 4010, K 0, R* 10", {}, { "R 10": 0x41424344 }, TEXT),
    does("TFR DB 4010, K 3, R* 10", {}, { fault: /position/ }, DB),
    does("TFR DB 4010, K 1, C* 40", {}, { "C 40": 0, fault: /negative/ }, DB),
  ],
  TFRI: [
    does("TFRI DB 1, K 2, R 2", { "R 1..": [4010, 30] }, { "R 30": 7 }, DB),
    does("TFRI C 2, DB 1, R 3", { "R 1..": [4010, 40, 1], "C 40": 8 }, { "DB 4010": [5, 8, 7] }, DB),
    does("TFRI DB 1, K 0, R 2", { "R 1..": [4011, 30] }, { fault: /4011 does not exist/ }, DB),
    does("TFRI DB 1, K 0, R 2", { "R 1..": [4010, 16384] }, { fault: /valid R address/ }, DB),
  ],
  MOV: [
    does("MOV R* 10, Q 4, R* 20, Q 31", { "R 10": 16, "R 20": 1 }, { "R 20": 0x80000001 | 0 }),
    does("MOV R* 10, N 1, R* 20, N 2", { "R 10": 0xab, "R 20": 0x1111 }, { "R 20": 0x1a11 }),
    does("MOV R* 10, B 3, R* 20, B 0", { "R 10": 0xf1223344 | 0, "R 20": 0xaabb }, { "R 20": 0xaaf1 }),
    does("MOV R* 10, W 0, R* 20, W 1", { "R 10": 0x11223344, "R 20": 0x5566 }, { "R 20": 0x33445566 }),
    does("MOV R* 10, L 0, R* 20, L 0", { "R 10": -5, "R 20": 9 }, { "R 20": -5 }),
    does("MOV R* 10, D 2, R* 20, D 1", { "R 10": 1789, "R 20": -123 }, { "R 20": -173 }),
    does("MOV R* 10, D 0, R* 20, D 9", { "R 10": 9, "R 20": 1 }, { "R 20": 1, fault: /32 bits/ }),
    does(
      "CFB 1, B 1, N 0",
      { "R 10": 0x1234, "R 20": 7 },
      { "R 20": 7, fault: /one kind/ },
      { blocks: "FB 1 | MOV R 10, =1, R 20, =2 | EFB" },
    ),
  ],
  AND: [does("AND R* 10, R 11, R* 12", { "R 10..": [0b1100, 0b1010] }, { "R 12": 0b1000, flags: "P" })],
  OR: [does("OR R* 10, R 11, R* 12", { "R 10..": [0b1100, 0b1010] }, { "R 12": 0b1110 })],
  EXOR: [does("EXOR R* 10, R 11, R* 12", { "R 10..": [0b1100, 0b1010] }, { "R 12": 0b0110 })],
  NOT: [does("NOT R* 10, R* 11", { "R 10": 5 }, { "R 11": -6, flags: "N" })],
  SHIL: [
    does("SHIL R* 10, 4", { "R 10": 0x21234567 }, { "R 10": 0x1234567f, accu: false }),
    does("ACC L | SHIL R* 10, 32", { "R 10": 1 }, { "R 10": 0, accu: true }),
    does("SHIL R* 10, 0", { "R 10": 2 }, { "R 10": 2, accu: true }),
  ],
  SHIR: [
    does("ACC L | SHIR R* 10, 4", { "R 10": 0x81234568 | 0 }, { "R 10": 0x08123456, accu: true }),
    does("SHIR R* 10, 32", { "R 10": 1 }, { "R 10": -1, accu: false }),
  ],
  ROTL: [does("ACC L | ROTL R* 10, 4", { "R 10": 0x12345678 }, { "R 10": 0x23456781, accu: true })],
  ROTR: [
    does("ROTR R* 10, 8", { "R 10": 0x12345678 }, { "R 10": 0x78123456, accu: false }),
    does("ROTR R* 10, 32", { "R 10": -2 }, { "R 10": -2, accu: true }),
  ],
  SHIU: [
    does("SHIU R 12, R 10", RANGE, { "R 9..": [9, 0, 10, 11, 12] }),
    does("SHIU R 16380, R 16383", {}, { fault: /above/ }),
  ],
  SHID: [
    does("SHID R 10, R 12", RANGE, { "R 9..": [10, 11, 12, 0, 13] }),
    does("SHID R 0, R 2", {}, { fault: /below/ }),
  ],
  ROTU: [does("ROTU R 10, R 12", RANGE, { "R 9..": [9, 12, 10, 11, 13] })],
  ROTD: [does("ROTD R 10, R 12", RANGE, { "R 9..": [9, 11, 12, 10, 13] })],
  DSP: [does("DSP R 10", { "R 10": -42 }, { display: -42 })],
};
