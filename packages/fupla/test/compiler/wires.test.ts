import { F, I, O, R, T } from "@pcd-sdk/core";
import { describe, expect, it } from "vitest";
import { compileFupla, createFupla, defineSymbol, fbox, not } from "../../src/index.ts";
import { runPages } from "../support/run-pages.ts";
import { editBoxes, editPage, editSymbol, findings, firstPage, onePage, saved } from "./edit.ts";

const gate = saved(
  onePage((page) =>
    page.write(defineSymbol("Pump", O(32)), page.add(fbox.and, { in: [I(0), defineSymbol("Ready", "F")] }).out),
  ),
);
const [gateBox] = firstPage(gate).boxes;
const atGate = (pin: string) => ({
  file: "Hall.fup",
  origin: { page: 1, pageName: "Pumps", box: 1, boxType: "_BAND", pin },
});
const pinEnd = (box: number, side: string, slot = 0) => ({ kind: "pin", box, side, pin: 0, slot, inverted: false });
const isOn = (slot: number) => (net) => net.ends.some((end) => end.side === "input" && end.slot === slot);

describe("faulty wiring", () => {
  it("names page, box and pin of an open input", () => {
    const open = editPage(gate, ({ nets }) => ({ nets: nets.filter((net) => !isOn(1)(net)) }));
    expect(findings(open)).toMatchObject([
      {
        code: "fupla/open-input",
        line: gateBox.line,
        message: 'Page 1 "Pumps", box _BAND 1, pin in[1]: the input has no source',
        ...atGate("in[1]"),
      },
    ]);
  });

  it("reads an empty connector as 0, and writes nothing to one", () => {
    const document = onePage((page) => {
      page.write(O(32), page.add(fbox.or, { in: [I(0), not(I(1))] }).out);
      const sum = page.add(fbox.add, { in: [R(0), 7] }).out;
      page.write(R(1), sum).write(R(2), sum);
    });
    const emptied = ["I 1", "R 0", "R 2"].map(
      (text) => document.symbols.find(({ type, expression }) => `${type} ${expression}` === text).id,
    );
    const empty = editPage(document, ({ connectors }) => ({
      connectors: connectors.map((each) => (emptied.includes(each.symbolId) ? { ...each, symbolId: undefined } : each)),
    }));
    const { plc, compiled } = runPages(saved(empty));
    plc.write("I 1", true);
    plc.write("R 0", 100);
    plc.scan();
    expect(compiled.diagnostics).toEqual([]);
    expect(["O 32", "R 1", "R 2"].map((address) => plc.read(address))).toEqual([true, 7, 0]);
  });

  it("refuses two sources on a net", () => {
    const joined = editPage(gate, ({ nets }) => {
      const inputs = nets.filter((net) => isOn(0)(net) || isOn(1)(net));
      return { nets: [{ type: "binary", ends: inputs.flatMap(({ ends }) => ends) }] };
    });
    expect(findings(joined)).toMatchObject([
      { code: "fupla/several-sources", message: expect.stringContaining("I 0 and Ready (F)"), ...atGate("in[0]") },
    ]);
  });

  it("shows the way round a loop", () => {
    const chain = onePage((page) => page.add(fbox.not, { in: page.add(fbox.not, { in: I(0) }).out }));
    const loop = editPage(chain, () => ({
      nets: [1, 2].map((box) => ({ type: "binary", ends: [pinEnd(box, "output"), pinEnd(3 - box, "input")] })),
    }));
    expect(findings(loop)).toMatchObject([
      {
        code: "fupla/loop",
        origin: { page: 1, box: 1, pin: "in" },
        message: expect.stringContaining("_SDK_NOT 1 -> _SDK_NOT 2 -> _SDK_NOT 1"),
      },
    ]);
  });

  it.each([{ type: "", expression: "1" }, { type: "K", expression: "1" }, { type: "I" }])(
    "refuses a write to %o",
    (change) => {
      const line = firstPage(gate).connectors.find(({ direction }) => direction === "write")?.line;
      expect(findings(editSymbol(gate, "Pump", change))).toMatchObject([
        { code: "fupla/read-only", line, ...atGate("out") },
      ]);
    },
  );

  it.each([{ type: "R" }, { type: "TEXT" }, { type: "", expression: "2" }, { type: "K", expression: "1.0" }])(
    "refuses %o on a binary input",
    (change) => {
      expect(findings(editSymbol(gate, "Ready", change))).toMatchObject([
        { code: "fupla/type-mismatch", ...atGate("in[1]") },
      ]);
    },
  );

  it("keeps integers and floats apart, and inverts only bits", () => {
    const sum = onePage((page) =>
      page.add(fbox.isZero, { in: page.add(fbox.negate, { in: defineSymbol("Level", "R") }).out }),
    );
    const mismatch = (box: number) => ({ code: "fupla/type-mismatch", origin: { page: 1, box } });
    expect(findings(editSymbol(sum, "Level", { type: "R FLOAT" }))).toMatchObject([mismatch(1)]);
    const float = editBoxes(sum, ({ id }) =>
      id === 1 ? { macro: "_FABS", inputs: [{ name: "", type: "float" }], outputs: [{ name: "", type: "float" }] } : {},
    );
    expect(findings(float)).toMatchObject([mismatch(2)]);
    const inverted = editPage(sum, ({ nets }) => ({
      nets: nets.map((net) => ({ ...net, ends: net.ends.map((end) => ({ ...end, inverted: end.box === 2 })) })),
    }));
    expect(findings(inverted)).toMatchObject([mismatch(2)]);
  });

  it("refuses a wire to a pin that does not exist, and a pin on two wires", () => {
    const stray = editPage(gate, ({ nets }) => ({
      nets: [...nets, { type: "binary", line: 77, ends: [pinEnd(1, "input", 5)] }],
    }));
    expect(findings(stray)).toMatchObject([{ code: "fupla/broken-wire", line: 77, origin: { page: 1 } }]);
    const twice = editPage(gate, ({ nets }) => ({ nets: [...nets, ...nets.filter(isOn(0))] }));
    expect(findings(twice)).toMatchObject([{ code: "fupla/broken-wire", ...atGate("in[0]") }]);
  });
});

