import { isPcdError } from "@pcd-sdk/core";
import { decodeProgramInfo } from "@pcd-sdk/core/internal";
import {
  createClock,
  createFdlFraming,
  createStation,
  decodeAnswer,
  decodeRequest,
  encodeRequest,
  FRAMINGS,
  formatExchange,
  parseUrl,
  readCapture,
} from "@pcd-sdk/sbus";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { FdlReader } from "../src/fdl/frames.ts";
import { COMMANDS } from "../src/protocol/codec.ts";
import { encodeProgramInfo } from "../src/protocol/identity.ts";
import { bytes, createPlant, hex } from "./support/plant.ts";

const ALL_FRAMINGS = { ...FRAMINGS, fdl: createFdlFraming({ master: 1, slave: 2 }) };
const READ = { command: "readMedia", type: "R", address: 20, count: 2 };

describe("requests", () => {
  test.each([
    [{ command: "writeMedia", type: "R", address: 100, values: [12345] }, "0e 05 0064 00003039"],
    [{ command: "writeMedia", type: "O", address: 8, values: [1, 0, 1, 1, 0, 0, 0, 1, 0, 1] }, "0d 04 0008 09 8d02"],
    [{ command: "writeDataBlock", db: 4000, element: 2, values: [-1] }, "97 07 0fa0 0002 ffffffff"],
    [{ command: "writeText", text: 1, position: 2, bytes: Uint8Array.of(65) }, "25 04 0001 0002 41"],
    [{ command: "writeClock", clock: createClock("2003-02-14T10:06:58") }, "0c 0705030214100658"],
    [{ command: "restart", mode: "cold", cpu: 1 }, "32"],
    [{ command: "restart", mode: "warm", cpu: "all" }, "6b"],
    [{ command: "stop", cpu: "own" }, "43"],
    [{ command: "clear", media: "T" }, "5e"],
    [{ command: "triggerXob", xob: 19 }, "84"],
    [{ command: "multiMedia", parts: [READ, { ...READ, type: "F" }] }, "13 09 03 06 01 0014 03 02 01 0014"],
  ])("%j", (request, body) => {
    expect(hex(encodeRequest(request))).toBe(hex(bytes(body)));
    expect(decodeRequest(bytes(body))).toEqual(request);
  });

  test.each([
    null,
    { command: "constructor" },
    { ...READ, count: 33 },
    { ...READ, address: 65_536 },
    { ...READ, address: 1.5 },
    { command: "writeMedia", type: "I", address: 0, values: [1] },
    { command: "writeMedia", type: "F", address: 0, values: [2] },
    { command: "writeMedia", type: "R", address: 0, values: [2 ** 32] },
    { command: "writeMedia", type: "R", address: 0, values: [] },
    { command: "writeMedia", type: "R", address: 0 },
    { command: "writeClock" },
    { command: "restart", mode: "cold", cpu: 0 },
    { command: "multiMedia", parts: [{ command: "stop", cpu: "all" }] },
    {
      command: "multiMedia",
      parts: [
        { ...READ, count: 32 },
        { ...READ, count: 32 },
      ],
    },
  ])("%j is not encoded", (request) => {
    expect(thrown(() => encodeRequest(request))).toMatchObject({ code: "core/invalid-argument" });
  });

  test.each(["", "ee", "06 00 00", "06 20 0000", "1b 00", "0e 04 0000 000000", "0b 03 0000 08 ff", "13 02 05 06 00"])(
    "%j is not decoded",
    (body) => {
      expect(thrown(() => decodeRequest(bytes(body)))).toMatchObject({ code: "sbus/bad-request" });
    },
  );

  test("no code belongs to two commands", () => {
    const codes = Object.values(COMMANDS).flatMap((command) => Object.keys(command.codes));
    expect(new Set(codes).size).toBe(codes.length);
  });
});

test.each([
  [READ, { kind: "ack", code: 0 }],
  [READ, { kind: "data", data: new Uint8Array(4) }],
  [READ, { kind: "data", data: new Uint8Array(12) }],
  [
    { command: "run", cpu: "all" },
    { kind: "data", data: new Uint8Array(2) },
  ],
  [
    { command: "readStatus", cpu: "own" },
    { kind: "data", data: bytes("00") },
  ],
  [{ command: "readClock" }, { kind: "data", data: bytes("0705030230100658") }],
  [
    { command: "multiMedia", parts: [READ] },
    { kind: "data", data: bytes("04 02 02 0000") },
  ],
])("an answer that does not fit %j is no value", (request, reply) => {
  expect(thrown(() => decodeAnswer(request, reply))).toMatchObject({ code: "sbus/bad-answer" });
});

test("the clock has ISO weeks, and only real dates", () => {
  expect(createClock("2021-01-03T00:00:00")).toMatchObject({ week: 53, weekday: 7 });
  expect(createClock("2024-12-30T23:59:59")).toMatchObject({ week: 1, weekday: 1 });
  expect(createClock(new Date(2024, 6, 1, 9, 5)).time).toBe("2024-07-01T09:05:00");
  for (const time of ["2023-02-29T00:00:00", "1999-01-01T00:00:00", "2024-01-01T24:00:00", new Date(Number.NaN)]) {
    expect(thrown(() => createClock(time))).toMatchObject({ code: "core/invalid-argument" });
  }
});

