import { INSTRUCTIONS } from "@pcd-sdk/isa";
import { describe, expect, it } from "vitest";
import { codeOf, moduleOf, problemsOf } from "./support/assemble.ts";

const body = (source, block = "PB") => codeOf(`${block} 0 / ${source} / E${block}`).slice(1, -1);

describe("words that PG5 is known to write", () => {
  it.each([
    ["OUT F 16055", 0, 0x03413eb7],
    ["GETX R 0 / R 1", 0, 0x1e920000],
    ["SET O 56", 0, 0x04402038],
    ["DEC C 1010", 0, 0x060063f2],
    ["CMP R 0 / K 10", 1, 0x1f40c00a],
    ["$OPERANDS SHORT / FADD R 2922 / R 0 / R 0", 0, 0x1900ada8],
    ["BITO 32 / R 0 / F 0", 0, 0x07800020],
    ["ACC Z", 0, 0x04008000],
    ["JR L 3 / NOP / NOP", 0, 0x14402003],
    ["CFB 25", 0, 0x0d40e019],
    ["TEST 400", 0, 0x1ac0e190],
    ["MOV R 0 / B 0 / R 1 / B 1", 1, 0x1f406000],
    ["PUT R 0 / DB 8000", 1, 0x1f403f40],
    ["$WORD 0DEADBEEFH", 0, 0xdeadbeef],
  ])("%s", (source, index, word) => {
    expect(moduleOf(`PB 0 / ${source} / EPB`).code.words[1 + index]).toBe(word);
  });
});

describe("instructions", () => {
  it("takes every mnemonic of the table, in lower case", () => {
    const special = { TFR: ["DB 1", "K 0", "R 1"], TFRI: ["DB 1", "K 0", "R 1"] };
    for (const info of INSTRUCTIONS.filter(({ opens, closes }) => !opens && !closes)) {
      const written = ({ types: [type], min }) => (type === "number" ? `${Math.max(min, 0)}` : `${type} 0`);
      const operands = special[info.base] ?? info.operands.map(written);
      const condition = info.condition === "none" ? "" : "z ";
      const [decoded] = body(`${info.mnemonic.toLowerCase()} ${condition}${operands.join(" / ")}`);
      expect(decoded.split(" ")[0]).toBe(info.mnemonic);
    }
  });

  it.each([
    ["STH = 1 / ANLX =2", ["STH =1", "ANLX =2"]],
    ["total LDEF =3 / ADD total / K 1 / total", ["ADD =3, K 1, =3"]],
    [
      "CFB H 2 / R 1 / ;remark /  / X 7 / DB 8 / W 300 / -1 / =4 / NOP",
      ["CFB H FB 2, R 1, TEXT 7, DB 8, 300, -1, =4", "NOP"],
    ],
    ["TFR R 1 / DB 4000 / K 2", ["TFR R 1, DB 4000, K 2"]],
    ["MOV R 1 / B (1+6)%4 / R 2 / b 0", ["MOV R 1, B 3, R 2, B 0"]],
    ["ALGI 2 64 / R 1 / ALGO R 1 / 3 80", ["ALGI 2, 64, R 1", "ALGO R 1, 3, 80"]],
    ["LD R 1 / R 94524212", ["LD R 1, 94524212"]],
    ["RSB 1 / ST 2 / 3", ["RSB SB 1, ST 2, ST 3"]],
    ["Back: NOP / JR N Back / JR L +2 / JPD Ahead / Ahead: JR $-1", ["NOP", "JR N -1", "JR L 2", "JPD 5", "JR -1"]],
    ["COPY R 1 / $IF 1 / R 2 / $ELSE / R 3 / $ENDIF", ["COPY R 1, R 2"]],
    ["$GROUP Link / Diag EQU R 9 / COPY R 1 / Diag / $ENDGROUP", ["COPY R 1, R 9"]],
  ])("%s", (source, expected) => {
    expect(body(source, "FB")).toEqual(expected);
  });

  it.each([
    ["OUT R 5", "isa/operand-type 2:5"],
    ["STH F 16384", "isa/operand-range 2:5"],
    ["ADD R 1 / R 2", "isa/operand-count 2:1"],
    ["INC R 1 / R 2", "isa/operand-count 3:1"],
    ["ACC", "isa/invalid-condition 2:1"],
    ["ADD R 1, K 2, R 3", "il/syntax 2:8"],
    ["LDL R 1 / 1.5", "isa/operand-type 3:1"],
    ["LD T 1 / -5", "isa/operand-range 3:1"],
    ['LD R 1 / "on"', "isa/operand-type 3:1"],
    ["Level EQU R / OUT Level", "isa/operand-type 3:5"],
    ["Level EQU R 1 / OUT F Level", "isa/operand-type 3:5"],
    ["STH =1", "il/parameter-outside-fb 2:5"],
    ["JR 2", "il/jump-out-of-block 2:4"],
    ["JR -2", "il/jump-out-of-block 2:4"],
    ["Top: / $INIT / JR Top / $ENDINIT", "il/jump-out-of-block 4:4"],
    ["COPPY R 1 / R 2", "il/unknown-instruction 2:1"],
    ["CFB 1 / R 1 / STJ I 0", "il/unknown-instruction 4:1"],
    ["Twice: / Twice:", "il/duplicate-symbol 3:1"],
  ])("refuses %s", (source, problem) => {
    expect(problemsOf(`PB 0 / ${source} / EPB`)).toEqual([problem]);
  });

  it("reports every error of a file, in its order", () => {
    expect(problemsOf("PB 0 / STH Missing / ADD K 16384 / F 2 / R 2 / WHAT / NOP / 1 + / EPB / NOP")).toEqual([
      "il/undefined-symbol 2:5",
      "isa/operand-range 3:5",
      "isa/operand-type 4:1",
      "il/unknown-instruction 6:1",
      "il/syntax 8:4",
      "il/outside-block 10:1",
    ]);
  });
});