describe("the order of boxes", () => {
  const threeBoxes = onePage((page) => {
    page.write(R(1), page.add(fbox.negate, { in: page.add(fbox.negate, { in: R(0) }).out }).out);
    page.write(R(2), page.add(fbox.negate, { in: R(1) }).out);
  });
  const orderAt = (...points: number[][]) => {
    const placed = editBoxes(threeBoxes, ({ id }) => ({ x: points[id - 1][0], y: points[id - 1][1] }));
    return [...new Set(compileFupla(placed).lines.flatMap((line) => line?.origin?.box ?? []))];
  };

  it("goes from top to bottom, then from left to right", () => {
    expect(orderAt([10, 5], [20, 5], [30, 1])).toEqual([3, 1, 2]);
    expect(orderAt([10, 5], [20, 5], [15, 5])).toEqual([1, 3, 2]);
  });

  it("runs a box's sources just before it, wherever they stand", () => {
    expect(orderAt([90, 50], [20, 1], [30, 9])).toEqual([1, 2, 3]);
  });

  it("takes a chain of 20000 boxes with two temporaries", () => {
    const [box] = firstPage(onePage((page) => page.add(fbox.not, { in: I(0) }))).boxes;
    const ids = Array.from({ length: 20_000 }, (_, n) => n + 2);
    const long = editPage(gate, ({ boxes, nets }) => ({
      boxes: [...boxes, ...ids.map((id) => ({ ...box, id, y: -id }))],
      nets: [
        ...nets.filter((net) => isOn(0)(net) || isOn(1)(net)),
        ...ids.map((id) => ({ type: "binary", ends: [pinEnd(id - 1, "output"), pinEnd(id, "input")] })),
      ],
    }));
    const { il, diagnostics } = compileFupla(long);
    expect([diagnostics, il.match(/_wire\d+ EQU/g)?.length]).toEqual([[], 2]);
  });
});

