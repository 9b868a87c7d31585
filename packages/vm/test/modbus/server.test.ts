import { encodeFfp } from "@pcd-sdk/core";
import { askModbusServer, type VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { thrown } from "../support.ts";
import { ASKED, bitsOf, call, RESULT, serverProgram, started, UNIT_FAULTS, UNIT_RDIA } from "./support.ts";

const read = (plc: VirtualPcd, functionCode: number, address: number, count = 1) =>
  askModbusServer(plc, { unit: 3, functionCode, address, count });
const write = (plc: VirtualPcd, functionCode: number, address: number, ...values: number[]) =>
  askModbusServer(plc, { unit: 3, functionCode, address, values });
const mapped = (maps: string[], options = "") => started(serverProgram({ maps, options: `DEFMAP=0,${options}` }));
const DONE = { values: [] };

describe("the default mapping", () => {
  it("has the low word of R n at n, and all of it at 10001 + 2n", () => {
    const plc = started(serverProgram());
    plc.writeRange("R 5", [0x12345678, -2]);
    expect(read(plc, 3, 5, 2)).toEqual({ values: [0x5678, 0xfffe] });
    expect(read(plc, 4, 10_011, 4)).toEqual({ values: [0x1234, 0x5678, 0xffff, 0xfffe] });
    expect([write(plc, 6, 7, 0x8000), write(plc, 16, 10_017, 1, 2)]).toEqual([DONE, DONE]);
    expect(plc.readRange("R 7", 2)).toEqual([-32_768, 65_538]);
  });

  it("has flags as coils, and inputs as discrete inputs", () => {
    const plc = started(serverProgram());
    plc.write("I 9", true);
    write(plc, 15, 20, 1, 0, 1);
    write(plc, 5, 21, 1);
    expect(plc.readRange("F 19", 5)).toEqual([false, true, true, true, false]);
    expect([read(plc, 1, 19, 2), read(plc, 2, 9, 2)]).toEqual([{ values: [0, 1] }, { values: [1, 0] }]);
  });

  it("gives way to a user mapping", () => {
    const plc = started(serverProgram({ maps: ["3, 6, 1, 6, 300, 1, 1, 0", "3, 8, 1, 0, 0, 0, 1, 3"] }));
    write(plc, 16, 5, 1, 2, 3);
    expect([plc.readRange("R 5", 3), plc.read("R 300")]).toEqual([[1, 0, 3], 2]);
    expect(read(plc, 3, 8)).toEqual({ exception: 2 });
  });
});

describe("a user mapping", () => {
  it.each([
    ["signed 16 bits", 1, "", [0xfffe, 1], [-2, 1, 0]],
    ["unsigned 16 bits", 2, "", [0xfffe, 1], [65_534, 1, 0]],
    ["32 bits", 3, "", [1, 2, 0xffff, 0xffff], [65_538, -1, 0]],
    ["32 bits with the low word first", 3, "SWAP=1", [1, 2], [131_073, 0, 0]],
    ["32 bits with holes", 3, "HOLES=1", [0, 7, 0, 8], [7, 0, 8]],
    ["floats", 4, "", [0x41bc, 0, 0xbf80, 0], [encodeFfp(23.5), encodeFfp(-1), 0]],
    ["floats with the low word first", 4, "SWAP=1", [0, 0x41bc], [encodeFfp(23.5), 0, 0]],
  ])("moves %s", (_, area, options, words, values) => {
    const plc = mapped([`3, 100, 20, 6, 300, 20, ${area}, 0`], options);
    expect(write(plc, 16, 100, ...words)).toEqual(DONE);
    expect(plc.readRange("R 300", 3)).toEqual(values);
    expect(read(plc, 3, 100, words.length)).toEqual({ values: words });
  });

  it.each([
    [1, "O 41"],
    [2, "I 41"],
    [3, "O 41"],
    [4, "F 41"],
  ])("of PCD medium %i reaches %s", (medium, address) => {
    const plc = mapped([`1, 10, 8, ${medium}, 40, 8, 0, 0`]);
    write(plc, 5, 11, 1);
    expect(plc.read(address)).toBe(true);
  });

  it("reaches counters and the elements of a DB", () => {
    const plc = mapped(["3, 0, 2, 5, 100, 2, 1, 0", "3, 2, 9, 9, 4000, 9, 1, 0"]);
    write(plc, 16, 1, 5, 6);
    expect([plc.read("C 101"), [...plc.readDataBlock(4000)]]).toEqual([5, [6, 22, 33, 44]]);
    expect([read(plc, 3, 5), read(plc, 3, 6)]).toEqual([{ values: [44] }, { exception: 2 }]);
    expect(write(plc, 6, 1, -1)).toEqual({ exception: 3 });
  });

  it("counts from 1 with OFFSET", () => {
    const plc = mapped(["4, 1, 1, 6, 300, 1, 1, 0"], "OFFSET=1");
    plc.write("R 300", 9);
    expect([read(plc, 4, 0), read(plc, 4, 1)]).toEqual([{ values: [9] }, { exception: 2 }]);
  });

  it("does not overrule a forced value", () => {
    const plc = mapped(["3, 0, 1, 6, 300, 1, 1, 0"]);
    plc.force("R 300", 4);
    write(plc, 6, 0, 5);
    expect(plc.read("R 300")).toBe(4);
  });
});

describe("a refused request", () => {
  const MAPS = [
    "3, 0, 4, 6, 300, 4, 1, 0",
    "3, 4, 1, 6, 304, 1, 1, 1",
    "3, 5, 1, 6, 305, 1, 1, 2",
    "3, 10, 4, 6, 306, 2, 4, 0",
    "3, 20, 9, 6, 308, 1, 1, 0",
  ];

  it.each([
    ["over a gap", (plc: VirtualPcd) => write(plc, 16, 5, 1, 1), 2, 12],
    ["in another table", (plc: VirtualPcd) => read(plc, 4, 0), 2, 12],
    ["past the PCD range", (plc: VirtualPcd) => write(plc, 16, 20, 1, 1), 2, 12],
    ["for the first half of 32 bits", (plc: VirtualPcd) => write(plc, 6, 10, 1), 2, 12],
    ["from the second half of 32 bits", (plc: VirtualPcd) => read(plc, 3, 11, 2), 2, 12],
    ["to write what is read-only", (plc: VirtualPcd) => write(plc, 16, 3, 1, 1), 2, 14],
    ["to read what is write-only", (plc: VirtualPcd) => read(plc, 3, 5), 2, 14],
    ["with a float that is NaN", (plc: VirtualPcd) => write(plc, 16, 10, 0x3f80, 0, 0x7fc0, 0), 3, 13],
  ])("%s changes nothing", (_, ask, exception, bit) => {
    const plc = mapped(MAPS);
    expect(ask(plc)).toEqual({ exception });
    expect(plc.readRange("R 300", 10)).toEqual(new Array(10).fill(0));
    expect([bitsOf(plc, UNIT_FAULTS), plc.read(UNIT_RDIA)]).toEqual([[bit], true]);
    plc.write(UNIT_FAULTS, 0);
    plc.scan();
    expect(plc.read(UNIT_RDIA)).toBe(false);
  });

  it("for a unit that is not defined gets exception 11", () => {
    const plc = mapped([]);
    expect(askModbusServer(plc, { unit: 4, functionCode: 3, address: 0 })).toEqual({ exception: 11 });
    expect(plc.read(ASKED)).toBe(false);
  });
});

it("tells the program that a request has come", () => {
  const plc = started(serverProgram());
  read(plc, 3, 0);
  expect([plc.read(ASKED), plc.read(UNIT_FAULTS)]).toEqual([true, 0]);
});

it("answers in Stop and after a warm restart, but not without power or before the program has set it up", () => {
  const plc = started(serverProgram());
  const answersAfter = (act: () => void) => {
    act();
    return read(plc, 3, 0) !== undefined;
  };
  const acts = [
    () => plc.stop(),
    () => plc.restart("warm"),
    () => plc.hardware.failPower(),
    () => plc.restart(),
    () => plc.scan(),
  ];
  expect(acts.map(answersAfter)).toEqual([true, true, false, false, true]);
});

describe("a call that is refused", () => {
  it.each([
    [call(0, "4, 502"), -1, "InitServer: the protocol must be one of 0, 1, 2, 3, not 4"],
    [call(0, "2, 1"), -3, "InitServer: serial port 1 has not been set up"],
    [call(1, "256, 0, TEXT 1, TEXT 2"), -1, "InitUID: the unit must be 0 to 255, not 256"],
    [call(1, "4, 1, TEXT 1, TEXT 2"), -1, "InitUID: the virtual PCD has only mode 0"],
    [call(1, "4, 0, TEXT 2, TEXT 2"), -2, "does not begin with one of DIAG"],
    [call(1, "4, 0, TEXT 1, TEXT 1"), -2, "DIAG:F900 does not set OFFSET"],
    [call(2, "3, 0, 1, 6, 0, 1, 1, 0, 4"), -3, "InitMap: unit 4 has not been set up"],
    [call(2, "3, 0, 1, 4, 0, 1, 1, 0, 3"), -1, "the PCD medium must be one of 0, 5, 6, 9, not 4"],
    [call(2, "1, 0, 1, 4, 0, 1, 1, 0, 3"), -1, "the area type must be one of 0, not 1"],
    [call(2, "3, 0, 1, 6, 16384, 1, 1, 0, 3"), -1, "R 16384 does not exist"],
    [call(2, "3, 0, 1, 9, 7, 1, 1, 0, 3"), -1, "DB 7 does not exist"],
    [call(3, "TEXT 77"), -2, "Text 77 does not exist"],
    [call(4, "1, 2, 2, TEXT 4, 0, 100, 1"), -5, "OpenChannel: serial port 2 has a Modbus server"],
    [call(4, "11, 502, 0, TEXT 4, 0, 100, 1"), -1, "the channel must be 1 to 10, not 11"],
    [call(5, "1, 0, 1, 3, R 0, R 0, 0, 1, 1"), -3, "SendReadRequest: channel 1 has not been opened"],
  ])("%s gives %i and says why", (cycle, result, message) => {
    const plc = started(serverProgram({ protocol: "rtu", cycle: cycle.replace("TEXT 77", "77") }));
    expect([plc.read(RESULT), plc.errorLed]).toEqual([result, false]);
    expect(plc.history).toMatchObject([
      { cause: "modbus", message: expect.stringContaining(message), location: { file: "main.src" } },
    ]);
  });

  it("sets the Error flag if it has no register for its result", () => {
    const plc = started(serverProgram({ cycle: "CSF 13, 0, 0, 502" }));
    expect(plc.history).toMatchObject([
      { cause: "error-flag", message: expect.stringContaining("takes 3 parameters") },
    ]);
  });
});

it("lets the host replace a function", () => {
  const plc = started(serverProgram());
  plc.registerSystemFunction(13, 0, () => undefined);
  plc.restart();
  plc.scan();
  expect(read(plc, 3, 0)).toBeUndefined();
});

it.each([
  [{ functionCode: 7 }, "functionCode must be one of 1, 2, 3, 4, 5, 6, 15, 16"],
  [{ functionCode: 6 }, "Function 6 needs values"],
  [{ functionCode: 3, count: 126 }, "The count must"],
  [{ functionCode: 6, values: [65_536] }, "A Modbus register must"],
])("askModbusServer refuses %j", (question, message) => {
  const error = thrown(() => askModbusServer(started(serverProgram()), { unit: 3, address: 0, ...question }));
  expect(error).toMatchObject({ code: "core/invalid-argument", message: expect.stringContaining(message) });
});
