import type { VirtualPcd } from "@pcd-sdk/vm";
import { compileFupla, createFupla, type PageBuilder } from "../../src/index.ts";
import { runPages } from "./run-pages.ts";

export type Draw = (page: PageBuilder) => void;

export const modbusPage = (draw: Draw) => createFupla("Modbus.fup").page("Modbus", draw).build();
export const runPage = (draw: Draw) => runPages(modbusPage(draw)).plc;
export const warningsOf = (draw: Draw) =>
  compileFupla(modbusPage(draw)).diagnostics.map(({ code, origin, message }) => [code, origin?.box, message]);

/**
 * Replaces the firmware's Modbus library by one that notes each call and gives the result in `results`. A request stays
 * under way until `end`. A call reads `function: parameters`, without its result and the addresses in a DIAG text.
 */
export function fakeFirmware(plc: VirtualPcd) {
  const firmware = {
    calls: [] as string[],
    results: {} as Record<number, number>,
    /** Those of the last DIAG text. */
    flags: 0,
    register: "",
    setFlag: (offset: number, value = true) => plc.write(`F ${firmware.flags + offset}`, value),
    end(failed = false) {
      firmware.setFlag(3, false);
      firmware.setFlag(7, failed);
    },
  };
  for (let number = 0; number <= 6; number++) {
    plc.registerSystemFunction(13, number, (call) => {
      const values = call.parameters.slice(0, -1).map(({ type, value }, index) => {
        if (type !== "DB") return call.read(index);
        const text = plc.readText(value);
        const [, flags, register] = /^DIAG:F(\d+),(R\d+)$/.exec(text) ?? [];
        if (flags) Object.assign(firmware, { flags: Number(flags), register });
        return flags ? "DIAG" : text;
      });
      firmware.calls.push(`${number}: ${values.join(" ")}`);
      const result = firmware.results[number] ?? 0;
      call.write(values.length, result);
      if (number >= 5 && result >= 0) firmware.setFlag(3);
    });
  }
  return firmware;
}

/** The numbers of the cycles, from 1, after which `reference` has changed. */
export function changesIn(plc: VirtualPcd, cycles: number, reference: Parameters<VirtualPcd["read"]>[0]) {
  return Array.from({ length: cycles }, (_, cycle) => cycle + 1).filter(() => {
    const before = plc.read(reference);
    plc.scan();
    return plc.read(reference) !== before;
  });
}

/** For each flag of `array`, the bit of the diagnostic register that it shows. */
export function shownBits(plc: VirtualPcd, register: string, array: string) {
  const bits: number[] = [];
  for (let bit = 0; bit < 32; bit++) {
    plc.write(register, 1 << bit);
    plc.scan();
    const index = plc.readRange(array).indexOf(true);
    if (index >= 0) bits[index] = bit;
  }
  return bits;
}
