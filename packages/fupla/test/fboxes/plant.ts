import { expect } from "vitest";
import { describePin } from "../../src/fboxes/notation.ts";
import { createFupla, defineSymbol, type FBoxDefinition } from "../../src/index.ts";
import { runPages } from "../support/run-pages.ts";

/** Boxes by name, in their order of execution, each with the options of `page.add`. */
export type PlantBoxes = Record<string, readonly [box: FBoxDefinition, options?: object]>;

/** A page for each box. Of a box `Pump`, the pins are `Pump.in.<key>` and `Pump.out.<key>`, the variables `Pump.<key>`. */
export function drawPlant(boxes: PlantBoxes) {
  const pin = (name: string, notation: string) =>
    defineSymbol(name, describePin(notation).type === "binary" ? "F" : "R");
  const fupla = createFupla("Plant.fup");
  for (const [name, [box, options]] of Object.entries(boxes)) {
    const inputs = Object.entries(box.inputs).map(([key, notation]) => [key, pin(`${name}.in.${key}`, notation)]);
    const statics = Object.entries(box.statics)
      .filter(([, type]) => type === "F" || type === "R")
      .map(([key, type]) => [key, defineSymbol(`${name}.${key}`, type)]);
    fupla.page(name, (page) => {
      const outputs = page.add(box, Object.fromEntries(inputs), {
        name,
        statics: Object.fromEntries(statics),
        ...options,
      });
      for (const [key, notation] of Object.entries(box.outputs))
        page.write(pin(`${name}.out.${key}`, notation), outputs[key]);
    });
  }
  return fupla.build();
}

/** Runs the boxes with one tick in each cycle. `signals` gives short names to what a test sets and watches. */
export function openPlant(boxes: PlantBoxes, signals: Record<string, string>, startTime = "2024-02-14T09:35:00") {
  const { plc } = runPages(drawPlant(boxes), { pcd: { cycleMs: 100, startTime } });
  const read = () => Object.values(signals).map((reference) => Number(plc.read(reference)));
  const plant = {
    plc,
    /** Writes values, by short name or symbol, and runs cycles without watching. */
    set(values: Record<string, number>, cycles = 0) {
      for (const [name, value] of Object.entries(values)) {
        const reference = signals[name] ?? name;
        plc.write(reference, typeof plc.read(reference) === "boolean" ? value === 1 : value);
      }
      plc.scan(cycles);
      return plant;
    },
    /** As `set`, and expects exactly these changes: `"2: alarm=1 busy=0"` for two in the second cycle. */
    sees(values: Record<string, number>, cycles: number, ...expected: string[]) {
      plant.set(values);
      const seen: string[] = [];
      for (let cycle = 1; cycle <= cycles; cycle++) {
        const before = read();
        plc.scan();
        const changes = read().flatMap((value, n) =>
          value === before[n] ? [] : `${Object.keys(signals)[n]}=${value}`,
        );
        if (changes.length > 0) seen.push(`${cycle}: ${changes.join(" ")}`);
      }
      expect(seen, JSON.stringify(values)).toEqual(expected);
      return plant;
    },
    powerCycle() {
      plc.powerCycle();
      return plant;
    },
  };
  return plant;
}