test("program information keeps text of any script", () => {
  expect(hex(encodeProgramInfo({ A: "€" }))).toBe(`${hex("[Program]\nA=")}800a0000`);
  expect(decodeProgramInfo(encodeProgramInfo({ ProjectName: "Котельная" })).ProjectName).toBe("Котельная");
});

describe.each(Object.entries(ALL_FRAMINGS))("%s framing", (name, framing) => {
  const telegram = { station: 10, body: encodeRequest(READ), sequence: 0xb5 };
  const plant = createPlant();
  plant.media.R.set([0xb5c5, -2], 20);
  const heard = framing.decodeRequest(framing.encodeRequest(telegram));
  const frame = framing.encodeReply(createStation(plant, { station: 10 }).answer(heard), heard);

  test("carries an exchange with no I/O", () => {
    expect(decodeAnswer(READ, framing.decodeReply(frame, telegram))).toEqual([0xb5c5, -2]);
    const hasSequence = ["ether", "secure", "fdl"].includes(name);
    expect(framing.decodeReply(frame, { ...telegram, sequence: 1 }) === undefined).toBe(hasSequence);
  });

  test("gives no other value when a bit is flipped or the end is missing", () => {
    const flipped = Array.from({ length: 8 * frame.length }, (_, bit) =>
      frame.map((byte, i) => (i === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte)),
    );
    for (const damaged of [...flipped, ...Array.from(frame, (_, i) => frame.subarray(0, i))]) {
      const reply = framing.decodeReply(damaged, telegram);
      if (reply) expect(hex(reply.data)).toBe("0000b5c5fffffffe");
    }
  });
});

test("random bytes crash no decoder and no station", () => {
  const failures = [];
  const station = createStation(createPlant(), { station: 10, onError: (error) => failures.push(error) });
  const codes = Object.values(COMMANDS).flatMap((command) => Object.keys(command.codes).map(Number));
  const byte = fc.oneof(fc.nat(255), fc.nat(8), fc.constantFrom(0xb5, 0xc5, 0x68, 0x10, ...codes));
  const noise = fc.array(byte, { maxLength: 12 }).map((list) => Uint8Array.from(list));
  const heads = ["", "d4c3b2a1", "0a0d0d0a0c0000004d3c2b1a"].map(bytes);
  const property = fc.property(fc.constantFrom(...codes), noise, noise, (code, rest, data) => {
    const telegram = { station: 10, body: Uint8Array.of(code, ...rest) };
    expect(station.answer(telegram)).toHaveProperty("kind");
    for (const framing of Object.values(ALL_FRAMINGS)) {
      framing.decodeRequest(data);
      framing.decodeReply(data, telegram);
    }
    new FdlReader(1).push(data, 0);
    const frames = [
      FRAMINGS.ether.encodeRequest(telegram),
      FRAMINGS.ether.encodeReply({ kind: "data", data }, telegram),
    ];
    readCapture(frames.map(hex).join("\n"), "noise").exchanges.map(formatExchange);
    for (const head of heads) readCapture(Buffer.concat([head, rest, data, rest, data]), "noise");
  });
  fc.assert(property, { seed: 5, numRuns: 3000 });
  expect(failures.filter((error) => !isPcdError(error))).toEqual([]);
});

describe("URLs", () => {
  test.each([
    ["udp://127.0.0.1", { kind: "udp", host: "127.0.0.1", port: 5050 }],
    ["UDP://[::1]:0/?station=0", { kind: "udp", host: "::1", port: 0, station: 0 }],
    ["udp://:6000", { kind: "udp", host: "127.0.0.1", port: 6000 }],
    ["serial://COM3?baud=38400&mode=secure", { kind: "serial", path: "COM3", baud: 38400, mode: "secure" }],
    ["profi:///dev/my%20port?sap=7", { kind: "profi", path: "/dev/my port", sap: 7 }],
    ["usb://1234:ABCD/X1", { kind: "usb", vendorId: 0x1234, productId: 0xabcd, serialNumber: "X1" }],
  ])("%s", (url, parsed) => expect(parseUrl(url)).toEqual(parsed));

  test.each([
    ["127.0.0.1", "must start with"],
    ["udp://127.0.0.1?staton=1", '"staton"'],
    ["udp://127.0.0.1?station=", "0 to 255"],
    ["udp://127.0.0.1?station=256", "0 to 255"],
    ["udp://127.0.0.1?station=1&station=2", "twice"],
    ["udp://127.0.0.1:70000", "65535"],
    ["tcp://127.0.0.1", "port"],
    ["serial://?baud=9600", "needs a port"],
    ["serial://COM1?mode=fast", "mode"],
    ["usb://saia", "vendor"],
  ])("%s is refused", (url, cause) => {
    expect(thrown(() => parseUrl(url))).toMatchObject({
      code: "sbus/invalid-url",
      message: expect.stringContaining(cause),
    });
  });
});
