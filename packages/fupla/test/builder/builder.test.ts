import { F, I, O, R } from "@pcd-sdk/core";
import { createFupla, defineSymbol, not } from "@pcd-sdk/fupla";
import { describe, expect, test } from "vitest";
import { MAX_BOXES_PER_PAGE } from "../../src/builder/page-draft.ts";
import { EXPORTED, HALL, pagesOf, plain, read, written } from "../support/hall-file.ts";
import { gate, mixer, splitter, valve } from "../support/test-boxes.ts";

const onePage = (draw, options) => createFupla("Hall.fup").page("Page", draw, options).build();
const rows = ({ symbols }) => symbols.map(({ name, type, expression }) => `${name}|${type}|${expression}`);
const invalid = (message) =>
  expect.objectContaining({ code: "fupla/invalid-page", message: expect.stringContaining(message) });

test("values and addresses become symbols without names, each once", () => {
  const document = onePage((page) => {
    page.add(mixer, { enable: true, level: -5, gain: 2 });
    page.add(mixer, { enable: I(3), level: -5, gain: defineSymbol("Gain", "FLOAT 0.5") });
  });
  expect(rows(document)).toEqual(["COB_Hall|COB|", "||1", "||-5", "||2.0", "|I|3", "Gain||0.5"]);
});

test("a box is saved with its constants, adjust values, variables and names", () => {
  const table = defineSymbol("Table", "R", { count: 2, initialValue: 7, comment: "Of the valve" });
  const options = {
    constants: { base: O(16) },
    adjust: { limit: 805 },
    statics: { Rs: table },
    name: "V1",
    reference: "Init",
  };
  const lines = written(onePage((page) => page.add(valve, {}, options))).split("\n");
  expect(lines).toEqual(
    expect.arrayContaining([
      "C=Add_Bio=2 ",
      "S=Rs_2R=3 ",
      "av0=a Rs 1 %1p =1000:805 {0..1000} ",
      "uName=V1",
      "Ref=Init",
      "HSYM2=3\tTable\tR\t[2] := 7\t1\t-1\tOf the valve\t\t\t-1\t0",
    ]),
  );
});

test("a plain copy goes through a Move, and two inversions cancel", () => {
  const [page] = pagesOf(
    onePage((draft) =>
      draft
        .write(O(1), not(I(0)))
        .write(O(2), not(not(I(0))))
        .write(R(1), 7),
    ),
  );
  expect(page.boxes.map(({ macro }) => macro)).toEqual(["_BMOVE2", "_BMOVE2", "_IMOVE2"]);
  expect(page.nets.flatMap(({ ends }) => ends).filter(({ inverted }) => inverted)).toMatchObject([
    { box: 1, side: "input" },
  ]);
});

test("blocks and pages keep their options through a file", () => {
  const when = { constant: defineSymbol("Variant", 2), equals: 1 };
  const document = createFupla("Hall.fup")
    .block("Main", "COB 0", { supervisionTimeMs: 500 })
    .page("First", (page) => page.note("Read me"), { comment: "Only in variant 1", when })
    .block("Start", "XOB 16", { disabled: true })
    .page("Second", () => {})
    .declare(defineSymbol("Spare", "F"))
    .build();
  expect(plain(read(written(document)).document)).toEqual(plain(document));
  expect(rows(document)).toEqual(["Main|COB|0", "Variant||2", "Start|XOB|16", "Spare|F|"]);
  expect(document.blocks).toMatchObject([
    { supervisionTime: 50, pages: [{ condition: { symbol: "Variant", value: "1" }, notes: [{ text: "Read me" }] }] },
    { disabled: true, pages: [{ name: "Second" }] },
  ]);
});

test("a page is added to a file that was read, with new ids and the file's symbols", () => {
  const fan = defineSymbol("HALL.FAN", O(32));
  const document = createFupla(read(HALL).document)
    .page("More", (page) => page.write(F(1), page.add(gate, { in: [fan, fan] }).out))
    .build();
  const again = read(written(document));
  expect(again.diagnostics).toEqual([]);
  expect(pagesOf(again.document)[1]).toMatchObject({
    id: 5,
    boxes: [{ id: 8 }],
    connectors: [{ symbolId: 5 }, { symbolId: 5 }, { symbolId: 9 }],
  });
  expect(written(document)).toContain(HALL.slice(HALL.indexOf("[BLOCK]"), HALL.indexOf("[RESOURCES]")));
});

