import { F, I, O, R } from "@pcd-sdk/core";
import { describe, expect, it } from "vitest";
import {
  compileFupla,
  createFupla,
  type FuplaDocument,
  fbox,
  not,
  readFupla,
  renderFuplaPage,
  writeFupla,
} from "../../src/index.ts";
import { runPages } from "../support/run-pages.ts";
import { editBoxes, editPage, findings, firstPage, onePage, saved } from "./edit.ts";

/** A file with one page. A symbol is its name, type, expression and Hidden cell; the ids count from 2. */
function pageFile(page: readonly string[], symbols: readonly string[], tail: readonly string[] = []): string {
  const rows = ["Main|COB", ...symbols].map((row, n) => {
    const [name, type = "", expression = "", hidden = "0"] = row.split("|");
    return `HSYM${n}=${[n + 1, name, type, expression, 1, -1, "", "", "", -1, hidden].join("\t")}`;
  });
  const head = ["[FILEHEADER]", "Version=530", "[BLOCK]", "BlockSym=1", "[PAGE]", "Name=One"];
  return [...head, ...page, "[RESOURCES]", `DBCount=${rows.length}`, ...rows, ...tail, ""].join("\r\n");
}

const move = (id: number, y: number, type: string) => [
  `[_${type}MOVE2 ${id}]`,
  ...["Width=2", "Stretch=0 31 1 0", `In=_N${type} `, `Out=_N${type} `, `Posi=20 ${y}`],
];
const read = (text: string) => readFupla(text, "Hall.fup").document;
const asText = (document: FuplaDocument) => new TextDecoder().decode(writeFupla(document));
const asPg5 = (document: FuplaDocument) => editPage(document, () => ({ order: "pg5" }));
const orderOf = (document: FuplaDocument) => [
  ...new Set(compileFupla(document).lines.flatMap((line) => line?.origin?.box ?? [])),
];

describe("what a user types on a connector", () => {
  const copy = (symbols: readonly string[]) =>
    pageFile(
      [...move(1, 10, "I"), "[NETWORK]", "N0=Io 8 11)if 20 11", "N1=Iof 22 11)i 70 11"].concat(
        "[CONNS]",
        "Conn0=8 11 2 34 8",
        "Conn1=70 11 3 33 8",
      ),
      symbols,
    );
  const TABLE = ["Table|R|500[100]", "Stride|CONST|1000", "Room.Stride|CONST|10", "Room.East.Number|CONST|2"];

  it.each([
    ["Table+3|||1", 503],
    ["Table[4]|R||1", 504],
    ["Table + Room.Stride|R||1", 510],
    ["Room.East.Base-1|||1", 519],
    ["Room.East.Base|||1", 520],
    ["Room.East.Base|R||1", 520],
    ["Table+5|R", 505],
    ["Far+2|||1", 802],
    ["Room.East.Next|R|Base+Spare", 527],
    ["Room.East.Root|R|Table+.Stride", 1500],
  ])("%s is R %i", (row, address) => {
    const text = copy([row, "Result|R", "Room.East.Base|R|Table+(Stride*Number)", ...TABLE]);
    const others = [
      { name: "Far", type: "R", address: 800 },
      { name: "Room.Spare", value: 7 },
    ];
    const { plc, compiled } = runPages(read(text), {
      il: "Far PEQU R 800\nRoom.Spare PEQU 7",
      findPublic: (name) => others.find((symbol) => symbol.name === name),
    });
    plc.write(`R ${address}`, 77);
    plc.scan();
    expect([plc.read("Result"), compiled.diagnostics, asText(read(text))]).toEqual([77, [], text]);
  });

  it("may be a letter or a mnemonic", () => {
    const { plc } = runPages(read(copy(["B+1|||1", "Copy|R", "B|R|10[2]"])));
    plc.write("B[1]", 5);
    plc.scan();
    expect(plc.read("Copy")).toBe(5);
  });

  it("may be a constant", () => {
    const { plc } = runPages(read(copy(["Stride*2+1|||1", "Table[1]|R||1", ...TABLE])));
    plc.scan();
    expect(plc.read("R 501")).toBe(2001);
  });

  it("is refused if it is no expression", () => {
    expect(findings(read(copy(["Table+|||1", "Result|R", ...TABLE])))).toMatchObject([
      { code: "fupla/unusable-symbol", line: 17 },
    ]);
  });

  it("follows the names of a template's copies", () => {
    const template = read(copy(["Base+1|||1", "Result|R", "Base|R|[2]"]));
    const { plc } = runPages(createFupla("All.fup").template(template, { copies: 2, prefix: "Room#" }).build());
    plc.write("Room2.Base[1]", 9);
    plc.scan();
    expect([plc.read("Room1.Result"), plc.read("Room2.Result")]).toEqual([0, 9]);
  });
});

