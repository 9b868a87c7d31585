// The form and order of the calls, the timing and the bit numbers are those seen in PG5's build.
import { F, R } from "@pcd-sdk/core";
import { attachModbusSlave, type ModbusSlaveOptions, type VirtualPcd } from "@pcd-sdk/vm";
import { expect } from "vitest";
import { defineSymbol, fbox, not } from "../../../src/index.ts";
import { changesIn, type Draw, fakeFirmware, runPage, shownBits, warningsOf } from "../../support/modbus.ts";
import type { Behaviours } from "../bench.ts";

const [CLEAR, ACTIVE, ERROR, OPEN] = [F(0), F(1), F(2), F(3)];
const [UNIT_OFF, UNIT_CLEAR, UNIT_ACTIVE, UNIT_ERROR] = [F(10), F(11), F(12), F(13)];
const enable = (box = 0) => F(100 + box);
const error = (box = 0) => F(500 + box);
const array = (name: string, type: "F" | "R", count: number) => defineSymbol(name, type, { count });

const serialClient: Draw = (page) => {
  const statics = {
    Fsb: defineSymbol("Button", "F"),
    Fss: array("Line", "F", 6),
    Fsd: array("Faults", "F", 10),
    Rsd: defineSymbol("Repetitions", "R"),
    Rs: array("Last", "R", 5),
    RsCy: defineSymbol("Round", "R"),
  };
  const options = { name: "Bus", adjust: { channel: 2, port: 2 }, statics };
  const client = page.add(fbox.modbusSerialClient, { clear: CLEAR }, options);
  page.write(ACTIVE, client.active).write(ERROR, client.error);
};

const switchedClient: Draw = (page) => {
  const adjust = { channel: 3, port: 3, frame: 801, timeout: 100, repetitions: 3, delayMs: 25 };
  page.write(ERROR, page.add(fbox.modbusSwitchedSerialClient, { clear: CLEAR, open: OPEN }, { adjust }).error);
};

/** Reads one register each, from address 0 on into R 0 on. */
const readers =
  (count: number): Draw =>
  (page) => {
    for (let box = 0; box < count; box++) {
      const options = {
        constants: { first: R(box), count: 1 },
        adjust: { address: box },
        statics: { Fs: defineSymbol(`Asked${box}`, "F") },
      };
      page.write(error(box), page.add(fbox.modbusReadInteger, { enable: enable(box) }, options).error);
    }
  };

function withPartner(transfers: Draw, client = serialClient, adjust = {}): Draw {
  return (page) => {
    client(page);
    const statics = { Fs: array("Buttons", "F", 2), Rs: array("Unit", "R", 6) };
    const inputs = { enable: not(UNIT_OFF), clear: UNIT_CLEAR };
    const unit = page.add(fbox.modbusPartner, inputs, { adjust: { unit: 7, ...adjust }, statics });
    page.write(UNIT_ACTIVE, unit.active).write(UNIT_ERROR, unit.error);
    transfers(page);
  };
}

function pulse(plc: VirtualPcd, flag = enable()) {
  plc.write(flag, true);
  plc.scan();
  plc.write(flag, false);
}

function faked(draw: Draw, results = {}) {
  const plc = runPage(draw);
  const firmware = Object.assign(fakeFirmware(plc), { results });
  plc.scan(3);
  return { plc, firmware, startCalls: firmware.calls.splice(0) };
}

/** Sends one request of the box in `draw` to a slave, and returns both when it has succeeded. */
function exchange(draw: Draw, tables: ModbusSlaveOptions, prepare = (_: VirtualPcd) => {}, adjust = {}) {
  const plc = runPage(withPartner(draw, serialClient, adjust));
  const slave = attachModbusSlave(plc, { unit: 7, ...tables });
  prepare(plc);
  pulse(plc);
  plc.advance(200);
  expect([plc.readRange("Unit", 2), plc.history]).toEqual([[1, 0], []]);
  return { plc, slave };
}

