// The form and order of the calls, the timing and the bit numbers are those seen in PG5's build.
import { F } from "@pcd-sdk/core";
import { askModbusServer, type VirtualPcd } from "@pcd-sdk/vm";
import { expect } from "vitest";
import { defineSymbol, fbox } from "../../../src/index.ts";
import { changesIn, type Draw, fakeFirmware, runPage, shownBits, warningsOf } from "../../support/modbus.ts";
import type { Behaviours } from "../bench.ts";

const [CLEAR, ACTIVE, ERROR, MAP_ERROR] = [F(0), F(1), F(2), F(3)];

function server(adjust = {}, map: Draw = () => {}): Draw {
  return (page) => {
    page.add(fbox.modbusIpServer, {});
    const statics = { Fsd: defineSymbol("Faults", "F", { count: 10 }), Rs: defineSymbol("Reason", "R") };
    const unit = page.add(fbox.modbusServerUnit, { clear: CLEAR }, { adjust: { unit: 2, ...adjust }, statics });
    page.write(ACTIVE, unit.active).write(ERROR, unit.error);
    map(page);
  };
}

function started(draw: Draw) {
  const plc = runPage(draw);
  plc.scan();
  expect(plc.history).toEqual([]);
  return plc;
}

type MapBox = typeof fbox.modbusMapInteger;
const mapping =
  (box: MapBox, adjust: Partial<Record<keyof MapBox["adjust"], number>>): Draw =>
  (page) =>
    page.write(MAP_ERROR, page.add(box, {}, { adjust: { unit: 2, ...adjust } }).error);
const mapped = (...args: Parameters<typeof mapping>) => started(server({ defaultMapping: 0 }, mapping(...args)));
const read = (plc: VirtualPcd, functionCode: number, address: number, count: number) =>
  askModbusServer(plc, { unit: 2, functionCode, address, count });
const write = (plc: VirtualPcd, functionCode: number, address: number, values: number[]) =>
  askModbusServer(plc, { unit: 2, functionCode, address, values });

