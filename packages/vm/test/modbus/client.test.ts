import { encodeFfp } from "@pcd-sdk/core";
import { attachModbusSlave, type ModbusSlaveOptions, type ModbusSlaveRequest, VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { Twins } from "../compile/twins.ts";
import { thrown } from "../support.ts";
import {
  BUSY,
  bitsOf,
  CLIENT_FAULTS,
  call,
  clientProgram,
  EXCEPTION,
  FAILED,
  type Order,
  polling,
  RESULT,
  send,
  started,
  TDIA,
  transfer,
  when,
} from "./support.ts";

const READ: Order = { functionCode: 3, address: 10 };
const outcome = (plc: VirtualPcd) => [plc.read(FAILED), plc.read(EXCEPTION), bitsOf(plc, CLIENT_FAULTS)];

function watch(plc: VirtualPcd, options: ModbusSlaveOptions = {}) {
  const seen: ModbusSlaveRequest[] = [];
  attachModbusSlave(plc, { ...options, onRequest: (request) => void seen.push(request) });
  return seen;
}

describe("processing", () => {
  it.each([
    [1, 1, [0xfffe, 1], [-2, 1]],
    [2, 2, [0xfffe, 1], [65_534, 1]],
    [3, 3, [1, 2, 0xffff, 0xffff], [65_538, -1]],
    [4, 4, [1, 2, 0xfffe, 0xffff], [131_073, -2]],
    [5, 7, [0x41bc, 0, 0xbf80, 0], [encodeFfp(23.5), encodeFfp(-1)]],
    [6, 8, [0, 0x41bc, 0, 0xbf80], [encodeFfp(23.5), encodeFfp(-1)]],
  ])("%i reads and %i writes %j", (reading, writing, words, values) => {
    const plc = started(
      clientProgram([
        { functionCode: 4, address: 0, count: 2, processing: reading },
        { functionCode: 16, address: 0, count: 2, processing: writing },
      ]),
    );
    const slave = attachModbusSlave(plc, { inputRegisters: words, holdingRegisters: words.map(() => 7) });
    transfer(plc, 0);
    expect(plc.readRange("R 100", 3)).toEqual([...values, 0]);
    transfer(plc, 1);
    expect(Object.values(slave.holdingRegisters)).toEqual(words);
    expect(outcome(plc)).toEqual([false, 0, []]);
  });
});

it("reads and writes bits", () => {
  const plc = started(
    clientProgram([
      { functionCode: 2, address: 0, count: 3 },
      { functionCode: 15, address: 0, count: 3 },
      { functionCode: 5, address: 3 },
      { functionCode: 1, address: 0, count: 4, first: "O 32" },
    ]),
  );
  attachModbusSlave(plc, { discreteInputs: [1, 0, 1], coils: [0, 1, 0, 0] });
  for (const flag of [0, 1, 2, 3]) transfer(plc, flag);
  expect(plc.readRange("O 32", 4)).toEqual([true, false, true, true]);
});

it("sends the values as they were at the call, to the partner that the program names", () => {
  const cycle = when(0, `LD R 100, 5 | ${send({ functionCode: 6, address: 40_000 })} | LD R 100, 6`);
  const plc = started(clientProgram([], { cycle }));
  const others = [{ unit: 4 }, { channel: 2 }, { ipAddress: "127.0.0.3" }].map((partner) => watch(plc, partner));
  const seen = watch(plc, { unit: 3, channel: 1, ipAddress: "127.0.0.2" });
  transfer(plc);
  expect([seen, others.flat()]).toEqual([
    [{ channel: 1, ipAddress: "127.0.0.2", unit: 3, functionCode: 6, address: 40_000, count: 1, values: [5] }],
    [],
  ]);
});

it("takes the time of its characters on a serial line", () => {
  const plc = started(clientProgram([{ ...READ, count: 50 }], { protocol: "rtu", uart: "1200,8,E,1" }), { cycleMs: 1 });
  attachModbusSlave(plc, { holdingRegisters: new Array(60).fill(1), delayMs: 20 });
  // 8 and 105 characters of 11 bits, each with a gap of 3.5, come to 1100 ms. The timeout is for the first of them.
  expect(transfer(plc)).toBe(1100 + 20 + 2);
  expect(outcome(plc)).toEqual([false, 0, []]);
});

describe("a request that fails", () => {
  it("times out with nothing attached, after its repetitions", () => {
    const plc = started(clientProgram([READ], { timeoutMs: 300, repetitions: 2 }));
    expect(transfer(plc)).toBe(910);
    expect([...outcome(plc), plc.read(TDIA), plc.errorLed]).toEqual([true, 0, [17, 21], true, false]);
  });

  it.each([
    ["an exception, at once", { exception: 6 }, 1, [true, 6, [20]]],
    ["silence", "silent", 2, [true, 0, [16, 21]]],
    ["too few values", { values: [1] }, 2, [true, 0, [8, 16]]],
    ["a float that is NaN", { values: [0x7fc0, 0] }, 1, [true, 0, [9]]],
  ] as const)("reports %s, and leaves the values", (_, answer, attempts, expected) => {
    const plc = started(clientProgram([{ ...READ, processing: 5 }]));
    let asked = 0;
    const onRequest = () => {
      asked++;
      return answer;
    };
    attachModbusSlave(plc, { onRequest });
    plc.write("R 100", 77);
    transfer(plc);
    expect([asked, outcome(plc), plc.read("R 100")]).toEqual([attempts, expected, 77]);
  });

  it("does not take an answer that is too late", () => {
    const plc = started(clientProgram([READ], { timeoutMs: 100, repetitions: 0 }));
    attachModbusSlave(plc, { holdingRegisters: { 10: 5 }, delayMs: 150 });
    transfer(plc);
    plc.advance(200);
    expect([outcome(plc), plc.read("R 100")]).toEqual([[true, 0, [21]], 0]);
  });

  it("is forgotten by the next one, except in the register", () => {
    const plc = started(clientProgram([READ]));
    const slave = attachModbusSlave(plc);
    transfer(plc);
    expect(outcome(plc)).toEqual([true, 2, [20]]);
    slave.holdingRegisters[10] = -3;
    transfer(plc);
    expect([outcome(plc), plc.read("R 100")]).toEqual([[false, 0, [20]], -3]);
    slave.detach();
    transfer(plc);
    expect(plc.read(FAILED)).toBe(true);
  });

  it.each([
    [{ count: 126 }, "the count must be 1 to 125"],
    [{ count: 63, processing: 3 }, "the count must be 1 to 62"],
    [{ count: 2, first: "R 16383" }, "the count must be 1 to 1"],
    [{ address: 65_535, count: 2 }, "the Modbus address must be 0 to 65534"],
    [{ functionCode: 6, processing: 3 }, "function 6 cannot write 32 bits"],
    [{ functionCode: 23 }, "the function code must be one of 5, 6, 15, 16"],
    [{ first: "F 0" }, "the first value must be of type R"],
    [{ unit: 0 }, "a broadcast cannot read"],
  ])("is not sent with %j", (change, message) => {
    const plc = started(clientProgram([{ ...READ, ...change }], { protocol: "rtu" }));
    const seen = watch(plc);
    transfer(plc);
    expect([plc.read(RESULT), outcome(plc), seen]).toEqual([-1, [true, 0, [28]], []]);
    expect(plc.history[0]?.message).toContain(message);
  });

  it("because the channel is busy does not disturb the one under way", () => {
    const plc = started(clientProgram([READ, { ...READ, first: "R 101" }]));
    attachModbusSlave(plc, { holdingRegisters: { 10: 5 } });
    plc.write("F 1", true);
    transfer(plc);
    expect([plc.read(RESULT), outcome(plc), plc.readRange("R 100", 2)]).toEqual([-4, [false, 0, [31]], [5, 0]]);
  });

  it("ends when its port is closed", () => {
    const plc = started(clientProgram([READ], { protocol: "rtu", cycle: when(9, call(3, "TEXT 5")) }));
    plc.write("F 9", true);
    expect([transfer(plc), plc.read(FAILED)]).toEqual([10, true]);
    transfer(plc);
    expect(plc.read(RESULT)).toBe(-3);
  });
});

it("broadcasts a write to every slave on a serial line, and waits for none", () => {
  const plc = started(clientProgram([{ functionCode: 6, address: 0, unit: 0 }], { protocol: "rtu" }));
  const slaves = [1, 2].map((unit) => attachModbusSlave(plc, { unit, holdingRegisters: [0] }));
  plc.write("R 100", 8);
  transfer(plc);
  expect([slaves.map((slave) => slave.holdingRegisters[0]), outcome(plc)]).toEqual([
    [8, 8],
    [false, 0, []],
  ]);
});

describe("a request under way", () => {
  function waiting() {
    const plc = started(clientProgram([READ]));
    attachModbusSlave(plc, { holdingRegisters: { 10: 5 }, delayMs: 500 });
    plc.write("F 0", true);
    plc.scan();
    return plc;
  }

  it("is in a saved state, with the answer that is on its way", () => {
    const plc = waiting();
    const copy = new VirtualPcd(plc.program);
    copy.restoreState(plc.saveState());
    copy.advance(600);
    expect([copy.read("R 100"), copy.read(BUSY)]).toEqual([5, false]);
  });

  it.each([
    ["warm", 5],
    ["cold", 0],
  ] as const)("after a %s restart leaves %i", (kind, value) => {
    const plc = waiting();
    plc.restart(kind);
    plc.advance(600);
    expect([plc.read("R 100"), plc.read(BUSY)]).toEqual([value, false]);
  });

  it("waits while the PCD is stopped", () => {
    const plc = waiting();
    plc.stop();
    plc.advance(5000);
    plc.run();
    expect(plc.runUntil(() => !plc.read(BUSY))).toBe(500);
  });
});

describe.each([
  ["nothing attached", undefined],
  ["a slow slave", 700],
])("polling with %s", (_, delayMs) => {
  const program = clientProgram([], { protocol: "rtu", cycle: polling(READ) });
  const attach = (plc: VirtualPcd) => delayMs && attachModbusSlave(plc, { holdingRegisters: { 10: 5 }, delayMs });

  it("goes alike whether idle cycles are skipped or not", () => {
    const [skipping, watched] = [new VirtualPcd(program), new VirtualPcd(program)];
    watched.onCycle(() => undefined);
    for (const plc of [skipping, watched]) {
      attach(plc);
      plc.advance(30_000);
    }
    expect(skipping.saveState()).toEqual(watched.saveState());
    expect(skipping.read("R 30")).toBe(delayMs ? 42 : 15);
  });

  it("goes alike in both tiers", () => {
    const twins = new Twins(program);
    twins.both(attach);
    twins.both((plc) => plc.advance(5000));
    twins.expectSameState("after 5 s");
    expect(twins.compiledLines).toBeGreaterThan(0);
  });
});

it.each([
  [{ ipAddress: "meter" }, "ipAddress must be an IPv4 address"],
  [{ channel: 0 }, "The Modbus channel must"],
  [{ holdingRegister: {} }, "holdingRegisters"],
])("attachModbusSlave refuses %j", (options, message) => {
  const error = thrown(() => attachModbusSlave(started(clientProgram([])), options));
  expect(error).toMatchObject({ code: "core/invalid-argument", message: expect.stringContaining(message) });
});