test.each([
  ["is integer, but what is wired to it is binary", (page) => page.add(splitter, { word: I(0) })],
  ["only binary can be inverted", (page) => page.add(splitter, { word: not(R(0)) })],
  ["The input word of Splitter is not wired", (page) => page.add(splitter, {})],
  ["Did you mean word?", (page) => page.add(splitter, { wrod: 1 })],
  ['cannot take the text "R 1"', (page) => page.add(splitter, { word: "R 1" })],
  ["cannot apply the bit", (page) => page.add(splitter, { word: { ...R(1), bit: 3 } })],
  ["from 2 to 6 pins, not to 1", (page) => page.add(gate, { in: [true] })],
  ["needs 3 signals", (page) => page.add(gate, { in: [true, true] }, { stretch: 3 })],
  ["I 0 cannot be written", (page) => page.write(I(0), true)],
  ["The constant base of Valve is missing", (page) => page.add(valve, {})],
  ["takes I, O, not R", (page) => page.add(valve, {}, { constants: { base: R(0) } })],
  [
    "from 0 up to 1000, not 1001",
    (page) => page.add(valve, {}, { constants: { base: O(0) }, adjust: { limit: 1001 } }),
  ],
  [
    "with count 2",
    (page) => page.add(valve, {}, { constants: { base: O(0) }, statics: { Rs: defineSymbol("One", "R") } }),
  ],
  ["both as I 0 and as I 1", (page) => page.add(gate, { in: [defineSymbol("Go", I(0)), defineSymbol("Go", I(1))] })],
  ["not a valid name", () => defineSymbol("two words", "F")],
  ["not an address", () => defineSymbol("Odd", "Q 5")],
  [
    `at most ${MAX_BOXES_PER_PAGE} boxes`,
    (page) => Array.from({ length: MAX_BOXES_PER_PAGE + 1 }, () => page.write(F(0), true)),
  ],
])("JavaScript is told: %s", (message, draw) => {
  expect(() => onePage(draw)).toThrow(invalid(message));
});

test("an output does not outlive its page", () => {
  const kept = {};
  const first = createFupla("Hall.fup").page("First", (page) => {
    Object.assign(kept, { page, output: page.add(gate, { in: [true, true] }).out });
  });
  expect(() => first.page("Second", (page) => page.write(O(0), kept.output))).toThrow(invalid("another page"));
  expect(() => kept.page.note("Late")).toThrow(invalid("finished"));
});

describe("templates", () => {
  const room = createFupla("Room.fxp")
    .page("Room #", (page) => {
      const inputs = [
        defineSymbol("Switch", I(8)),
        defineSymbol("Daytime", "F"),
        defineSymbol("Mains", "F", { scope: "external" }),
      ];
      page.write(defineSymbol("Light", O(32)), page.add(gate, { in: inputs }, { name: "Gate#" }).out);
    })
    .build();
  const options = { copies: 2, firstIndex: 7, prefix: "Floor.Room#", shared: ["Daytime"], addressStep: { I: 2, O: 1 } };

  test("each copy gets its index, its group and its addresses", () => {
    const { document, diagnostics } = read(written(createFupla("Floor.fup").template(room, options).build()));
    const names = ({ connectors }) =>
      connectors.map(({ symbolId }) => rows({ symbols: document.symbols.filter(({ id }) => id === symbolId) })[0]);
    expect(diagnostics).toEqual([]);
    expect(pagesOf(document)).toMatchObject([
      { name: "Room 7", boxes: [{ id: 1, name: "Gate7" }] },
      { name: "Room 8", boxes: [{ id: 2, name: "Gate8" }] },
    ]);
    expect(pagesOf(document).map(names)).toEqual([
      ["Floor.Room7.Switch|I|8", "Daytime|F|", "Mains|F|", "Floor.Room7.Light|O|32"],
      ["Floor.Room8.Switch|I|10", "Daytime|F|", "Mains|F|", "Floor.Room8.Light|O|33"],
    ]);
    expect(document.symbols).toHaveLength(7);
  });

  test("copies never share a fixed address by accident", () => {
    expect(() => createFupla("Floor.fup").template(room, { ...options, addressStep: { I: 2 } })).toThrow(
      invalid("addressStep.O"),
    );
    expect(() => createFupla("Floor.fup").template(room, { shared: ["Day"] })).toThrow(invalid("no symbol Day"));
  });

  test("a page export keeps what the model lacks, and its texts follow the names", () => {
    const text = written(
      createFupla("Floor.fup").template(read(EXPORTED).document, { copies: 2, prefix: "Top" }).build(),
    );
    expect(read(text).diagnostics).toEqual([]);
    expect(text).toContain('Top.Room2.Label.[0]\t"Level ",Top.Room2.Level.04T');
    expect(text.match(/Language=de/g)).toHaveLength(2);
    expect(text.match(/\[PAGEDEF\]/g)).toHaveLength(4);
    expect(text).not.toContain("//begin");
  });
});