export const MODBUS_SERVER: Behaviours = {
  modbusIpServer: {
    "starts the server once, and shows a refusal"(open) {
      const bench = open({ adjust: { port: 5502, protocol: 1 } });
      const firmware = fakeFirmware(bench.plc);
      expect([bench.step(), bench.step(), firmware.calls]).toEqual([[0], [0], ["0: 1 5502"]]);
      firmware.results[0] = -3;
      expect(bench.powerCycle()).toEqual([1]);
    },
  },
  modbusSerialServer: {
    "starts the server if it gets the port"(open) {
      const bench = open({ adjust: { port: 2, baud: 19_200 } });
      const firmware = fakeFirmware(bench.plc);
      const port = "3: PORT:2;UART:19200,8,E,1;LINE:SL4;TIMING:0;";
      expect([bench.step(), firmware.calls.splice(0)]).toEqual([[0], [port, "0: 2 2"]]);
      firmware.results[3] = -5;
      expect([bench.powerCycle(), firmware.calls]).toEqual([[1], [port]]);
    },
  },
  modbusServerUnit: {
    "passes its options on"() {
      const calls = [{}, { offset: 1, defaultMapping: 0 }, { swapWords: 1 }, { holes: 1 }].map((adjust) => {
        const plc = runPage(server(adjust));
        const firmware = fakeFirmware(plc);
        plc.scan();
        return firmware.calls[1];
      });
      expect(calls).toEqual([
        "1: 2 0 DIAG OFFSET=0,SWAP=0,DEFMAP=1,HOLES=0",
        "1: 2 0 DIAG OFFSET=1,SWAP=0,DEFMAP=0,HOLES=0",
        "1: 2 0 DIAG OFFSET=0,SWAP=1,DEFMAP=1,HOLES=0",
        "1: 2 0 DIAG OFFSET=0,SWAP=0,DEFMAP=1,HOLES=1",
      ]);
    },
    "is active for ten ticks after a request"() {
      const plc = started(server());
      plc.scan(6);
      plc.write("R 5", 77);
      expect([read(plc, 3, 5, 1), changesIn(plc, 130, ACTIVE)]).toEqual([{ values: [77] }, [1, 94]]);
    },
    "shows a fault until the cycle after a clearing"() {
      const plc = started(server({ defaultMapping: 0 }));
      expect([read(plc, 3, 5, 1), changesIn(plc, 5, ERROR)]).toEqual([{ exception: 2 }, [1]]);
      plc.write(CLEAR, true);
      expect(changesIn(plc, 5, ERROR)).toEqual([2]);
    },
    "keeps a refusal, and shows the bits of the diagnostic register"() {
      const plc = runPage(server());
      const firmware = Object.assign(fakeFirmware(plc), { results: { 1: -4 } });
      plc.write(CLEAR, true);
      plc.scan(3);
      expect([plc.read(ERROR), plc.read("Reason")]).toEqual([true, 4]);
      expect(shownBits(plc, firmware.register, "Faults")).toEqual([8, 9, 11, 12, 13, 14]);
    },
  },
  modbusMapInteger: {
    "passes its parameters on, also the largest count"(open) {
      const adjust = { unit: 2, table: 4, address: 12_000, count: 65_536, first: 11_000, length: 500, access: 3 };
      const bench = open({ adjust });
      const firmware = fakeFirmware(bench.plc);
      expect([bench.step(), firmware.calls]).toEqual([[0], ["2: 4 12000 65536 6 11000 500 1 3 2"]]);
    },
    "maps registers in each format"() {
      const values = [1, 2, 3].map((format) => {
        const plc = mapped(fbox.modbusMapInteger, { address: 100, count: 2, first: 300, length: 2, format });
        write(plc, 16, 100, [0xfffe, 1]);
        return plc.readRange("R 300", 2);
      });
      expect(values).toEqual([
        [-2, 1],
        [65_534, 1],
        [0xfffe_0001 | 0, 0],
      ]);
    },
    "maps counters for reading only"() {
      const plc = mapped(fbox.modbusMapInteger, { count: 1, medium: 5, first: 50, length: 1, access: 1 });
      plc.write("C 50", 9);
      expect([write(plc, 6, 0, [1]), read(plc, 3, 0, 1)]).toEqual([{ exception: 2 }, { values: [9] }]);
    },
    "shows an error for a unit that no box defines"() {
      const plc = runPage(server({}, mapping(fbox.modbusMapInteger, { unit: 3, count: 1, length: 1 })));
      plc.scan();
      expect([plc.read(MAP_ERROR), plc.errorLed]).toEqual([true, false]);
    },
    "warns if it maps nothing"() {
      expect(warningsOf(server({}, mapping(fbox.modbusMapInteger, { count: 10 })))).toEqual([
        ["fupla/fbox-warning", 3, expect.stringContaining("maps nothing")],
      ]);
    },
  },
  modbusMapBinary: {
    "maps flags to coils"() {
      const plc = mapped(fbox.modbusMapBinary, { address: 10, count: 8, first: 400, length: 8 });
      write(plc, 15, 11, [1, 0, 1]);
      expect(plc.readRange("F 400", 4)).toEqual([false, true, false, true]);
    },
    "maps inputs to discrete inputs"() {
      const plc = mapped(fbox.modbusMapBinary, { table: 2, count: 2, medium: 2, first: 16, length: 2 });
      plc.write("I 17", true);
      expect(read(plc, 2, 0, 2)).toEqual({ values: [0, 1] });
    },
  },
  modbusMapFloat: {
    "shows a float as IEEE words"() {
      const plc = mapped(fbox.modbusMapFloat, { table: 4, count: 2, first: 300, length: 1 });
      plc.write({ type: "R", address: 300, format: "ffp" }, -100.25);
      expect(read(plc, 4, 0, 2)).toEqual({ values: [0xc2c8, 0x8000] });
    },
  },
};