describe("blocks and segments", () => {
  it.each([
    ["PB 1 / NOP", ["il/unclosed 1:1"]],
    ["PB 1 / FB 2 / EFB", ["il/unclosed 1:1", "il/nested-block 2:1"]],
    ["PB 1 / EFB", ["il/unmatched 2:1"]],
    ["ECOB", ["il/unmatched 1:1"]],
    ["Start:", ["il/outside-block 1:1"]],
    ["SB 0 / NOP / ESB", ["il/outside-block 2:1"]],
    ["ST 0 / EST", ["il/outside-block 1:1"]],
    ["$INIT / NOP", ["il/unclosed 1:1"]],
    ["$XOBSEG 99 / $ENDXOBSEG", ["isa/operand-range 1:9"]],
  ])("refuses %s", (source, problems) => {
    expect(problemsOf(source)).toEqual(problems);
  });

  it("takes a segment out of the block in which it is written", () => {
    const source = "PB 1 / JR End / $INIT / SET F 1 / $ENDINIT / End: EPB / $COBSEG 3 / NOP / $ENDCOBSEG / DEFTC 50";
    expect(codeOf(source)).toEqual(["PB PB 1", "JR 1", "EPB", "SET F 1", "NOP", "DEFTC 50"]);
    expect(moduleOf(source).sections).toMatchObject([
      { kind: "block", type: "PB", number: 1, start: 0, length: 3 },
      { kind: "init", start: 3, length: 1 },
      { kind: "cob-segment", number: 3, start: 4, length: 1 },
      { kind: "init", start: 5, length: 1 },
    ]);
  });

  it("gives each step its own labels and line count", () => {
    const source = "SB 2 / IST 0 / I 1 / O 1 / Go: JPD Go / EST / TR 1 / I 0 / O 0 / NOP / Go: JPD Go / ETR / ESB";
    expect(codeOf(source).filter((text) => text.startsWith("JPD"))).toEqual(["JPD 3", "JPD 4"]);
    expect(moduleOf(source).sections).toMatchObject([
      {
        type: "SB",
        length: 13,
        steps: [
          { type: "ST", number: 0, start: 1, length: 5 },
          { type: "TR", start: 6, length: 6 },
        ],
      },
    ]);
  });

  it("leaves to the linker what only it knows", () => {
    const { fixups, code } = moduleOf(
      "EXTN Far / Table EQU R [4] / XOB 16 / Top: LD Table[2] / T#2S / STH Far+1 / JPD Top / EXOB",
    );
    expect(fixups).toMatchObject([
      { at: 1, operand: 0, type: "R", value: { kind: "symbol", symbol: 1, offset: 2 } },
      { at: 2, operand: 1, type: "number", value: { kind: "time", milliseconds: 2000 } },
      { at: 4, type: undefined, value: { kind: "symbol", symbol: 0, offset: 1 } },
      { at: 5, value: { kind: "label", section: 0, offset: 1 } },
    ]);
    expect([...code.symbol]).toEqual([-1, 1, -1, -1, 0, -1, -1]);
    expect([...code.line]).toEqual([3, 4, 5, 5, 6, 7, 8]);
  });

  it("keeps words between the blocks of a verbatim module", () => {
    const { verbatim, sections } = moduleOf("$VERBATIM / $WORD 1 / PB 0 / JR 9 / EPB / NOP");
    expect(verbatim).toBe(true);
    expect(sections.map(({ kind, length }) => `${kind} ${length}`)).toEqual(["loose 1", "block 3", "loose 1"]);
  });
});
