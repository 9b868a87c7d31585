import { expect } from "vitest";
import { describePin } from "../../src/fboxes/notation.ts";
import { createFupla, defineSymbol, type FBoxDefinition, fbox } from "../../src/index.ts";
import { type RunOptions, runPages } from "../support/run-pages.ts";

export const MAX = 2 ** 31 - 1;
export const MIN = -(2 ** 31);

export interface BenchOptions extends RunOptions {
  /** Puts the HEAVAC initialisation box before it. */
  readonly heavacInit?: boolean;
  readonly stretch?: number;
  readonly adjust?: Record<string, number>;
  readonly constants?: Record<string, unknown>;
}

export type Bench = ReturnType<typeof openBench>;
/** A test of one box. `open` puts that box on a page by itself. */
export type Behaviour = (open: (options?: BenchOptions) => Bench) => void | Promise<void>;
/** By the name of the box in `fbox`, its tests by title. */
export type Behaviours = Record<string, Record<string, Behaviour>>;
/** The values of the inputs from top to bottom, then those expected at the outputs. A bit is 0 or 1. */
export type Row = readonly [inputs: readonly number[], outputs: readonly number[]];

const MEDIA = { binary: "F", integer: "R", float: "R FLOAT" } as const;

function symbolsOf(group: string, pins: FBoxDefinition["inputs"], stretch: number) {
  return Object.entries(pins).map(([key, notation]) => {
    const { type, stretched } = describePin(notation);
    const symbols = Array.from({ length: stretched ? stretch : 1 }, (_, n) =>
      defineSymbol(`${group}_${key}${n}`, MEDIA[type]),
    );
    return { key, stretched, symbols };
  });
}

/** The box, named `Box`, with a symbol on every pin, in a PCD with cycles of 10 ms and ticks of 100 ms. */
export function openBench(box: FBoxDefinition, options: BenchOptions = {}) {
  const { stretch = box.stretch?.min, adjust, constants } = options;
  const inputs = symbolsOf("In", box.inputs, stretch ?? 1);
  const outputs = symbolsOf("Out", box.outputs, stretch ?? 1);
  const document = createFupla("Bench.fup")
    .page("Bench", (page) => {
      if (options.heavacInit) page.add(fbox.heavacInit, {});
      const wired = Object.fromEntries(
        inputs.map(({ key, stretched, symbols }) => [key, stretched ? symbols : symbols[0]]),
      );
      const results = page.add(box, wired, { name: "Box", stretch, adjust, constants });
      for (const { key, symbols } of outputs) {
        for (const [n, signal] of [results[key]].flat().entries()) page.write(symbols[n], signal);
      }
    })
    .build();
  const { plc, compiled } = runPages(document, { ...options, fboxes: [box] });
  const read = () => outputs.flatMap(({ symbols }) => symbols.map(({ row }) => Number(plc.read(row.name))));
  const bench = {
    plc,
    compiled,
    /** Sets the inputs, runs one cycle and returns the outputs. */
    step(...values: number[]) {
      const symbols = inputs.flatMap((pin) => pin.symbols);
      expect(values).toHaveLength(symbols.length);
      for (const [n, { row, carries }] of symbols.entries())
        plc.write(row.name, carries === "binary" ? values[n] === 1 : values[n]);
      plc.scan();
      return read();
    },
    wait(ms: number) {
      plc.advance(ms);
      return read();
    },
    /** Returns the outputs after the first cycle with power. */
    powerCycle() {
      plc.powerCycle();
      plc.scan();
      return read();
    },
    /** Runs one cycle for each row, none of which may light the Error LED. */
    rows(...rows: Row[]) {
      expect(rows.map(([values]) => [values, bench.step(...values)])).toEqual(rows);
      expect(plc.history).toEqual([]);
      return bench;
    },
    /** Runs a cycle that must set the Error flag and leave the PCD running. */
    fault(...values: number[]) {
      const result = bench.step(...values);
      expect([plc.errorLed, plc.status, plc.history.at(-1)?.xob]).toEqual([true, "run", 13]);
      plc.restart();
      plc.clearHistory();
      return result;
    },
  };
  return bench;
}

/** A test that is only a table. */
export function table(options: BenchOptions, ...rows: Row[]): Behaviour {
  return (open) => void open(options).rows(...rows);
}

/** A table that PG5's build of a HEAVAC box gave, with cycles of 1 s. */
export function recorded(options: BenchOptions, ...rows: Row[]): Behaviour {
  return table({ heavacInit: true, ...options, pcd: { cycleMs: 1000, ...options.pcd } }, ...rows);
}

/** Checks every combination of `count` bits against a model. */
export function allBits(
  options: BenchOptions,
  count: number,
  model: (bits: number[]) => (number | boolean)[],
): Behaviour {
  const inputs = Array.from({ length: 2 ** count }, (_, value) =>
    Array.from({ length: count }, (_, n) => (value >> n) & 1),
  );
  return table(options, ...inputs.map((bits): Row => [bits, model(bits).map(Number)]));
}
