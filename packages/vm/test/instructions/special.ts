import { xob } from "../support.ts";
import { type Behaviours, does } from "./behaviour.ts";

const ABSENT_HARDWARE = [
  ...["RDP", "RDPW", "RDPB", "WRP", "WRPW", "WRPB"].flatMap((name) => [`${name} 16, R 10`, `${name}I R 11, R 10`]),
  "ALGI 0, 16, R* 10",
  "ALGO R* 10, 0, 16",
  "LRXD",
  "LTXD",
  "LRXS",
  "LTXS",
];

const reads = (code: number, value: number, ms = 10) => does(`SYSRD K ${code}, R 10`, {}, { "R 10": value }, { ms });
/** Measured value 100, setpoint 140, P 2, 12 bits. */
const controller = (more: object) => ({ "R 102": 100, "R 104": 140, "R 106": 512, "R 111": 12, ...more });

export const SPECIAL_BEHAVIOURS: Behaviours = {
  ...Object.fromEntries(
    ABSENT_HARDWARE.map((code) => [code.split(" ")[0], [does(code, {}, { flags: "PE", fault: /needs hardware/ })]]),
  ),
  RTIME: [
    does("RTIME R 10", {}, { "R 10..": [93510, 73240214] }),
    does("RTIME R 10", { clock: "2027-01-03T00:00:07" }, { "R 10..": [7, 537270103] }),
    does("RTIME R 10", { clock: "2024-12-30T23:59:59" }, { "R 10..": [235959, 11241230] }),
  ],
  WTIME: [
    does("WTIME R 10", { "R 10..": [235958, 94240229] }, { clock: "2024-02-29T23:59:58" }),
    does("WTIME R 10", { "R 10..": [120000, 230229] }, { clock: "2024-02-14T09:35:10", fault: /does not exist/ }),
  ],
  DIAG: [
    does(
      "SEI K 7 | CPB 1",
      { "R 10": -1, "R 24": 9 },
      { "R 20": 13, "R 22": 7, "R 24": 0, fault: /negative/ },
      { blocks: `PB 1 | SQR R 10, R 11 | EPB | ${xob(13, "DIAG R 20")}` },
    ),
  ],
  PID: [
    does("PID R 100", controller({}), { "R 100..": [80, 0, 100, 100, 140, 140] }),
    does("PID R 100", controller({ "R 107": 64 }), { "R 100..": [120, 100] }, { ms: 20 }),
    does("PID R 100", controller({ "R 108": 256 }), { "R 100..": [80, 160] }, { ms: 20 }),
    does("PID R 100", controller({ "R 100": 7, "R 109": 40 }), { "R 100": 7 }),
    does("PID R 100", controller({ "R 110": 1000 }), { "R 100..": [1000, 1000], "R 110": 0 }, { ms: 20 }),
    does("PID R 100", controller({ "R 104": 4000, "R 107": 64 }), { "R 100": 4095, "R 112": 0 }),
    does("PID R 100", controller({ "R 111": 0 }), { fault: /resolution/ }),
  ],
  TEST: [does("ACC L | TEST 400", {}, { accu: true })],
  SYSRD: [
    reads(7000, 1230, 1240),
    reads(5010, 3),
    reads(5000, 0x20204433),
    reads(7050, 10),
    reads(7052, 9),
    reads(7055, 24),
    reads(7058, 10020, 30),
    reads(7060, 93510),
    reads(7070, 240214),
    reads(7090, 1707903310),
    does("SYSRD K 1234, R 10", {}, { fault: /SYSRD 1234/ }),
  ],
  SYSWR: [
    does("SYSWR K 2049, R 11 | SYSRD K 2049, R 10", { "R 11": -9 }, { "R 10": -9 }),
    does("SYSWR K 6000, K 17 | SYSRD K 6000, R 10", {}, { "R 10": 17 }),
    does("SYSWR K 6000, K 255", {}, { fault: /0 to 254/ }),
    does("SYSWR K 7000, R 10", { "R 10 ffp": 1.5 }, { "R 10": 0x3fc00000 }),
    does("SYSWR K 7001, R 10", { "R 10": 0x3fc00000 }, { "R 10 ffp": 1.5 }),
    does("SYSWR K 7001, R 10", { "R 10 ieee": 1e30 }, { fault: /too large/ }),
    does("SYSWR K 7052, K 23 | SYSWR K 7070, R 10", { "R 10": 251231 }, { clock: "2025-12-31T23:35:10" }),
    does("SYSWR K 7055, K 2031", {}, { clock: "2031-02-14T09:35:10" }),
    does("SYSWR K 7055, K 1999", {}, { clock: "2024-02-14T09:35:10", fault: /year 1999/ }),
    does("SYSWR K 7055, R 10", { "R 10": -1 }, { clock: "2024-02-14T09:35:10", fault: /year -1/ }),
    does("SYSWR K 7070, R 10", { "R 10": 1230101 }, { clock: "2024-02-14T09:35:10", fault: /year 123/ }),
    does("SYSWR K 4018, K 0", {}, { "R 10": 1 }, { blocks: xob(18, "INC R 10") }),
    does("SYSWR K 1234, K 0", {}, { fault: /SYSWR 1234/ }),
  ],
  SYSCMP: [
    does("SYSCMP R 10, K 100", {}, { accu: true }, { ms: 100 }),
    does("SYSCMP R 10, K 100", {}, { accu: false }, { ms: 110 }),
    does("SYSCMP R 10, K 100", { "R 10": 2 ** 31 - 50 }, { accu: true }),
  ],
  CSF: [does("CSF 6, 2, R 10", {}, { fault: /CSF 6, 2 has no handler/ }), does("CSF L 6, 2", {}, { flags: "P" })],
};
