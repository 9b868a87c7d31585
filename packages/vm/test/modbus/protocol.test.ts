import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FrameReader } from "../../src/modbus/protocol/frame-reader.ts";
import { decodeFrame, encodeFrame } from "../../src/modbus/protocol/frames.ts";
import { decodeAnswer, decodeRequest, encodeAnswer, encodeRequest } from "../../src/modbus/protocol/pdu.ts";
import { bytes } from "./support.ts";

const bits = (text: string) => [...text.replaceAll(" ", "")].map(Number);
const ascii = (text: string) => [...Buffer.from(text, "latin1")];

describe("the examples of the application protocol specification", () => {
  it.each([
    [1, 19, 19, [], "01 0013 0013", bits("10110011 11010110 101"), "01 03 CD6B05"],
    [2, 196, 22, [], "02 00C4 0016", bits("00110101 11011011 101011"), "02 03 ACDB35"],
    [3, 107, 3, [], "03 006B 0003", [555, 0, 100], "03 06 022B 0000 0064"],
    [4, 8, 1, [], "04 0008 0001", [10], "04 02 000A"],
    [5, 172, 1, [1], "05 00AC FF00", [], "05 00AC FF00"],
    [6, 1, 1, [3], "06 0001 0003", [], "06 0001 0003"],
    [15, 19, 10, bits("10110011 10"), "0F 0013 000A 02 CD01", [], "0F 0013 000A"],
    [16, 1, 2, [10, 258], "10 0001 0002 04 000A 0102", [], "10 0001 0002"],
  ])("function %i", (functionCode, address, count, values, asked, read, answered) => {
    const request = { unit: 1, functionCode, address, count, values };
    expect(encodeRequest(request)).toEqual(bytes(asked));
    expect(decodeRequest(1, bytes(asked))).toEqual(request);
    expect(encodeAnswer(request, { values: read })).toEqual(bytes(answered));
    expect(decodeAnswer(request, bytes(answered))).toEqual({ values: read });
  });
});

it.each([
  ["81 02", "mismatch"],
  ["04 02 0001", "mismatch"],
  ["03 04 0001 0002", "length"],
  ["03 02 00", "length"],
  ["83 02 00", "length"],
  ["83 06", { exception: 6 }],
])("takes %s as the answer to a read of one holding register for %j", (pdu, expected) => {
  expect(decodeAnswer({ unit: 1, functionCode: 3, address: 0, count: 1, values: [] }, bytes(pdu))).toEqual(expected);
});

it("does not take the confirmation of another write", () => {
  const request = { unit: 1, functionCode: 6, address: 1, count: 1, values: [3] };
  expect(decodeAnswer(request, bytes("06 0001 0004"))).toBe("mismatch");
});

describe("frames", () => {
  const READ = { transaction: 0, unit: 17, pdu: bytes("03 006B 0003") };
  const RTU = bytes("11 03 006B 0003 7687");
  const WIRE = [
    ["mbap", bytes("0000 0000 0006 11 03 006B 0003")],
    ["rtu", RTU],
    ["ascii", ascii(":1103006B00037E\r\n")],
  ] as const;

  it.each(WIRE)("in %s have the known bytes", (framing, wire) => {
    expect([...encodeFrame(framing, READ)]).toEqual(wire);
    expect(decodeFrame(framing, wire)).toEqual(READ);
  });

  it.each(WIRE)("in %s are found wherever the stream is cut", (framing, wire) => {
    const stream = [...wire, ...wire];
    for (let cut = 0; cut <= stream.length; cut++) {
      const reader = new FrameReader(framing, "requests");
      expect([...reader.push(stream.slice(0, cut)), ...reader.push(stream.slice(cut))]).toEqual([READ, READ]);
    }
  });

  it("in RTU are dropped if any one bit is wrong", () => {
    for (let bit = 0; bit < 8 * RTU.length; bit++) {
      const reader = new FrameReader("rtu", "requests");
      const damaged = RTU.with(bit >> 3, RTU[bit >> 3] ^ (1 << (bit & 7)));
      expect([reader.push(damaged), reader.pause(), reader.push(RTU)]).toEqual([[], undefined, [READ]]);
    }
  });

  it("in RTU end at a pause if their function is not known", () => {
    const reader = new FrameReader("rtu", "requests");
    expect(reader.push(bytes("02 07 4112"))).toEqual([]);
    expect(reader.pause()).toEqual({ transaction: 0, unit: 2, pdu: [7] });
  });

  it.each(WIRE.slice(1))("in %s are found after any noise", (framing, wire) => {
    const isFound = (noise: Uint8Array): void => {
      const reader = new FrameReader(framing, "requests");
      const frames = [...reader.push([...noise, ...wire]), reader.pause()].filter(Boolean);
      expect(frames).toEqual([READ]);
    };
    fc.assert(fc.property(fc.uint8Array({ maxLength: 700, size: "max" }), isFound), { seed: 1, numRuns: 100 });
  });

  it.each([":1103006B00037F\r\n", ":1103006B00037\r\n", ":1103006B0003XE\r\n", ":1103006B00037E\n", ":00\r\n"])(
    "in ASCII are dropped if they are %j",
    (text) => expect(new FrameReader("ascii", "requests").push(ascii(text))).toEqual([]),
  );
});
