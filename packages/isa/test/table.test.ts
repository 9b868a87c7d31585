import { findInstruction, INSTRUCTIONS, instructionLength, operandAccess } from "@pcd-sdk/isa";
import { expect, test } from "vitest";
import { instruction } from "./support/programs.ts";

const REAL_OPCODES = `
  016 NOP  018 STH  019 STHX  01C STL  020 ORH  02C ANH  030 ANL  034 OUT  035 OUTX  038 COM  03C DYN  040 ACC  044 SET
  048 RES  058 LD  05C INC  060 DEC  066 BITIR  068 SEI  06C INI  06E BITOR  074 BITI  078 BITO  084 AND  088 OR
  094 MOV  098 ADD  09C SUB  0A0 CMP  0A1 CMPX  0A4 MUL  0A8 DIV  0D0 CPB  0D4 CFB  0D5 CSF  0E0 ECOB  0EC COB
  101 SYSRD  105 LDL  107 LDLX  130 FCMP  144 JR  162 WTIME  178 SHIL  17C SHIR  194 FSUB  198 FMUL  19C FDIV  1A4 IFP
  1A8 FPI  1E4 PUT  1E5 PUTX  1E8 GET  1E9 GETX  1EC COPY  1F0 TFR  1AC TEST  0F4 DEFTC  0F8 DEFTB  0E4 PB  0D8 EPB
  1E0 STI  1DC RSI`;
const INFERRED_OPCODES = `
  0EE XOB  0E2 EXOB  0E8 FB  0DC EFB  024 ORL  028 XOR  070 DEI  07C DIGI  090 EXOR  0F2 SYSCMP  0F5 SYSWR  109 LDH
  160 RTIME  188 ROTL  18C ROTR  190 FADD  1AE DIAG  1B0 SASI  1B4 SRXD  1B8 STXD  1C0 SRXM  1C4 STXM  1C8 SICL
  1CA SOCL  1D0 TFRI  0B8 FEXP  0BC FLN`;

const parse = (list: string) =>
  Object.fromEntries(Array.from(list.matchAll(/(\w{3}) (\w+)/g), ([, hex, name]) => [name, Number(`0x${hex}`)]));
const opcodesThatAre = (evidence: string) =>
  Object.fromEntries(INSTRUCTIONS.filter((i) => i.opcodeEvidence === evidence).map((i) => [i.mnemonic, i.opcode]));

test("exactly the opcodes that real sources confirm count as checked", () => {
  expect(opcodesThatAre("checked")).toEqual(parse(REAL_OPCODES));
  expect(opcodesThatAre("inferred")).toMatchObject(parse(INFERRED_OPCODES));
});

test("an opcode has bits 31..29 clear, or is our own and has bit 31 set", () => {
  for (const { mnemonic, opcode, opcodeEvidence } of INSTRUCTIONS) {
    expect(opcodeEvidence === "own" ? opcode >= 0x800 : opcode < 0x1f4, mnemonic).toBe(true);
  }
});

test("no two forms share an opcode, nor take one that operand words use", () => {
  const opcodes = [
    ...INSTRUCTIONS.flatMap((info) => [info.opcode, info.parameterOpcode ?? []].flat()),
    0x9d0,
    0x9f4,
    0x9f5,
  ];
  expect(new Set(opcodes).size).toBe(opcodes.length);
});

test("our own opcodes stay as stored programs have them", () => {
  const opcodes = ["SETD", "SETDX", "EIFP", "SB", "SCONI", "LDHX"].map((name) => findInstruction(name)?.opcode);
  expect(opcodes).toEqual([0x800, 0x801, 0x860, 0x8ec, 0x9a0, 0xb09]);
});

test("mnemonics are found in any case, and X forms only where they exist", () => {
  expect(findInstruction("dfSinX")).toMatchObject({ mnemonic: "DFSINX", base: "DFSIN", indexed: true });
  expect(["ADDX", "TFRIX", "constructor", ""].map(findInstruction)).toEqual([
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});

test.each([
  ["NOP", 0, 1],
  ["JR", 1, 1],
  ["LD", 2, 3],
  ["COB", 2, 3],
  ["DIV", 4, 4],
  ["CFB", 6, 6],
  ["ST", 3, 3],
])("%s with %i operands takes %i lines", (mnemonic, count, lines) => {
  expect(instructionLength(instruction(mnemonic).info, count)).toBe(lines);
});

test("the direction of a TFR decides what it writes", () => {
  const accesses = (...texts: string[]) => {
    const { info, operands } = instruction("TFR", ...texts);
    return operands.map((_, index) => operandAccess(info, operands, index));
  };
  expect(accesses("DB 1", "R 1", "R 2")).toEqual(["read", "read", "write"]);
  expect(accesses("R 1", "DB 1", "R 2")).toEqual(["read", "write", "read"]);
});
