import { R } from "@pcd-sdk/core";
import { assembleAll } from "@pcd-sdk/il-assembler";
import { describe, expect, it } from "vitest";
import { compileFupla, createFupla, defineFBox, defineSymbol, type FBoxShared } from "../../src/index.ts";
import { runIl, runPages } from "../support/run-pages.ts";
import { editBoxes, findings, onePage, saved } from "./edit.ts";

const ABOUT = { family: "user", title: "Mine", behaviour: "For tests." };

describe("texts and DBs of a box", () => {
  const note = defineFBox({
    ...ABOUT,
    macro: "_NOTE",
    outputs: { second: "_I" },
    statics: { Lines: "2^X", Table: "^D", Count: "R" },
    texts: { title: { name: "Descript", default: "none", summary: "" } },
    ignoredAdjust: [/^O\d/],
    generate(box) {
      const { Lines, Table, Count } = box.statics;
      box.fill(Lines, box.quote(box.staticNames.Count ?? "unbound"));
      box.fill(`${Lines}+1`, box.quote(box.texts.title), 12);
      box.fill(Table, [7, 8], 3);
      box.publish(`A.Note.${box.name}.Lines`, Lines, 2);
      box.publish(`A.Note.${box.name}.Title`, `${Lines}+1`);
      box.publish(`A.Note.${box.name}.Count`, Count);
      box.publish(`A.Note.${box.name}.Size`, 12);
      return `TFR ${Table}, K 1, ${box.outputs.second}`;
    },
  });
  const fboxes = [note];
  const document = saved(
    onePage((page) => {
      const statics = { Count: defineSymbol("Visits", R(9)) };
      page.write(R(1), page.add(note, {}, { name: "Door", texts: { title: 'a "<{b}>;' }, statics }).second);
    }),
  );

  it("hold what the page says, and are published", () => {
    const { plc } = runPages(document, { fboxes });
    plc.write("R 9", 5);
    plc.scan();
    expect([plc.read("R 1"), plc.read("A.Note.Door.Count")]).toEqual([8, 5]);
    expect(plc.readText("A.Note.Door.Title")).toBe('a "<{b}>;   ');
    expect(plc.readText("A.Note.Door.Lines")).toBe("Visits");
  });

  it("give no warning for a row without effect", () => {
    const withRow = (name: string) =>
      editBoxes(document, () => ({ adjust: [{ kind: "value", name, defaultValue: 0, value: 1 }] }));
    expect(compileFupla(withRow("O1NC"), { fboxes }).diagnostics).toEqual([]);
    expect(findings(withRow("Other"), { fboxes })).toMatchObject([{ code: "fupla/adjust-not-established" }]);
  });
});

describe("a part that boxes share", () => {
  const TALLY: FBoxShared = {
    name: "tally",
    symbols: { "S.Tally.Total": "R", __tallyUp: "FB" },
    code: `FB __tallyUp
      JR total
      total: ADD S.Tally.Total, =1, S.Tally.Total
      EFB`,
  };
  const createCounter = () => ({ boxes: 0 });
  const tally = defineFBox({
    ...ABOUT,
    macro: "_TALLY",
    generate(box) {
      box.share(TALLY);
      return `CFB __tallyUp, K ${++box.perFile(createCounter).boxes}`;
    },
  });
  const file = (name: string) =>
    createFupla(name)
      .page("", (page) => [page.add(tally, {}), page.add(tally, {})])
      .build();

  it("is in the program once, also with two files", () => {
    const { il } = compileFupla(file("A.fup"), { fboxes: [tally] });
    const publics = assembleAll([{ fileName: "A.fup", content: il }])[0].publicSymbols;
    const options = { fboxes: [tally], findPublic: (name: string) => publics.find((symbol) => symbol.name === name) };
    const plc = runIl(["A.fup", "B.fup"].map((name) => compileFupla(file(name), options).il));
    plc.scan();
    expect(plc.read("S.Tally.Total")).toBe(1 + 2 + 1 + 2);
  });
});