describe("connectors", () => {
  it("let a box read all its inputs before its outputs change them", () => {
    const { plc } = runPages(
      onePage((page) => {
        const { out } = page.add(fbox.move, { in: [R(0), R(1)] }, { stretch: 2 });
        page.write(R(1), out[0]).write(defineSymbol("First", R(0)), out[1]);
      }),
    );
    plc.writeRange("R 0", [5, 6]);
    plc.scan();
    expect(plc.readRange("R 0", 2)).toEqual([6, 5]);
  });

  it("are inverted at either end", () => {
    const plain = onePage((page) => {
      const { out } = page.add(fbox.or, { in: [not(I(0)), false] });
      page
        .write(O(32), out)
        .write(O(33), not(out))
        .write(O(34), page.add(fbox.not, { in: not(out) }).out);
    });
    const sources = editPage(plain, ({ nets }) => ({
      nets: nets.map((net) => ({
        ...net,
        ends: net.ends.map((end) => (end.side === "output" && end.box === 1 ? { ...end, inverted: true } : end)),
      })),
    }));
    const outputs = [plain, sources].map((document) => {
      const { plc } = runPages(document);
      plc.scan();
      return plc.readRange("O 32", 3);
    });
    expect(outputs).toEqual([
      [true, false, true],
      [false, true, false],
    ]);
  });

  it("can be wired straight to each other", () => {
    const direct = editPage(gate, ({ connectors }) => ({
      boxes: [],
      nets: [
        {
          type: "untyped",
          ends: [connectors[0], connectors.at(-1)].map(({ id }, n) => ({
            kind: "connector",
            connector: id,
            inverted: n === 0,
          })),
        },
      ],
    }));
    const { plc } = runPages(direct);
    plc.scan();
    expect(plc.read("Pump")).toBe(true);
  });

  it("take timers, large constants, elements of arrays and whole numbers as floats", () => {
    const document = onePage((page) => {
      page.write(R(0), page.add(fbox.add, { in: [T(1), defineSymbol("Large", 1), defineSymbol("Third", "R")] }).out);
      page.write(
        defineSymbol("Half", "R FLOAT"),
        page.add(fbox.floatDivide, { a: defineSymbol("Five", "FLOAT 1"), b: 2 }).out,
      );
    });
    const table = createFupla(document)
      .declare(defineSymbol("Table", "R", { count: 4 }))
      .build();
    const edits = {
      Large: { type: "K", expression: "100000" },
      Third: { type: "", expression: "Table[2]" },
      Five: { expression: " 5" },
      Table: { initialValue: "1, 2, 30, 4" },
    };
    const { plc } = runPages(
      Object.entries(edits).reduce((edited, [name, change]) => editSymbol(edited, name, change), table),
    );
    plc.write("T 1", 7);
    plc.scan();
    expect([plc.read("R 0"), plc.read("Half")]).toEqual([100_037, 2.5]);
  });

  it("take a constant of another file once they are told that it is one", () => {
    const document = editSymbol(gate, "Ready", { type: "", scope: "external" });
    const findPublic = (name: string) => ({ name, value: "unknown" });
    const { plc } = runPages(document, { findPublic, il: "Ready PEQU 1" });
    plc.write("I 0", true);
    plc.scan();
    expect(plc.read("Pump")).toBe(true);
  });
});

describe("probes", () => {
  const document = onePage((page) => {
    const sum = page.add(fbox.add, { in: [R(0), 2] });
    const product = page.add(fbox.multiply, { a: sum.out, b: 10 });
    page.write(F(0), page.add(fbox.isZero, { in: page.add(fbox.negate, { in: product.out }).out }).out);
  });
  const EXPECTED = [-70, 0, 2, 5, 7, 10, 70];
  const sorted = (values) => values.map(Number).sort((a, b) => a - b);

  it("can all be read at any time with keepWires", () => {
    const { plc, compiled } = runPages(document, { keepWires: true });
    plc.write("R 0", 5);
    plc.scan();
    expect(sorted(compiled.probes.map(({ wire }) => wire))).toEqual(firstPage(document).nets.map((_, n) => n));
    expect(sorted(compiled.probes.map(({ symbol }) => plc.read(symbol)))).toEqual(EXPECTED);
    expect(compiled.probes.every(({ stable }) => stable)).toBe(true);
  });

  it("otherwise hold their value after their line", () => {
    const { plc, compiled } = runPages(document);
    plc.write("R 0", 5);
    plc.stop();
    const values = compiled.probes.map(({ symbol, line }) => {
      while ((plc.debugger.location?.line ?? 0) <= line) plc.debugger.step();
      return plc.read(symbol);
    });
    expect(sorted(values)).toEqual(EXPECTED);
    expect(new Set(compiled.probes.map(({ symbol }) => symbol)).size).toBeLessThan(EXPECTED.length);
  });
});
