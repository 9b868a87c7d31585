import { F, R } from "@pcd-sdk/core";
import fc from "fast-check";
import { expect, it } from "vitest";
import { fbox, not, writeFupla } from "../../src/index.ts";
import { runPages } from "../support/run-pages.ts";
import { editBoxes, editPage, onePage, saved } from "./edit.ts";

const INPUTS = 3;
const CYCLES = 4;
const FIRST_RESULT = 100;

/** A wire on the page, and its value in each cycle by direct evaluation. */
interface Source {
  readonly signal: unknown;
  readonly values: readonly number[];
}

/** The box; its inputs, a letter for each pin in capitals if stretched; and its first output, with a memory. */
const MODELS: [
  keyof typeof fbox,
  string,
  (inputs: number[], memory: { last: number; kept: number }) => number | boolean,
][] = [
  ["and", "B", (bits) => bits.every(Boolean)],
  ["or", "B", (bits) => bits.some(Boolean)],
  ["odd", "B", (bits) => bits.reduce((a, b) => a ^ b)],
  ["multiplexBinary", "BB", (pins) => pins[pins.indexOf(1, 3) - 3] ?? 0],
  ["setReset", "bb", ([set, reset], memory) => Object.assign(memory, { kept: set | (memory.kept & ~reset) }).kept],
  [
    "toggle",
    "b",
    ([bit], memory) => Object.assign(memory, { kept: memory.kept ^ (bit & ~memory.last), last: bit }).kept,
  ],
  [
    "moveAndStore",
    "bi",
    ([bit, value], memory) => Object.assign(memory, { kept: bit & ~memory.last ? value : memory.kept, last: bit }).kept,
  ],
  ["add", "I", (values) => values.reduce((a, b) => a + b)],
  ["subtract", "ii", ([a, b]) => a - b],
  ["average", "I", (values) => Math.trunc(values.reduce((a, b) => a + b) / values.length) + 0],
  ["maximum", "I", (values) => Math.max(...values)],
  ["absolute", "i", ([value]) => Math.abs(value)],
  ["limit", "iii", ([min, value, max]) => (value < min ? min : Math.min(max, value))],
  ["bitXor", "ii", ([a, b]) => a ^ b],
  ["greater", "ii", ([a, b]) => a > b],
  ["inRange", "iii", ([min, value, max]) => min <= value && value <= max],
  ["switch", "bii", ([enable, off, on]) => (enable ? on : off)],
  ["multiplex", "IB", (pins) => pins.slice(0, 3).find((_, n) => pins[3 + n]) ?? 0],
  ["packBits", "B", ([a, b, c]) => a + 2 * b + 4 * c],
];

const perCycle = <T>(value: fc.Arbitrary<T>) =>
  fc.array(fc.array(value, { minLength: CYCLES, maxLength: CYCLES }), { minLength: INPUTS, maxLength: INPUTS });
const plan = fc.record({
  bits: perCycle(fc.nat(1)),
  words: perCycle(fc.integer({ min: -20, max: 20 })),
  boxes: fc.array(
    fc.record({
      model: fc.constantFrom(...MODELS),
      picks: fc.array(fc.nat(999), { minLength: 6, maxLength: 6 }),
      writers: fc.nat(2),
      y: fc.nat(50),
    }),
    { minLength: 1, maxLength: 14, size: "max" },
  ),
  keepWires: fc.boolean(),
});

function draw(page, { bits, words, boxes }, expected: Map<string, readonly number[]>) {
  const constant = (signal, value: number) => ({ signal, values: new Array(CYCLES).fill(value) });
  const pools: Record<string, Source[]> = {
    b: [constant(true, 1), ...bits.map((values, n) => ({ signal: F(n), values }))],
    i: [constant(-3, -3), ...words.map((values, n) => ({ signal: R(n), values }))],
  };
  const pick = (type: string, choice: number): Source => {
    const { signal, values } = pools[type][choice % pools[type].length];
    return type === "b" && choice > 600
      ? { signal: not(signal), values: values.map((bit) => 1 - bit) }
      : { signal, values };
  };
  for (const {
    model: [name, letters, evaluate],
    picks,
    writers,
  } of boxes) {
    const choices = picks.values();
    const pins = [...letters].map((letter) =>
      Array.from({ length: letter < "a" ? 3 : 1 }, () => pick(letter.toLowerCase(), choices.next().value)),
    );
    const inputs = Object.keys(fbox[name].inputs).map((key, n) => [
      key,
      pins[n].length > 1 ? pins[n].map(({ signal }) => signal) : pins[n][0].signal,
    ]);
    const [signal] = Object.values(page.add(fbox[name], Object.fromEntries(inputs)));
    const memory = { last: 0, kept: 0 };
    const values = Array.from({ length: CYCLES }, (_, cycle) =>
      Number(
        evaluate(
          pins.flat().map((source) => source.values[cycle]),
          memory,
        ),
      ),
    );
    const isBit = signal.carries === "binary";
    pools[isBit ? "b" : "i"].push({ signal, values });
    for (let n = 0; n < writers; n++) {
      const target = (isBit ? F : R)(FIRST_RESULT + expected.size);
      page.write(target, signal);
      expected.set(`${target.type} ${target.address}`, values);
    }
  }
}

it("runs random pages, saved and read back, as direct evaluation does", () => {
  fc.assert(
    fc.property(plan, (random) => {
      const expected = new Map<string, readonly number[]>();
      const document = saved(onePage((page) => draw(page, random, expected)));
      const shuffled = editBoxes(document, ({ id }) => ({ y: random.boxes[id - 1].y }));
      expect(new TextDecoder().decode(writeFupla(document))).not.toContain("SdkOrder");
      const ordered = editPage(shuffled, () => ({ order: random.boxes.length % 2 === 0 ? undefined : "pg5" }));
      const { plc } = runPages(ordered, { keepWires: random.keepWires });
      for (let cycle = 0; cycle < CYCLES; cycle++) {
        plc.writeRange(
          "F 0",
          random.bits.map((values) => values[cycle] === 1),
        );
        plc.writeRange(
          "R 0",
          random.words.map((values) => values[cycle]),
        );
        plc.scan();
        const actual = [...expected.keys()].map((address) => Number(plc.read(address)));
        expect([actual, plc.errorLed]).toEqual([[...expected.values()].map((values) => values[cycle]), false]);
      }
    }),
    { seed: 7, numRuns: 60 },
  );
}, 60_000);
