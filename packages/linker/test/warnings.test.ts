import { expect, it } from "vitest";
import { cob, linked, places } from "./support.ts";

it.each([
  ["shared-dyn-flag", 4, cob("DYN F 1 / DYN F 1")],
  ["output-written-twice", 4, cob("OUT O 1 / OUT O 1")],
  ["output-written-twice", 7, `${cob("OUT O 1")} / ${cob("OUT O 1", 1)}`],
  ["output-written-twice", 7, `${cob("OUT O 1 / CPB H 0")} / PB 0 / OUT O 1 / EPB`],
  ["output-written-twice", 7, `${cob("CPB H 0")} / PB 0 / OUT O 1 / OUT O 1 / EPB`],
  ["unused-block", 1, `FB 3 / EFB / ${cob()}`],
  ["never-written", 4, `Typo EQU F / ${cob("STH Typo")}`],
  ["past-symbol-end", 4, `Clock EQU R / ${cob("RTIME Clock")}`],
  ["timer-partition", 1, `Delay EQU T 40 / ${cob()}`],
  ["time-rounded", 4, cob("LD T 1 / T#250MS")],
  ["time-unit", 2, "COB 0 / T#1S / ECOB"],
  ["time-unit", 5, `Period EQU T#1S + 1 / ${cob("SYSWR 4014 / Period")}`],
  ["first-time-clash", 2, `Table EQU R 10 [3] := 1, 2, 3 / Limit EQU R 11 := 5 / ${cob()}`],
  ["undefined-item", 3, cob("GET DB 9 / R 0")],
  ["range-ignored", 1, `$AUTO PB 10[5] / ${cob()}`],
])("warns of %s at line %i", (code, line, source) => {
  expect(places(linked(source))).toEqual([`link/${code} main.src:${line}`]);
});

it.each([
  ["DYN on an index or a parameter", `FB 0 / DYN = 1 / EFB / ${cob("DYNX F 1 / DYNX F 1 / CFB 0 / F 9")}`],
  ["a time that is converted", "COB 0 / T#1S * 10 / ECOB"],
  ["one first-time value under two names", `Low EQU R 10 := 5 / Limit EQU R 10 := 5 / ${cob()}`],
  ["a flag as scratch memory", cob("OUT F 1 / OUT F 1")],
  [
    "an output that start-up code also writes",
    `XOB 16 / OUT O 1 / CPB 0 / EXOB / PB 0 / OUT O 1 / EPB / ${cob("OUT O 1")}`,
  ],
  ["two branches", cob("JR L Other / OUT O 1 / JR Done / Other: OUT O 1 / Done: NOP")],
  ["manual and automatic blocks", `${cob("CPB H 0 / CPB L 1")} / PB 0 / OUT O 1 / EPB / PB 1 / OUT O 1 / EPB`],
  [
    "two steps",
    "SB 0 / IST 0 / I 1 / O 0 / OUT O 1 / EST / TR 0 / I 0 / O 1 / ETR / ST 1 / I 0 / O 1 / OUT O 1 / EST / TR 1 / I 1 / O 0 / ETR / ESB",
  ],
  ["an indirect call", `PB 4 / EPB / ${cob("CPBI 10")}`],
  ["a first-time value", `Setpoint PEQU R := 0 / ${cob("DSP Setpoint")}`],
  ["a tagged symbol", `$ATTR TAGS=S_HMI / Setpoint PEQU R / ${cob("DSP Setpoint")}`],
  ["a write through an alias", `Pair EQU R [2] / Date EQU Pair+1 / ${cob("RTIME Pair / DSP Date")}`],
  ["an argument", `Result EQU R / FB 0 / INC = 1 / EFB / ${cob("CFB 0 / Result / DSP Result")}`],
  ["a pointer", `Result EQU R / ${cob("LD R 0 / Result / DSP Result")}`],
  [
    "diagnostic flags",
    `Flags EQU F [8] / TEXT 1 "MODE:EM,R1;DIAG:", Flags.T, ",R2" / ${cob("SASI 9 / 1 / STH Flags+3")}`,
  ],
])("is silent about %s", (_, source) => {
  expect(linked(source).diagnostics).toEqual([]);
});