describe("a pair of labels", () => {
  const labelled = (net: string) =>
    pageFile(
      [
        ...[...move(1, 30, "B"), ...move(2, 10, "B")],
        ...["[NETWORK]", "N0=Bo 8 31)if 20 31", net, "N2=Bof 22 11)i 70 11"],
        ...["[CONNS]", "Conn0=8 31 2 34 8", "Conn1=24 31 10000 35 8", "Conn2=18 11 10000 36 8", "Conn3=70 11 3 33 8"],
      ],
      ["Switch|I|0", "Lamp|O|32"],
      ["[LABELLIST]", "Count=1", "LABELNAME0=10000\tAcross\t1"],
    );
  const text = labelled("N1=Bo 18 11)i 24 31)of 22 31)if 20 11");

  it("carries a wire within the cycle", () => {
    const { plc } = runPages(read(text));
    plc.write("Switch", true);
    plc.scan();
    expect(plc.read("Lamp")).toBe(true);
  });

  it("is saved as it was, and drawn with its name", () => {
    expect(readFupla(text, "Hall.fup").diagnostics).toEqual([]);
    expect(asText(read(text))).toBe(text);
    expect(renderFuplaPage(read(text), 1).match(/data-label="Across"/g)).toHaveLength(2);
  });

  it("gets a row in the file that a template is copied to", () => {
    const copied = saved(createFupla("All.fup").template(read(text)).build());
    expect(copied.labels).toEqual([{ id: 10_000, name: "_L0" }]);
    expect(firstPage(copied).connectors.map(({ labelId }) => labelId)).toEqual([undefined, 10_000, 10_000, undefined]);
  });

  it("is refused if a label is inverted", () => {
    expect(findings(read(labelled("N1=Bo- 18 11)i 24 31)of 22 31)if 20 11")))).toMatchObject([
      { code: "fupla/broken-wire", line: 26 },
    ]);
  });
});

describe("a page drawn in PG5", () => {
  const chainAndOne = onePage((page) => {
    page.write(R(1), page.add(fbox.negate, { in: page.add(fbox.negate, { in: R(0) }).out }).out);
    page.write(R(2), page.add(fbox.negate, { in: R(1) }).out);
  });
  const placed = (...points: number[][]) =>
    editBoxes(chainAndOne, ({ id }) => ({ x: points[id - 1][0], y: points[id - 1][1] }));

  it("runs the topmost box whose feeders have run, and of two the left one", () => {
    expect(orderOf(asPg5(placed([10, 30], [70, 14], [20, 15])))).toEqual([3, 1, 2]);
    expect(orderOf(asPg5(placed([10, 11], [70, 5], [20, 15])))).toEqual([1, 2, 3]);
    expect(orderOf(asPg5(placed([57, 7], [70, 9], [20, 7])))).toEqual([3, 1, 2]);
  });

  it("is told from a page built in code, also after saving", () => {
    const moved = placed([10, 30], [70, 14], [1, 15]);
    expect(firstPage(read(pageFile(move(1, 10, "I"), []))).order).toBe("pg5");
    expect(asText(chainAndOne)).not.toContain("SdkOrder");
    expect(firstPage(saved(chainAndOne)).order).toBeUndefined();
    expect(orderOf(saved(moved))).toEqual([1, 2, 3]);
    expect(orderOf(saved(asPg5(moved)))).toEqual([3, 1, 2]);
    expect(firstPage(saved(asPg5(saved(chainAndOne)))).order).toBe("pg5");
  });

  const inRows = (document: FuplaDocument) => editBoxes(document, ({ id }) => ({ y: 10 * id }));
  const outputsOf = (document: FuplaDocument) => {
    const { plc } = runPages(inRows(document));
    plc.scan();
    return [plc.read("O 32"), plc.read("O 33")];
  };

  it("passes a wire on through the first symbol that it writes", () => {
    const document = onePage((page) => {
      const high = page.add(fbox.high, {}).out;
      page.write(F(1), high).write(F(2), high);
      page.write(F(1), I(0));
      page.write(O(32), page.add(fbox.or, { in: [high, high] }).out);
      page.write(O(33), page.add(fbox.or, { in: [not(high), not(high)] }).out);
    });
    expect(outputsOf(document)).toEqual([true, false]);
    expect(outputsOf(asPg5(document))).toEqual([false, false]);
  });

  it("inverts a symbol once for all boxes on its wire", () => {
    const apart = onePage((page) =>
      page
        .write(O(32), not(F(1)))
        .write(F(1), true)
        .write(O(33), not(F(1))),
    );
    const joined = editPage(apart, ({ nets }) => ({
      nets: [{ ...nets[0], ends: [...nets[0].ends, nets[4].ends[1]] }, ...nets.slice(1, 4), nets[5]],
    }));
    expect(outputsOf(joined)).toEqual([true, false]);
    expect(outputsOf(asPg5(joined))).toEqual([true, true]);
  });
});
