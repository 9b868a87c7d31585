import { decodeString } from "@pcd-sdk/core";
import { disassemble, readProgramInfo } from "@pcd-sdk/isa";
import { createSystemSymbols, link } from "@pcd-sdk/linker";
import { describe, expect, it } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { assembleSources, cob, linked, listing, places, tryLink } from "./support.ts";

const START_UP = "XOB 16 / DEFTC 32 / DEFTB 10 / EXOB";
const SEQUENCE = "SB 2 / IST 0 / I 0 / O 0 / EST / TR 0 / I 0 / O 0 / ETR / ESB";
const SMALL_CPU = { device: { name: "Hall", cpu: "PCD2.M120" } };

describe("code", () => {
  it("takes external symbols from other files", () => {
    const result = linked({
      "a.src": `EXTN Table, Lamp / ${cob("INC Table+2 / OUT Lamp")}`,
      "b.src": "Table PEQU R [4] / Lamp PEQU O 7",
    });
    expect(listing(result)).toBe(`COB 0 0 / INC 2002 / OUT 7 / ECOB / ${START_UP}`);
    expect(result.diagnostics).toEqual([]);
  });

  it("gathers segments, each with the ACCU high, and moves labels with their code", () => {
    const result = linked({
      "a.src": `XOB 16 / JPD Done / Done: NOP / EXOB / $COBSEG 0 / Here: LD R 1 / Here / $ENDCOBSEG / ${cob()}`,
      "b.src": "$INIT / ACC L / $ENDINIT / $XOBSEG 13 / INC R 2 / $ENDXOBSEG / $COBSEG / INC R 3 / $ENDCOBSEG",
    });
    expect(listing(result).split(/(?<=E[CX]OB) \/ /)).toEqual([
      "XOB 16 / DEFTC 32 / DEFTB 10 / ACC L / ACC H / JPD 6 / NOP / EXOB",
      "COB 0 0 / NOP / ACC H / LD 1 5 / ECOB",
      "XOB 13 / ACC H / INC 2 / EXOB",
      "COB 1 0 / ACC H / INC 3 / ECOB",
    ]);
  });

  it("puts the build options into XOB 16, T# constants and system symbols", () => {
    const options = { lastTimer: 99, timeBaseMs: 10, volatileFlags: 500 };
    const result = linked(`EXTN S.CPU.FirstCounter / ${cob("LD T 1 / T#2S / INC S.CPU.FirstCounter")}`, options);
    expect(listing(result)).toBe(
      "COB 0 0 / LD 1 200 / INC 100 / ECOB / XOB 16 / DEFVM 500 / DEFTC 100 / DEFTB 1 / EXOB",
    );
    expect(createSystemSymbols(options).find(({ name }) => name === "S.CPU.LastVolatileFlag")).toMatchObject({
      type: "F",
      address: 499,
    });
  });

  it("lets the source's own definitions rule", () => {
    const result = linked(`XOB 16 / DEFTB 100 / EXOB / ${cob("LD T 1 / T#2S")}`, { timeBaseMs: 10 });
    expect(listing(result)).toBe("XOB 16 / DEFTC 32 / DEFTB 100 / EXOB / COB 0 0 / LD 1 2 / ECOB");
  });

  it("calls an SB that nothing else calls", () => {
    expect(listing(linked(SEQUENCE))).toContain("COB 0 0 / CSB 2 / ECOB");
    expect(listing(linked(`${SEQUENCE} / ${cob("CSB H 2")}`)).match(/CSB/g)).toHaveLength(1);
    expect(places(linked(`${SEQUENCE} / ${cob()}`, { callSequentialBlocks: false }))).toEqual([
      "link/unused-block main.src:1",
    ]);
  });

  it("maps each line to its source", () => {
    const { sourceMap } = linked({ "a.src": "$INIT / NOP / $ENDINIT", "b.src": cob() }).program;
    const lines = Array.from(sourceMap?.file ?? [], (file, n) =>
      file < 0 ? "-" : `${sourceMap?.files[file]}:${sourceMap?.line[n]}`,
    );
    expect(lines.join(" ")).toBe("b.src:1 b.src:2 b.src:2 b.src:3 b.src:4 - - - a.src:2 - -");
  });

  it("leaves its modules as they are, and gives the same program again", () => {
    const modules = assembleSources(`Count EQU R / ${cob("INC Count")}`);
    const copy = structuredClone(modules);
    expect(link(modules)).toEqual(link(modules));
    expect(modules).toEqual(copy);
  });

  it("links a disassembly to the same words and data", () => {
    const { program } = linked(`Count EQU R := 4 / TEXT 1 "a" / DB 4000 [2] 1 / ${SEQUENCE} / ${cob("INC Count")}`);
    const again = linked(disassemble(program)).program;
    for (const part of ["code", "texts", "dataBlocks", "extendedDataBlocks", "firstTimeData"] as const) {
      expect(again[part]).toEqual(program[part]);
    }
    expect(listing(linked("PB 1 / CPB 9 / EPB", { verbatim: true }))).toBe("PB 1 / CPB 9 / EPB");
  });
});

