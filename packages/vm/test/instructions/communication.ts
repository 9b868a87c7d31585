import { DIAG, NEXE, RBSY, TBSY, XBSY } from "../network/support.ts";
import { xob } from "../support.ts";
import { type Behaviour, type Behaviours, bits, does, type Values } from "./behaviour.ts";

const MASTER = `TEXT 1 "UART:9600;MODE:SM2,R500;${DIAG}"\nDB 4001 [3] 7, 8, 9\nDB 100 [2] 5, 6`;
const TERMINAL = `TEXT 1 "UART:9600,8,N,1;MODE:MC0;${DIAG}"`;
const ASSIGN = xob(16, "SASI 1, 1 | LD R 500, 5");
const once = (code: string) => `STH F 999 | JR H done | ${code} | ACC H | SET F 999 | done: NOP`;

/** A transfer with station 5, whose values are the last two arguments. */
const transfers = (
  code: string,
  given: Values,
  expected: Values,
  there: Values = {},
  afterwards: Values = {},
): Behaviour =>
  does(
    once(code),
    given,
    { [TBSY]: false, [NEXE]: false, "R 501": 0, ...expected },
    { blocks: ASSIGN, data: MASTER, ms: 200, partner: { given: there, expected: afterwards } },
  );
const refuses = (code: string, fault: RegExp, given: Values = {}) =>
  does(code, given, { fault, [NEXE]: true, [TBSY]: false, "R 501": 1 << 28 }, { blocks: ASSIGN, data: MASTER });
const assigns = (text: string, fault?: RegExp) =>
  does("SASI 1, 1", { "R 501": 9 }, fault ? { fault, "R 501": 9 } : { "R 501": 0 }, { data: `TEXT 1 "${text}"` });
const prints = (text: string, given: Values, sent: string) =>
  does(
    once("STXT 1, TEXT* 5"),
    given,
    { sent, [XBSY]: false },
    { blocks: ASSIGN, data: `${TERMINAL}\nTEXT 5 "${text}"\nTEXT 6 "in$R0001"`, ms: 100 },
  );

