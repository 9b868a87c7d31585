import { I, O, R } from "@pcd-sdk/core";
import { describe, expect, it } from "vitest";
import { compileFupla, createFupla, defineSymbol, fbox } from "../../src/index.ts";
import { runPages } from "../support/run-pages.ts";
import { editBoxes, editPage, editSymbol, findings, firstPage, onePage, saved } from "./edit.ts";

const count = (register: number) => (page) => page.write(R(register), page.add(fbox.add, { in: [R(register), 1] }).out);

function registersAfter(cycles: number, document, options = {}) {
  const { plc } = runPages(document, options);
  plc.scan(cycles);
  return plc.readRange("R 0", 3);
}

describe("blocks", () => {
  it("may be COBs, PBs and XOBs, next to the start-up code of boxes", () => {
    const document = createFupla("Hall.fup")
      .block("Start", "XOB 16")
      .page("Once", count(0))
      .block("Main", "COB 3", { supervisionTimeMs: 500 })
      .page("Call", (page) =>
        page.add(
          fbox.callPb,
          { enable: page.add(fbox.onDelay, { in: true, time: 0 }).q },
          { constants: { block: defineSymbol("Job", "PB") } },
        ),
      )
      .block("Job", "PB")
      .page("Often", count(1))
      .build();
    expect(registersAfter(4, document)).toEqual([1, 4, 0]);
    expect(compileFupla(document).il).toMatch(/COB +Main\n +50\n/);
  });

  it("do not disturb the wires of the page that calls them", () => {
    const document = createFupla("Hall.fup")
      .page("Caller", (page) => {
        const sum = page.add(fbox.add, { in: [20, 1] }).out;
        const called = page.add(
          fbox.callFbWithParameters,
          { enable: true, in: [sum] },
          { constants: { block: defineSymbol("Twice", "FB") } },
        );
        page.write(R(0), page.add(fbox.add, { in: [sum, called.out[0]] }).out);
      })
      .block("Twice", "FB")
      .page("Body", (page) => {
        const value = defineSymbol("Value", "R =1");
        page.write(value, page.add(fbox.multiply, { a: page.add(fbox.add, { in: [value, 0] }).out, b: 2 }).out);
      })
      .build();
    expect(registersAfter(1, document)[0]).toBe(63);
  });

  it("warn of a box with memory in an FB", () => {
    const document = createFupla("Hall.fup")
      .block("Job", "FB")
      .page("Edge", (page) => page.add(fbox.risingEdge, { in: I(0) }))
      .build();
    expect(findings(document)).toMatchObject([
      { code: "fupla/shared-state", severity: "warning", origin: { block: "Job", page: 1, box: 1 } },
    ]);
  });

  it("have parameters only if they are FBs", () => {
    const document = editSymbol(
      onePage((page) => page.add(fbox.not, { in: defineSymbol("Bit", "F") })),
      "Bit",
      { expression: "=1" },
    );
    expect(findings(document)).toMatchObject([{ code: "fupla/unusable-symbol", origin: { page: 1 } }]);
  });

  it("are refused with another type", () => {
    const document = saved(createFupla("Hall.fup").block("Main", "COB").page("Count", count(0)).build());
    expect(findings(editSymbol(document, "Main", { type: "SB" }))).toMatchObject([
      { code: "fupla/invalid-block", line: document.blocks[0].line },
    ]);
  });

  it("are made up for a page export", () => {
    expect(registersAfter(2, createFupla("Count.fxp").page("Count", count(0)).build())).toEqual([2, 0, 0]);
  });
});

describe("disabled and conditional pages", () => {
  const variant = defineSymbol("Variant", 2);
  const document = createFupla("Hall.fup")
    .page("First", count(0), { when: { constant: variant, equals: 1 } })
    .page("Second", count(1), { when: { constant: variant, equals: 2 } })
    .page("Off", count(2), { disabled: true })
    .build();

  it("are left out", () => {
    expect(registersAfter(1, document)).toEqual([0, 1, 0]);
  });

  it("leave a PB callable, and an XOB absent", () => {
    const { plc } = runPages(
      createFupla("Hall.fup")
        .page("Call", (page) => {
          page.add(fbox.callPb, { enable: true }, { constants: { block: 1 } });
          page.add(fbox.divide, { a: 1, b: 0 });
        })
        .block("Job", "PB 1", { disabled: true })
        .page("Count", count(0))
        .block("Fault", "XOB 13", { when: { constant: variant, equals: 1 } })
        .page("Count", count(1))
        .build(),
    );
    plc.scan();
    expect([plc.readRange("R 0", 2), plc.errorLed]).toEqual([[0, 0], true]);
  });

  it("give a warning in a file, and an error for a test that is not known", () => {
    expect(findings(saved(document))).toMatchObject(
      [1, 2].map((page) => ({ code: "fupla/condition-not-established", origin: { page } })),
    );
    for (const change of [{ function: 4 }, { symbol: "a\nHALT" }, { value: "1\nHALT" }]) {
      const faulty = editPage(document, ({ condition }) => ({ condition: { ...condition, ...change } }));
      expect(findings(faulty)).toMatchObject([{ code: "fupla/invalid-condition", origin: { page: 1 } }]);
    }
  });
});