describe("data", () => {
  it("fills in texts, DBs and first-time values", () => {
    const { program } = linked(
      `Level EQU R FLOAT := 1.0 / Note EQU TEXT RAM / TEXT Note [8] "$", Level.04T / DB 5 [3] Level, T#1S / ${cob()}`,
    );
    expect(program.texts.map(({ bytes, ...text }) => ({ ...text, text: decodeString(bytes) }))).toEqual([
      { number: 5000, ram: true, text: "$R2000  " },
    ]);
    expect(program.dataBlocks).toEqual([{ number: 5, ram: false, values: Int32Array.of(2000, 10, 0) }]);
    expect(program.firstTimeData).toEqual([{ type: "R", address: 2000, values: [0x80000041 | 0] }]);
    expect(program.symbols[0]).toMatchObject({
      format: "ffp",
      initialValues: [1],
      dynamic: true,
      file: "main.src",
      line: 1,
    });
  });

  it("writes DBXs high byte first, and the program information", () => {
    const { program } = linked(`Reg EQU R / DBX 20 / @2: Reg / @3: "a" / EDBX / ${cob()}`, {
      ...SMALL_CPU,
      programInfo: { ProgramVersion: "2.1" },
    });
    expect(program.extendedDataBlocks[0]).toEqual({
      number: 20,
      bytes: Uint8Array.of(0x07, 0xd0, 0x61, 0x20, 0, 0, 0, 0),
    });
    expect(readProgramInfo(program)).toMatchObject({ DeviceName: "Hall", PcdType: "PCD2.M120", ProgramVersion: "2.1" });
  });
});

describe("errors", () => {
  it.each([
    ["link/duplicate-public b.src:1", "Alarm PEQU F", "ALARM PEQU F"],
    ["link/undefined-external b.src:1", "Alarm EQU F", "EXTN Alarm, Unused / PB 0 / STH Alarm / EPB"],
    ["link/type-mismatch b.src:1", "Alarm PEQU F", "EXTN Alarm R / PB 0 / INC Alarm / EPB"],
    ["isa/operand-type b.src:3", "Alarm PEQU F", "EXTN Alarm / PB 0 / INC Alarm / EPB"],
    ["link/circular-definition a.src:2", "EXTN Bb / Aa PEQU Bb+1", "EXTN Aa / Bb PEQU Aa+1"],
    ["link/invalid-value b.src:2", "", "Reg EQU R / DB 1 [1] 5/(Reg-2000)"],
    ["link/invalid-value b.src:2", "", 'Reg EQU R / TEXT 1 [2] "", Reg.04T'],
    ["link/invalid-value b.src:1", "Gain PEQU 1.5", "DB 1 [1] Gain+1"],
    ["link/duplicate-block b.src:1", "", cob()],
    ["link/duplicate-block b.src:2", SEQUENCE, "SB 3 / IST 0 / EST / ESB"],
    ["link/broken-graftec-link b.src:3", "", "SB 0 / IST 0 / O 4 / EST / ESB"],
    ["link/broken-graftec-link b.src:3", "", "SB 0 / IST 0 / O 4 / EST / TR 4 / ETR / ESB"],
    ["link/duplicate-item b.src:1", 'TEXT 7 "a"', "DB 7 [1]"],
    ["link/undefined-block b.src:3", "", cob("CPB 4", 1)],
    ["link/conflicting-settings b.src:2", "XOB 16 / DEFTB 1 / EXOB", "$INIT / DEFTB 2 / $ENDINIT"],
    ["link/beyond-cpu b.src:1", "", "Far EQU R 4090 [7]"],
    ["link/beyond-cpu b.src:4", "", cob("COPY R 0 / R 4096", 1)],
    ["link/beyond-cpu b.src:1", "", cob("NOP", 16)],
    ["link/out-of-memory a.src:1", "", Array.from({ length: 11 }, (_, n) => `DB ${4000 + n} [16000]`).join(" / ")],
  ])("%s, case %#", (expected, first, second) => {
    const result = tryLink({ "a.src": `${first} / ${cob()}`, "b.src": second }, SMALL_CPU);
    expect([result.ok, ...places(result)]).toEqual([false, expected]);
  });

  it("needs a COB", () => {
    expect(places(tryLink("PB 0 / EPB"))).toEqual(["link/no-cob main.src:1"]);
  });

  it("suggests the public symbol that was meant", () => {
    const { diagnostics } = tryLink({ "a.src": "Outside PEQU R", "b.src": `EXTN Outsied / ${cob("INC Outsied")}` });
    expect(diagnostics[0]?.advice).toBe("Did you mean Outside?");
  });

  it.each([
    { timeBaseMs: 15 },
    { lastTimer: 1600 },
    { dynamicRanges: { X: {} } },
    { dynamicRanges: { R: 5 } },
    { device: { cpu: "PCD9" } },
  ])("refuses the option %j", (options) => {
    expect(thrown(() => link([], options as never))).toMatchObject({ code: "core/invalid-argument" });
  });
});

it("names the station numbers of the project's devices", () => {
  const ipNodes = [{ node: 2, ipAddress: "127.0.0.2", station: 12, device: "Cellar" }];
  const symbols = createSystemSymbols({ device: { name: "Roof", cpu: "PCD3.M5540", station: 11, ipNodes } });
  expect(symbols.filter(({ name }) => name.startsWith("S.PRJ.")).map(({ name, value }) => [name, value])).toEqual([
    ["S.PRJ.Cellar.SbusStation", 12],
    ["S.PRJ.Roof.SbusStation", 11],
  ]);
});