export const COMMUNICATION_BEHAVIOURS: Behaviours = {
  SASI: [
    assigns("MODE:PSM,R0500;DIAG:F1000,R0501;"),
    assigns("MODE: EM, R0500; DIAG: F1000, R0501;"),
    assigns(`uart:38400,0,0,0;mode:sm2,r20;${DIAG}`),
    assigns(`UART:2400,8,E,1;MODE:MC0,F30;${DIAG};RBUF:300;TBUF:300`),
    assigns(`UART:9601;MODE:SS2;${DIAG}`, /field 1 of UART must be a baud rate .* not 9601/),
    assigns(`UART:9600;MODE:SM2;${DIAG}`, /field 2 of MODE must be a register, not empty/),
    assigns(`MODE:MD0;${DIAG}`, /must be a mode/),
    assigns("MODE:EM,R500;DIAG:F16380,R501", /first of 8 flags/),
    assigns(`MODE:EM,R500;MODE:OFF;${DIAG}`, /MODE is given twice/),
    assigns("Hello", /does not begin with/),
    does("SASI 1, 1", { "R 7": 501, "R 501": 9 }, { "R 501": 0 }, { data: 'TEXT 1 "MODE:EM,R500;DIAG:F0,R$R0007"' }),
    does(
      "SASI 1, 2 | STXD 1, R 0",
      {},
      { fault: /not assigned/ },
      { blocks: ASSIGN, data: `${TERMINAL}\nTEXT 2 "MODE:OFF"` },
    ),
  ],
  SASII: [
    does("SASII R 1, R 2 | STXD 1, R 3", { "R 1..": [1, 1, 65] }, { sent: "A" }, { data: TERMINAL }),
    does("SASII 1, R 2", { "R 2": 8 }, { fault: /Text 8 does not exist/ }),
    does("SASII R 1, R 2", { "R 1": -1 }, { fault: /no channel -1/ }),
  ],
  STXM: [
    transfers("STXM 1, 2, R* 10, R* 20", { "R 10..": [-1, 7] }, {}, {}, { "R 19..": [0, -1, 7, 0] }),
    transfers(
      "STXM 1, 9, I* 8, F* 100",
      { "I 8..": bits("1011 0001 11") },
      {},
      {},
      { "F 100..": bits("1011 0001 10") },
    ),
    transfers("STXM 1, 1, F 8, O 32", { "F 8": true }, {}, {}, { "O 32": true }),
    transfers("STXM 1, 1, R 10, C 100", { "R 10": 12 }, {}, {}, { "C 100": 12 }),
    transfers("STXM 1, 2, R 10, DB 4000", { "R 10..": [8, 9] }, {}, {}, { "DB 4000": [8, 9, 3, 4] }),
    transfers("STXM 1, 2, DB 100, R 10", {}, {}, {}, { "R 10..": [5, 6] }),
    transfers("STXM 1, 0, K 1000, K 1000", {}, {}, {}, { clock: "2024-02-14T09:35:10" }),
    transfers("STXM 1, 0, K 4000, K 17", {}, {}, {}, { "R 99": 1 }),
    refuses("STXM 1, 33, R 0, R 0", /count must be 1 to 32/),
    refuses("STXM 1, 129, F 0, F 0", /count must be 1 to 128/),
    refuses("STXM 1, 1, F 0, R 0", /no transfer between F 0 here and R 0 there/),
    refuses("STXM 1, 1, R 10, C 100", /cannot be negative/, { "R 10": -1 }),
    refuses("STXM 1, 3, DB 100, R 0", /DB 100 has no element 2/),
    does(
      "STXM 1, 1, R 0, R 0 | STXM 1, 1, R 0, R 0",
      {},
      { fault: /still busy/, [TBSY]: true },
      { blocks: ASSIGN, data: MASTER },
    ),
    does(
      "STXM 1, 1, R 0, R 0",
      {},
      { fault: /in character mode, not an S-Bus master/ },
      { blocks: ASSIGN, data: TERMINAL },
    ),
  ],
  SRXM: [
    transfers("SRXM 1, 2, R* 10, R* 20", {}, { "R 19..": [0, -5, 6, 0] }, { "R 10..": [-5, 6, 7] }),
    transfers("SRXM 1, 3, I* 8, F* 100", { "F 103": true }, { "F 100..": bits("1011") }, { "I 8..": bits("101") }),
    transfers("SRXM 1, 2, DB 4000, R 20", {}, { "R 20..": [1, 2, 0] }),
    transfers("SRXM 1, 2, C 100, DB 4001", {}, { "DB 4001": [3, 4, 9] }, { "C 100..": [3, 4] }),
    transfers("SRXM 1, 0, K 1000, K 1000", {}, { clock: "2030-05-06T07:08:09" }, { clock: "2030-05-06T07:08:09" }),
    transfers("SRXM 1, 0, K 2000, R 20", {}, { "R 20": 77 }),
    transfers("SRXM 1, 0, K 7, R 20", {}, { "R 20": "R".charCodeAt(0) }),
    transfers(
      "SRXM 1, 1, R 10, C 100",
      {},
      { "C 100": 0, [NEXE]: true, "R 501": (1 << 13) | (2 << 16) },
      { "R 10": -1 },
    ),
    transfers("SRXM 1, 1, DB 4444, R 20", {}, { [NEXE]: true, "R 501": (1 << 20) | (1 << 22) | (2 << 16) }),
    refuses("SRXM 1, 1, R 0, DB 77", /DB 77 does not exist/),
    refuses("LD R 500, 255 | SRXM 1, 1, R 0, R 0", /broadcast cannot read/),
    refuses("LD R 500, 256 | SRXM 1, 1, R 0, R 0", /256 is not a station number/),
  ],
  STXMI: [
    transfers("STXMI 1, R 1, R 2, R 3", { "R 1..": [2, 10, 20], "R 10..": [4, 5] }, {}, {}, { "R 20..": [4, 5, 0] }),
    transfers(
      "STXMI R 0, R 1, R 2, DB 3",
      { "R 0..": [1, 0x2_0001, 10, 4000], "R 10": 9 },
      {},
      {},
      { "DB 4000": [1, 2, 9, 4] },
    ),
    refuses("STXMI 1, R 1, R 2, R 3", /do not fit/, { "R 1..": [2, 0, 16_383] }),
    refuses("STXMI 1, R 1, R 2, R 3", /R 3 does not hold a valid R address/, { "R 1..": [2, 0, -1] }),
  ],
  SRXMI: [
    transfers("SRXMI 1, R 1, F 2, F 3", { "R 1..": [2, 10, 20] }, { "F 20..": bits("01") }, { "F 11": true }),
    transfers("SRXMI 1, R 1, DB 2, R 3", { "R 1..": [0x1_0003, 4000, 20] }, { "R 20..": [2, 3, 4] }),
    refuses("SRXMI 1, R 1, R 2, R 3", /R 2 does not hold a valid R address/, { "R 1..": [2, 70_000, 0] }),
  ],
  STXD: [does("STXD 1, R* 10", { "R 10": 0x1e4 }, { sent: "\xe4" }, { blocks: ASSIGN, data: TERMINAL })],
  SRXD: [
    does(
      `STH ${RBSY} | JR L done | SRXD 1, R* 10 | done: NOP`,
      { fed: "AB" },
      { "R 10": 65, [RBSY]: true },
      { blocks: ASSIGN, data: TERMINAL, ms: 20 },
    ),
    does("SRXD 1, R 10", {}, { fault: /no character/, [NEXE]: true }, { blocks: ASSIGN, data: TERMINAL }),
  ],
  STXT: [
    prints("R=$R0010 C=$C0100 $$ @@ 5$<13>", { "R 10": -12, "C 100": 7 }, "R=-12 C=7 $ @ 5$\r"),
    prints("$f0001 $F0000 $i0002 $A0010", { "F 1": true, "R 10": 66 }, "1 01000000 0 B"),
    prints("@R0010 @L0011 $L0006", { "R 10..": [12, 6, 99], "R 1": 3 }, "99 in3 in3"),
    prints("$H $D $d $HM $DY $W", {}, "09:35:10 24-02-14 14.02.24 35 24 07-03"),
    prints("$%05d$R0010|$%6.1d$R0010|$%04X$R0011|$%b$R0011", { "R 10..": [-5, 171] }, "-0005|  -0.5|00AB|10101011"),
    prints("$%.2f$R0010", { "R 10 ffp": 21.5 }, "21.50"),
    does("STXT 1, 5", {}, { fault: /more than 3 deep/ }, { blocks: ASSIGN, data: `${TERMINAL}\nTEXT 5 "$L0005"` }),
    does("STXT 1, 1 | STXT 1, 1", {}, { fault: /still sending/, [XBSY]: true }, { blocks: ASSIGN, data: TERMINAL }),
  ],
  SICL: [does("SICL 1, 0 | OUT F 0 | SICL 1, 1 | OUT F 1", { cts: true, "F 1": true }, { "F 0..": bits("10") })],
  SOCL: [does("ACC H | SOCL 1, 1", {}, { dtr: true }), does("SOCL 1, 1 | ACC L | SOCL 1, 1", {}, { dtr: false })],
  SCON: [does("SCON 1, 2, 1", {}, { fault: /needs hardware/ })],
  SCONI: [does("SCONI 1, R 2, R 3", {}, { fault: /needs hardware/ })],
};