describe("symbols", () => {
  const document = saved(
    createFupla(onePage((page) => page.write(defineSymbol("Pump", O(32)), page.add(fbox.not, { in: I(0) }).out)))
      .declare(defineSymbol("Spare", "R"))
      .build(),
  );

  it("bring their texts and DBs", () => {
    const text = runPages(editSymbol(document, "Spare", { type: "TEXT RAM", size: 8, contents: ['"a;b<">"', '"cd"'] }));
    expect(text.plc.readText("Spare")).toBe('a;b"cd  ');
    const table = runPages(editSymbol(document, "Spare", { type: "DB", size: 4, contents: ["1, -2,", "3"] }));
    expect(table.plc.readDataBlock("Spare")).toEqual([1, -2, 3, 0]);
  });

  const FAULTS = [
    { name: "Pump\nHALT" },
    { name: "$INCLUDE" },
    { type: "O 1\nHALT" },
    { type: "O", expression: "" },
    { expression: "32\rHALT" },
    { expression: "32 ;" },
    { initialValue: "1\nHALT" },
    { type: "TEXT", contents: ['"a"', "HALT"] },
    { type: "TEXT", contents: ['"a\nHALT"'] },
    { type: "DB", contents: ["1", "$FATAL x"] },
  ];

  it.each(FAULTS)("with %j never become code", (change) => {
    const lineOf = (name: string) => document.symbols.find((symbol) => symbol.name === name)?.line;
    const used = compileFupla(editSymbol(document, "Pump", change));
    const unused = compileFupla(editSymbol(document, "Spare", change));
    expect(used.diagnostics).toMatchObject([{ code: "fupla/unusable-symbol", origin: { page: 1 } }]);
    expect(unused.diagnostics).toMatchObject([{ code: "fupla/symbol-left-out", line: lineOf("Spare") }]);
    expect(used.il + unused.il).not.toMatch(/HALT|\$/);
  });

  it("are needed: a file that has lost them is refused", () => {
    expect(compileFupla({ ...document, symbolsLost: true })).toMatchObject({
      il: "",
      diagnostics: [{ code: "fupla/incomplete-document", line: 1 }],
    });
  });

  it.each(["\n", "\r", "\u2028", "\u0085", "\u001a", "\f"])("and other texts stay comments across %j", (lineEnd) => {
    const text = `x${lineEnd} HALT`;
    const named = editBoxes(
      editPage({ ...document, fileName: text }, () => ({ name: text, comment: text })),
      () => ({ name: text }),
    );
    const { plc, compiled } = runPages(editSymbol(named, "Pump", { comment: text }));
    plc.scan();
    expect([plc.status, plc.read("Pump"), compiled.il.match(/;.*HALT/g)?.length]).toEqual(["run", true, 5]);
  });
});

describe("the generated IL", () => {
  const document = saved(onePage((page) => page.write(O(32), page.add(fbox.and, { in: [I(0), I(1)] }).out)));

  it("reads as if written by hand, and maps each line to its box", () => {
    const { il, lines } = compileFupla(document);
    const texts = il
      .trimEnd()
      .split("\n")
      .map((line) => line.trim().replace(/ +/g, " "));
    const ofBox = texts.filter((_, n) => lines[n]?.origin?.box === 1);
    expect(ofBox).toEqual(["; And (_BAND 1)", "STH I 0", "ANH I 1", "OUT O 32"]);
    expect(lines).toHaveLength(texts.length);
    expect(lines[texts.indexOf("ANH I 1")]).toMatchObject({
      file: "Hall.fup",
      line: firstPage(document).boxes[0].line,
      origin: { page: 1, pageName: "Pumps" },
    });
  });
});
