import { cob, mark, xob } from "../support.ts";
import { type Behaviours, bits, does } from "./behaviour.ts";

const PB = { blocks: "PB 7 | OUT F 1 | INC R 10 | ACC L | EPB" };
const CALL_PB = does("ACC L | CPB 7 | ACC C | CPB L 7 | CPB H 7", {}, { "R 10": 2, "F 1": true, accu: true }, PB);
const CALL_FB = does(
  "CFB 1, R 20, K 5, T 3, 40000, DB 4000 | CFB L 1, R 20, K 5, T 3, 1, DB 4000",
  {},
  { "R 20": 6, "T 3": 40000, "DB 4000": [6] },
  {
    blocks: "FB 1 | ADD =1, =2, =1 | LDL =3, =4 | CFB 2, =5, =1 | EFB | FB 2 | INC =2 | TFR =2, =1, K 0 | EFB",
    data: "DB 4000 [1]",
  },
);
const COBS = does(mark(1), {}, { "R 0": 123 }, { blocks: cob(mark(3), 9) + cob(mark(2), 4) });
const START_UP = does(mark(2), {}, { "R 0": 122 }, { blocks: xob(16, mark(1)), ms: 20 });

const CHART = {
  blocks: `SB 0 | IST 0, I 1, O 0 | ${mark(1)} | EST | ST 1, I 0, O 1 | ${mark(2)} | EST
    TR 0, I 0, O 1 | STH F 1 | ETR | TR 1, I 1, O 0 | STL F 1 | ETR | ESB`,
  ms: 30,
};
const SEQUENCE = [does("CSB 0", {}, { "R 0": 1 }, CHART), does("CSB 0", { "F 1": true }, { "R 0": 12 }, CHART)];
const threeCycles = (blocks: string) => ({ blocks, ms: 30 });

export const FLOW_BEHAVIOURS: Behaviours = {
  COB: [COBS],
  ECOB: [COBS],
  XOB: [START_UP],
  EXOB: [START_UP],
  PB: [CALL_PB],
  EPB: [CALL_PB],
  CPB: [CALL_PB],
  CPBI: [does("CPBI 5", { "R 5": 7 }, { "R 10": 1 }, PB), does("CPBI 5", { "R 5": 8 }, { fault: /PB 8 does not/ }, PB)],
  FB: [CALL_FB],
  EFB: [CALL_FB],
  CFB: [
    CALL_FB,
    does("SEI K 2 | CFB 1, F 10", {}, { "F 10..": bits("001") }, { blocks: "FB 1 | SETX =1 | EFB" }),
    does(
      "CFB 1, -2, B 1",
      { "R 1": 0x300 },
      { "R 2": 0x300, "R 3 ffp": 0 },
      { blocks: "FB 1 | MOV R 1, =2, R 2, =2 | IFP R 3, =1 | EFB" },
    ),
  ],
  NCOB: [does(`${mark(1)} | NCOB | ${mark(2)}`, {}, { "R 0": 132313 }, threeCycles(cob(mark(3), 1)))],
  SCOB: [
    does(`${mark(1)} | SCOB 1`, {}, { "R 0": 111 }, threeCycles(cob(mark(3), 1))),
    does(`${mark(1)} | SCOB 0 | ${mark(2)}`, {}, { "R 0": 1333 }, threeCycles(cob(mark(3), 1))),
  ],
  CCOB: [does(`${mark(1)} | SCOB 0 | ${mark(2)}`, {}, { "R 0": 121 }, threeCycles(cob("CCOB 0", 1)))],
  RCOB: [does(`${mark(1)} | NCOB | ${mark(2)}`, {}, { "R 0": 111 }, threeCycles(cob("RCOB 0, 0", 1)))],

  ...Object.fromEntries(["SB", "ESB", "IST", "ST", "EST", "TR", "ETR", "CSB"].map((name) => [name, SEQUENCE])),
  RSB: [does("CSB 0 | RSB 0, 1", { "F 1": true }, { "R 0": 1222 }, CHART)],

  JR: [
    does(`JR H Over | ${mark(1)} | Over: JR L Last | ${mark(2)} | Last: NOP`, {}, { "R 0": 2 }),
    does("Again: INC R 10 | CMP R 10, K 4 | JR N Again", {}, { "R 10": 4 }),
  ],
  JPD: [does(`JPD Over | ${mark(1)} | Over: ${mark(2)}`, {}, { "R 0": 2 })],
  JPI: [
    does(`LD R 5, Over | JPI 5 | ${mark(1)} | Over: ${mark(2)}`, {}, { "R 0": 2 }),
    does(`JPI 5 | ${mark(1)}`, { "R 5": 500 }, { "R 0": 1, fault: /line 500 of COB 0/ }),
  ],
  HALT: [does(`HALT L | ${mark(1)} | HALT | ${mark(2)}`, {}, { "R 0": 1, status: "halt", fault: /HALT/ })],
  LOCK: [does("LOCK 3 | OUT F 0 | LOCK 3 | OUT F 1 | LOCK 4 | OUT F 2", {}, { "F 0..": bits("101") })],
  UNLOCK: [does("LOCK 3 | UNLOCK 3 | LOCK 3", {}, { accu: true })],
  NOP: [does("ACC L | CMP K 1, K 2 | NOP", {}, { accu: false, flags: "N" })],

  DEFVM: [
    does(
      "NOP",
      { "F 1..": bits("11") },
      { "after power cycle": { "F 1..": bits("01") } },
      { blocks: xob(16, "DEFVM 2") },
    ),
  ],
  DEFTC: [does("NOP", { "T 39..": [5, 5] }, { "T 39..": [3, 5] }, { blocks: xob(16, "DEFTC 40"), ms: 200 })],
  DEFTB: [does("NOP", { "T 1": 50 }, { "T 1": 40 }, { blocks: xob(16, "DEFTB 2"), ms: 200 })],
  DEFTR: [
    does("NOP", { "T 1": 500 }, { "T 1": 320 }, { blocks: xob(16, "DEFTR 60"), ms: 200 }),
    does("NOP", { "T 1": 500 }, { "T 1": 320 }, { blocks: xob(16, "DEFTR 60 | DEFTB 10"), ms: 200 }),
    // The linker's own DEFTB comes later in the code.
    does("DEFTR 60", { "T 1": 500 }, { "T 1": 320 }, { blocks: xob(16, "NOP"), ms: 200 }),
  ],
  DEFWPR: [does("NOP", {}, { "remote R 5": false, "remote R 6": true }, { blocks: xob(16, "DEFWPR R 5") })],
  DEFWPH: [
    does("NOP", {}, { "remote R 5": true }, { blocks: xob(16, "DEFWPH R 5") }),
    does("HALT", {}, { "remote R 5": false, "remote R 6": true, fault: /HALT/ }, { blocks: xob(16, "DEFWPH R 5") }),
  ],
  DEFTMP: [does("DEFTMP R 4 | INC R 10", {}, { "R 10": 1 })],
};
