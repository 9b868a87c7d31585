import { createProgramInfo, listBlocks, type Program, readProgramInfo, summarizeProgram } from "@pcd-sdk/isa";
import { expect, test } from "vitest";
import { cob, FULL_PROGRAM, latin1, program, words } from "./support/programs.ts";

const infoOf = (given: Program, fields = {}) =>
  readProgramInfo({ extendedDataBlocks: [createProgramInfo(given, fields)] });

test("program information holds the given rows, each on one line", () => {
  expect(infoOf(FULL_PROGRAM, { ProjectName: "Süd\nA=1", DeviceName: "Цех" })).toEqual({
    ProjectName: "Süd A=1",
    DeviceName: "???",
    ProgramID: expect.stringMatching(/^[0-9A-F]{16}$/),
    ProgramCRC: expect.stringMatching(/^[0-9A-F]{8}$/),
  });
  expect(readProgramInfo(program([]))).toEqual({});
});

test("the program ID and CRC follow what runs, and nothing else", () => {
  const { ProgramID, ProgramCRC } = infoOf(FULL_PROGRAM);
  const extendedDataBlocks = FULL_PROGRAM.extendedDataBlocks.filter(({ number }) => number !== 6);
  const renamed = { ...FULL_PROGRAM, name: "Other", symbols: [], extendedDataBlocks };
  expect(infoOf(renamed, { ProgramVersion: "2" })).toMatchObject({ ProgramID, ProgramCRC });

  const changes: Partial<Program>[] = [
    { code: FULL_PROGRAM.code.with(4, 0x0340_2021) },
    { texts: [{ number: 1, bytes: latin1("x"), ram: false }] },
    { dataBlocks: [] },
    { extendedDataBlocks: [] },
    { firstTimeData: [] },
  ];
  const infos = [{}, ...changes].map((change) => infoOf({ ...FULL_PROGRAM, ...change }));
  expect(new Set(infos.flatMap((info) => [info.ProgramID, info.ProgramCRC])).size).toBe(12);
});

test("blocks are listed with their steps, and unfinished ones are left out", () => {
  const chart = [
    words("SB", "2"),
    words("IST", "0", "I 1", "O 1"),
    words("EST"),
    words("TR", "1"),
    words("ETR"),
    words("ESB"),
  ];
  expect(listBlocks(program([words("PB", "9"), ...cob(), ...chart, words("EFB")]))).toEqual([
    { type: "COB", number: 0, programLine: 1, length: 4 },
    { type: "SB", number: 2, programLine: 5, length: 8 },
    { type: "ST", number: 0, programLine: 6, length: 4 },
    { type: "TR", number: 1, programLine: 10, length: 2 },
  ]);
});

test("a summary counts what a program holds", () => {
  expect(summarizeProgram(FULL_PROGRAM)).toEqual({
    name: "Test",
    cpu: "PCD3.M5340",
    info: { PcdType: "PCD3.M5540" },
    lines: 6,
    instructions: 4,
    unknownWords: 0,
    blocks: { COB: [0], XOB: [], PB: [], FB: [], SB: [], ST: [], TR: [] },
    mnemonics: { COB: 1, STH: 1, OUT: 1, ECOB: 1 },
    systemCalls: [],
    texts: { count: 2, bytes: 16 },
    dataBlocks: { count: 1, bytes: 40 },
    ramTexts: { count: 2, bytes: 10 },
    ramDataBlocks: { count: 1, bytes: 12 },
    extendedDataBlocks: { count: 2, bytes: 36 },
    firstTimeValues: 2,
    symbols: 1,
    sourceFiles: ["main.src"],
  });
});

test("a summary lists firmware calls and counts unknown words", () => {
  const code = cob(words("CSF", "10", "1", "R 1"), words("CSF H", "6", "0"), words("CSF", "10", "1"), 0);
  expect(summarizeProgram(program(code))).toMatchObject({
    unknownWords: 1,
    systemCalls: [
      { library: 6, function: 0, count: 1 },
      { library: 10, function: 1, count: 2 },
    ],
  });
});