const SENT = { enable: enable() };
const floats = defineSymbol("Floats", "R FLOAT 20", { count: 2 });
/** 1.5 and -100.25 as IEEE words, the high one first. */
const IEEE = [0x3fc0, 0, 0xc2c8, 0x8000];
const swapped = ([a, b, c, d]: number[]) => [b, a, d, c];

export const MODBUS_CLIENT: Behaviours = {
  modbusSerialClient: {
    "sets the port up and opens the channel"() {
      const { startCalls } = faked(serialClient);
      expect(startCalls).toEqual(["3: PORT:2;UART:9600,8,E,1;LINE:SL4;TIMING:0;", "4: 2 2 2 DIAG 0 1000 1"]);
    },
    "passes every line setting on"() {
      const adjust = { port: 101, lineType: 1, baud: 115_200, frame: 712, protocol: 3, timeout: 3, repetitions: 15 };
      const { startCalls } = faked((page) => page.add(fbox.modbusSerialClient, { clear: false }, { adjust }));
      expect(startCalls).toEqual(["3: PORT:101;UART:115200,7,O,2;LINE:SL1;TIMING:0;", "4: 1 101 3 DIAG 0 300 15"]);
    },
    "keeps a refusal until the next start"() {
      const { plc, firmware, startCalls } = faked(serialClient, { 3: -4 });
      pulse(plc, CLEAR);
      expect([startCalls.length, plc.read(ERROR), plc.read("s.modc.Bus.fboxerror")]).toEqual([1, true, 4]);
      firmware.results = {};
      plc.powerCycle();
      plc.scan();
      expect([plc.read(ERROR), plc.read("s.modc.Bus.fboxerror")]).toEqual([false, 0]);
    },
    "shows the firmware's faults until they are cleared"() {
      const { plc, firmware } = faked(serialClient);
      expect(shownBits(plc, firmware.register, "Line")).toEqual([0, 1, 2, 3, 4, 8]);
      expect(shownBits(plc, firmware.register, "Faults")).toEqual([9, 20, 21, 22, 24, 26, 28, 30, 31]);
      for (const [flag, clear] of [
        [2, CLEAR],
        [5, "Button"],
      ] as const) {
        firmware.setFlag(flag);
        plc.write(firmware.register, 0x5_0000);
        plc.scan();
        expect([plc.read(ERROR), plc.read("Repetitions")]).toEqual([true, 5]);
        plc.write(clear, true);
        plc.scan();
        expect([plc.read(ERROR), plc.read("Repetitions"), plc.read("Button")]).toEqual([false, 0, false]);
      }
    },
    "shows the last request, its activity and the time of a round"() {
      const { plc, firmware } = faked(withPartner(readers(1)));
      expect(plc.readRange("Last")).toEqual([0, 0, 999, 0, 0]);
      pulse(plc);
      expect(changesIn(plc, 100, ACTIVE)).toEqual([2, 97]);
      firmware.end();
      plc.scan(2);
      expect([plc.readRange("Last"), plc.read("Round")]).toEqual([[0, 7, 3, 0, 1], 1020]);
    },
    "warns of a channel that is taken"() {
      const draw: Draw = (page) => {
        page.add(fbox.modbusSerialClient, { clear: false });
        page.add(fbox.modbusIpClient, { clear: false });
      };
      expect(warningsOf(draw)).toEqual([["fupla/fbox-warning", 2, expect.stringContaining("has channel 1 too")]]);
    },
  },
  modbusSwitchedSerialClient: {
    "has the port only while told to"() {
      const { plc, firmware, startCalls } = faked(switchedClient);
      pulse(plc, OPEN);
      plc.scan(2);
      expect([startCalls, firmware.calls]).toEqual([
        [],
        ["3: PORT:3;UART:9600,8,N,1;LINE:SL4;TIMING:0;", "4: 3 3 2 DIAG 0 10000 3", "3: PORT:3;OFF"],
      ]);
    },
    "does not free a port that it did not get, and forgets that failure when cleared"() {
      const { plc, firmware } = faked(switchedClient, { 3: -4 });
      pulse(plc, OPEN);
      plc.scan();
      expect([firmware.calls.length, plc.read(ERROR)]).toEqual([1, true]);
      pulse(plc, CLEAR);
      expect(plc.read(ERROR)).toBe(false);
    },
    "waits after each request"() {
      const { plc, firmware } = faked(withPartner(readers(1), switchedClient));
      pulse(plc, OPEN);
      plc.write(OPEN, true);
      pulse(plc);
      plc.scan(5);
      firmware.end();
      expect(changesIn(plc, 10, "Asked0")).toEqual([4]);
    },
  },
  modbusIpClient: {
    "opens the channel, and waits after each request"() {
      const client: Draw = (page) =>
        page.add(fbox.modbusIpClient, { clear: false }, { adjust: { port: 503, delayMs: 100 } });
      const { plc, firmware, startCalls } = faked(withPartner(readers(1), client, { ipAddress: "127.0.0.2" }));
      pulse(plc);
      firmware.end();
      expect([startCalls, firmware.calls]).toEqual([["4: 1 503 0 DIAG 10 1000 1"], ["5: 1 2130706434 7 3 0 0 0 1 1"]]);
      expect(changesIn(plc, 20, "Asked0")).toEqual([11]);
    },
  },
  modbusBasicIpClient: {
    "opens the channel"() {
      const adjust = { channel: 9, protocol: 1, idleSeconds: 0, timeout: 30, repetitions: 3 };
      const { startCalls } = faked((page) => page.add(fbox.modbusBasicIpClient, { clear: false }, { adjust }));
      expect(startCalls).toEqual(["4: 9 502 1 DIAG 0 3000 3"]);
    },
  },
  modbusPartner: {
    "counts requests and failures, and keeps its error until it is cleared"() {
      const plc = runPage(withPartner(readers(1)));
      const answers = [{ exception: 2 }, "silent", "silent", { values: [5] }] as const;
      let asked = 0;
      attachModbusSlave(plc, { onRequest: () => answers[asked++] });
      const states = [1, 2, 3].map(() => {
        pulse(plc);
        plc.advance(3000);
        return [plc.read(error()), plc.read(UNIT_ERROR), ...plc.readRange("Unit")];
      });
      expect(states).toEqual([
        [true, true, 1, 1, 3, 0, 1, 2],
        [true, true, 2, 2, 3, 0, 1, 0],
        [false, true, 3, 2, 3, 0, 1, 0],
      ]);
      plc.write("Buttons", true);
      plc.scan();
      expect([plc.read(UNIT_ERROR), ...plc.readRange("Unit", 2)]).toEqual([true, 0, 2]);
      pulse(plc, UNIT_CLEAR);
      expect([plc.read(UNIT_ERROR), ...plc.readRange("Unit", 2)]).toEqual([false, 0, 0]);
    },
    "is active for ten ticks from the start of a request"() {
      const { plc } = faked(withPartner(readers(1)));
      pulse(plc);
      expect(changesIn(plc, 150, UNIT_ACTIVE)).toEqual([1, 97]);
    },
    "drops new requests while disabled, but not one that waits or a press of the button"() {
      const { plc, firmware } = faked(withPartner(readers(4)));
      pulse(plc, enable(0));
      pulse(plc, enable(1));
      plc.write(UNIT_OFF, true);
      pulse(plc, enable(2));
      plc.write("Asked3", true);
      for (let request = 0; request < 4; request++) {
        firmware.end();
        plc.scan(2);
      }
      expect(firmware.calls.map((call) => call.split(" ")[7])).toEqual(["0", "1", "3"]);
    },
    "counts addresses from 1 with the offset"() {
      const read: Draw = (page) =>
        page.add(fbox.modbusReadInteger, SENT, { constants: { first: R(0), count: 1 }, adjust: { address: 40 } });
      const { plc } = exchange(read, { holdingRegisters: { 39: 12 } }, undefined, { offset: 1 });
      expect([plc.read("R 0"), plc.readRange("Unit")[3]]).toEqual([12, 40]);
    },
    "warns of a missing IP address"() {
      const draw = withPartner(readers(1), (page) => page.add(fbox.modbusIpClient, { clear: false }));
      expect(warningsOf(draw)).toEqual([["fupla/fbox-warning", 2, expect.stringContaining("needs an ipAddress")]]);
    },
  },
  modbusReadInteger: {
    "reads each format from each table"() {
      const words = [0xfffe, 1, 2, 0x8000];
      for (const [format, code, values] of [
        [1, 3, [-2, 1]],
        [2, 4, [65_534, 1]],
        [3, 3, [0xfffe_0001 | 0, 0x2_8000]],
        [4, 4, [0x1_fffe, 0x8000_0002 | 0]],
      ] as const) {
        const options = { constants: { first: R(20), count: 2 }, adjust: { function: code, format } };
        const table = code === 3 ? { holdingRegisters: words } : { inputRegisters: words };
        const { plc } = exchange((page) => page.add(fbox.modbusReadInteger, SENT, options), table);
        expect(plc.readRange("R 20", 3)).toEqual([...values, 0]);
      }
    },
    "passes the channel on in program order, in the same cycle where it can"() {
      const { plc, firmware } = faked(withPartner(readers(5)));
      for (const box of [3, 1, 0, 4, 2]) pulse(plc, enable(box));
      firmware.calls.length = 0;
      const sent = [1, 2, 3, 4].flatMap(() => {
        firmware.end();
        return [1, 2].map(() => {
          plc.scan();
          return firmware.calls.pop()?.split(" ")[7] ?? "-";
        });
      });
      expect(sent.join("")).toBe("4--01-2-");
    },
    "gives each of many boxes its turn"() {
      const plc = runPage(withPartner(readers(150)));
      const asked: number[] = [];
      attachModbusSlave(plc, { onRequest: ({ address }) => ({ values: [asked.push(address)] }) });
      plc.writeRange(enable(), new Array(150).fill(true));
      plc.runUntil(() => asked.length === 300);
      expect(asked).toEqual(asked.map((_, request) => request % 150));
    },
    "takes a pulse during its own request as served"() {
      const { plc, firmware } = faked(withPartner(readers(1)));
      pulse(plc);
      pulse(plc);
      firmware.end();
      plc.scan(3);
      expect(firmware.calls).toHaveLength(1);
    },
    "fails at once if the firmware refuses"() {
      const { plc, firmware } = faked(withPartner(readers(2)), { 5: -7 });
      plc.write(enable(1), true);
      pulse(plc);
      expect([firmware.calls.length, plc.readRange(error(), 2), plc.read(ERROR)]).toEqual([2, [true, true], false]);
      expect([plc.read("s.modc.Bus.fboxerror"), plc.readRange("Unit", 2)]).toEqual([7, [2, 2]]);
    },
    "forgets requests and errors in a power cycle"() {
      const { plc, firmware } = faked(withPartner(readers(2)));
      pulse(plc);
      firmware.end(true);
      pulse(plc, enable(1));
      pulse(plc);
      plc.powerCycle();
      plc.scan();
      firmware.calls.length = 0;
      pulse(plc, enable(1));
      expect([firmware.calls.length, plc.read("Asked0"), plc.read(error())]).toEqual([1, false, false]);
    },
    "warns of a symbol that is too short for the values"() {
      const warnings = [3, 4].map((length) => {
        const constants = { first: array("Values", "R", length), count: 4 };
        return warningsOf(withPartner((page) => page.add(fbox.modbusReadInteger, SENT, { constants })));
      });
      expect(warnings).toEqual([[["fupla/fbox-warning", 3, expect.stringContaining("room for 3 of the 4")]], []]);
    },
    "warns of a request that Modbus cannot carry"() {
      for (const [count, adjust, offset, message] of [
        [126, {}, 0, "1 to 125 of these values, not 126"],
        [63, { format: 3 }, 0, "1 to 62 of these values, not 63"],
        [2, { address: 65_535 }, 0, "beyond the last Modbus address"],
        [1, {}, 1, "no address 0"],
      ] as const) {
        const read: Draw = (page) =>
          page.add(fbox.modbusReadInteger, SENT, { constants: { first: R(0), count }, adjust });
        expect(warningsOf(withPartner(read, serialClient, { offset }))).toEqual([
          ["fupla/fbox-warning", 3, expect.stringContaining(message)],
        ]);
      }
    },
  },
  modbusWriteInteger: {
    "writes each format"() {
      for (const [adjust, count, words] of [
        [{ function: 6 }, 1, [0xfffe, 0, 0, 0]],
        [{}, 2, [0xfffe, 3, 0, 0]],
        [{ format: 3 }, 2, [0xffff, 0xfffe, 1, 3]],
        [{ format: 4 }, 2, [0xfffe, 0xffff, 3, 1]],
      ] as const) {
        const { slave } = exchange(
          (page) => page.add(fbox.modbusWriteInteger, SENT, { constants: { first: R(20), count }, adjust }),
          { holdingRegisters: [0, 0, 0, 0] },
          (plc) => plc.writeRange("R 20", [-2, 0x1_0003]),
        );
        expect(Object.values(slave.holdingRegisters)).toEqual(words);
      }
    },
    "warns of 32 bits in a single register"() {
      const options = { constants: { first: R(0), count: 1 }, adjust: { function: 6, format: 3 } };
      expect(warningsOf(withPartner((page) => page.add(fbox.modbusWriteInteger, SENT, options)))).toEqual([
        ["fupla/fbox-warning", 3, expect.stringContaining("cannot carry a 32-bit value")],
      ]);
    },
  },
  modbusReadFloat: {
    "reads both word orders"() {
      for (const format of [5, 6]) {
        const { plc } = exchange(
          (page) =>
            page.add(fbox.modbusReadFloat, SENT, { constants: { first: floats, count: 2 }, adjust: { format } }),
          { holdingRegisters: format === 5 ? IEEE : swapped(IEEE) },
        );
        expect(plc.readRange("Floats")).toEqual([1.5, -100.25]);
      }
    },
  },
  modbusWriteFloat: {
    "writes both word orders"() {
      for (const format of [7, 8]) {
        const options = { constants: { first: floats, count: 2 }, adjust: { format } };
        const { slave } = exchange(
          (page) => page.add(fbox.modbusWriteFloat, SENT, options),
          { holdingRegisters: [1, 1, 1, 1] },
          (plc) => plc.writeRange("Floats", [1.5, -100.25]),
        );
        expect(Object.values(slave.holdingRegisters)).toEqual(format === 7 ? IEEE : swapped(IEEE));
      }
    },
  },
  modbusReadBinary: {
    "reads coils and discrete inputs"() {
      const bits = [1, 2].map((code) => {
        const options = { constants: { first: F(20), count: 2 }, adjust: { function: code, address: 1 } };
        const tables = { coils: [1, 1, 0], discreteInputs: [0, 0, 1] };
        return exchange((page) => page.add(fbox.modbusReadBinary, SENT, options), tables).plc.readRange("F 20", 2);
      });
      expect(bits).toEqual([
        [true, false],
        [false, true],
      ]);
    },
  },
  modbusWriteBinary: {
    "writes one coil or several"() {
      for (const [code, count, coils] of [
        [5, 1, [0, 1, 1, 0]],
        [15, 3, [0, 1, 0, 1]],
      ] as const) {
        const options = { constants: { first: F(20), count }, adjust: { function: code, address: 1 } };
        const { slave } = exchange(
          (page) => page.add(fbox.modbusWriteBinary, SENT, options),
          { coils: [0, 0, 1, 0] },
          (plc) => plc.writeRange("F 20", [true, false, true]),
        );
        expect(Object.values(slave.coils)).toEqual(coils);
      }
    },
  },
};
