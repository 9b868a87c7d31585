import { crc32 } from "node:zlib";
import { isPcdError } from "@pcd-sdk/core";
import { disassemble, type Program, readProgram, summarizeProgram, writeProgram } from "@pcd-sdk/isa";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { pg5File } from "./support/pg5-file.ts";
import { FULL_PROGRAM, latin1, program } from "./support/programs.ts";

const IMAGE = writeProgram(FULL_PROGRAM);
const CODED = { code: expect.stringMatching(/^isa\//) };
const failure = (bytes: unknown) => thrown(() => readProgram(bytes as Uint8Array));
const damage = (cause: string) => ({ code: "isa/damaged-program", message: expect.stringContaining(cause) });
const u32 = (value: number) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");

function frame(body: Uint8Array, version = 1) {
  const checked = Buffer.concat([Buffer.from("PCDIMG\r\n"), u32(version), u32(body.length), body]);
  return Buffer.concat([checked, u32(crc32(checked))]);
}

/** Changes a few bytes at random. Whatever is still read must be fit for use. */
function expectNoCrash(original: Uint8Array, wrap = (bytes: Uint8Array) => bytes) {
  const changes = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const survives = fc.property(changes, (list) => {
    const bytes = Uint8Array.from(original);
    for (const [offset, byte] of list) bytes[offset] = byte;
    try {
      const read = readProgram(wrap(bytes));
      return disassemble(read).length > 0 && summarizeProgram(read).lines === read.code.length;
    } catch (error) {
      return isPcdError(error, "isa/damaged-program", "isa/not-a-program");
    }
  });
  expect(fc.check(survives, { seed: 3, numRuns: 2000 })).toMatchObject({ failed: false });
}

describe(".pcdimg", () => {
  test("holds the whole program", () => {
    expect(readProgram(IMAGE)).toStrictEqual(FULL_PROGRAM);
    expect(readProgram(writeProgram(program([])))).toStrictEqual(program([]));
  });

  test("has the layout of version 1", () => {
    const json = '{"dataBlocks":[],"extendedDataBlocks":[],"firstTimeData":[],"name":"Test","symbols":[],"texts":[]}';
    const body = Buffer.concat([u32(json.length), Buffer.from(json), u32(4), u32(0x0160_0000)]);
    expect(Buffer.from(writeProgram(program([0x0160_0000])))).toEqual(frame(body));
  });

  test("does not depend on the order of properties", () => {
    expect(writeProgram({ ...FULL_PROGRAM, device: { station: 10, cpu: "PCD3.M5340", name: "Hall" } })).toEqual(IMAGE);
  });

  test("is read from the middle of a buffer, and shares no memory with it", () => {
    const buffer = Buffer.concat([Buffer.of(1), IMAGE]);
    const read = readProgram(buffer.subarray(1));
    buffer.fill(0);
    expect(read).toEqual(FULL_PROGRAM);
  });

  test("is refused when cut anywhere, or with any byte changed or added", () => {
    for (let offset = 0; offset < IMAGE.length; offset++) {
      expect(failure(IMAGE.subarray(0, offset))).toMatchObject(CODED);
      expect(failure(IMAGE.map((byte, index) => (index === offset ? byte ^ 0x10 : byte)))).toMatchObject(CODED);
    }
    expect(failure(Buffer.concat([IMAGE, Buffer.of(0)]))).toMatchObject(damage("1 bytes follow"));
  });

  test("of a later version is refused as such", () => {
    expect(failure(frame(Buffer.from("anything"), 3))).toMatchObject({ code: "isa/newer-format" });
  });

  test("is checked beyond its checksum", () => {
    const body = Buffer.from(IMAGE.subarray(16, -4));
    expectNoCrash(body, frame);
    body.write('"address":""', body.indexOf('"address":32'));
    expect(failure(frame(body))).toMatchObject(damage("symbols[0].address"));
  });

  test.each([
    [undefined, "program is missing"],
    [{ ...FULL_PROGRAM, code: [1] }, "program.code"],
    [{ ...FULL_PROGRAM, code: new Uint32Array(1) }, "source map"],
    [{ ...FULL_PROGRAM, firstTimeData: [{ type: "R", address: 16383, values: [1, 2] }] }, "R 16383"],
  ])("is not written from invalid program %#", (given, cause) => {
    const expected = { code: "core/invalid-argument", message: expect.stringContaining(cause) };
    expect(thrown(() => writeProgram(given as Program))).toMatchObject(expected);
  });
});

describe("PG5's .pcd", () => {
  test("gives its code, texts, DBs and the full device name", () => {
    expect(readProgram(pg5File())).toMatchObject({
      name: "BoilerHouse",
      code: Uint32Array.of(0x0ec00000, 0x1f400000, 0x1f400000, 0x01600000, 0x01802000, 0x03413eb7, 0x0e000000),
      texts: [
        { number: 7, bytes: latin1("Hi"), ram: false },
        { number: 4000, bytes: latin1("ok   "), ram: true },
      ],
      dataBlocks: [
        { number: 8, values: Int32Array.of(0x12345678, -2), ram: false },
        { number: 4001, values: Int32Array.of(0x12345678, 0, 0), ram: true },
      ],
      extendedDataBlocks: [{ number: 6 }],
    });
  });

  test("may hold nothing but code", () => {
    const read = readProgram(pg5File({ texts: "", extension: "" }));
    expect(read).toMatchObject({ name: "BoilerHo", texts: [], dataBlocks: [], extendedDataBlocks: [] });
  });

  test("is refused when cut anywhere", () => {
    const file = pg5File();
    for (let length = 0; length < file.length; length++) {
      expect(failure(file.subarray(0, length))).toMatchObject(length < 12 ? CODED : damage("cut short"));
    }
  });

  test.each([
    [{ texts: "0007 4869" }, "text or DB 7 has no end"],
    [{ texts: "0007 48 00 0007 49 00" }, "text or DB 7 occurs twice"],
    [{ texts: "0008 FF 1FF2 00" }, "DB 8 are malformed"],
    [{ texts: "0008 FF 1FF2 3FF4 5FF6 7F18 00" }, "DB 8 are malformed"],
    [{ texts: "8005 0000 FFFFFFFF" }, "DBX 5 needs 4294967295 bytes"],
    [{ extension: "A00F 0900 0100 0000" }, "of kind 9"],
    [{ extension: "A00F 0800 0100 0200 41410000" }, "has room for 1"],
    [{ extension: "A00F 2000 FFFF 0000".repeat(300) }, "exceed"],
    [{ code: "80002000" }, "line 0 has bit 31 set"],
  ])("with fault %# is refused with the cause", (parts, cause) => {
    expect(failure(pg5File(parts))).toMatchObject(damage(cause));
  });

  test("is refused when its header and its trailer disagree", () => {
    const file = pg5File();
    file.writeUInt32BE(5, 24);
    expect(failure(file)).toMatchObject(damage("its trailer says"));
  });

  const LONG = "0006 0100 0002  0008 0200 12345678";
  const LONG_DATA = `${LONG}  000A 0500 0003 03 0064 01  0011 0400 0002 05 000A 00000007 FFFFFFFF  000B 0300 05 1000 00000258`;
  const SHORT_DATA =
    "0006 0100 0001  000A 0500 0003 4064 0100  0010 0400 0002 8028 00000007 FFFFFFFF  000A 0300 8001 00000258";

  test.each([LONG_DATA, SHORT_DATA])("gives first-time data in form %#", (firstTime) => {
    const { firstTimeData, omissions } = readProgram(pg5File({ firstTime }));
    expect(omissions).toBeUndefined();
    expect(firstTimeData).toEqual([
      { type: "F", address: 100, values: [1, 1, 1] },
      { type: "R", address: 10, values: [7, -1] },
      { type: "R", address: 4096, values: [600] },
    ]);
  });

  test("says so when first-time data is in an unknown form", () => {
    const read = readProgram(pg5File({ firstTime: `${LONG}  000B 0300 09 0001 00000005  0008 0300 03 0002 01` }));
    expect(read.firstTimeData).toEqual([{ type: "F", address: 2, values: [1] }]);
    expect(disassemble(readProgram(writeProgram(read)))).toContain("; Some first-time data is in an unknown form");
  });

  test("never crashes the reader", () => expectNoCrash(pg5File({ firstTime: LONG_DATA })));
});

test("other content is not taken for a program", () => {
  expect(failure(Buffer.from("        COB 0\r\n        0\r\n"))).toMatchObject({ code: "isa/not-a-program" });
  expect(failure(new Uint8Array())).toMatchObject({ code: "isa/not-a-program", message: "The file is empty" });
  expect(failure("main.pcd")).toMatchObject({ code: "core/invalid-argument" });
  expect(failure(new Uint8Array(256 * 1024 * 1024 + 1))).toMatchObject({ code: "isa/program-too-large" });
});
