import { I, O, R } from "@pcd-sdk/core";
import { describe, expect, it } from "vitest";
import {
  compileFupla,
  compileFuplaBody,
  createFupla,
  defineFBox,
  defineSymbol,
  fbox,
  findMissingFBoxes,
} from "../../src/index.ts";
import { runPages } from "../support/run-pages.ts";
import { editBoxes, editSymbol, findings, firstPage, onePage, saved } from "./edit.ts";

const ABOUT = { family: "user", title: "Mine", behaviour: "For tests." };
const atBox = (code: string, box = 1) => ({ code, file: "Hall.fup", origin: { page: 1, box } });
const failure = (code: string) => expect.objectContaining({ code });

describe("boxes that the library lacks", () => {
  const document = editBoxes(saved(onePage((page) => [0, 1, 2, 3].map(() => page.add(fbox.high, {})))), ({ id }) =>
    id > 1 ? { macro: id === 2 ? "_RARE" : "_OFTEN", family: "other" } : {},
  );

  it("are all listed in one error, with their counts", () => {
    const { diagnostics, missing } = compileFupla(document);
    expect(diagnostics).toMatchObject([
      {
        ...atBox("fupla/missing-fbox", 2),
        line: firstPage(document).boxes[1].line,
        message: "2 FBox types are not in the library: _OFTEN (2), _RARE (1)",
      },
    ]);
    expect(missing).toEqual([
      { macro: "_OFTEN", family: "other", count: 2 },
      { macro: "_RARE", family: "other", count: 1 },
    ]);
    expect(findMissingFBoxes(document)).toEqual(missing);
  });

  it("do not count in a disabled block", () => {
    expect(findings({ ...document, blocks: [{ ...document.blocks[0], disabled: true }] })).toEqual([]);
  });
});

describe("variants of a box", () => {
  const flipFlop = onePage((page) => page.add(fbox.setReset, { set: I(0), reset: I(1) }));
  const withInputs = (...names: string[]) =>
    editBoxes(flipFlop, () => ({ inputs: names.map((name) => ({ name, type: "binary" })) }));

  it("are refused if their pins or fields differ", () => {
    const field = editBoxes(flipFlop, () => ({ constants: [{ name: "", type: "Ik" }] }));
    for (const document of [withInputs("R", "S"), withInputs("S", "R", "En"), field]) {
      expect(findings(document)).toMatchObject([atBox("fupla/fbox-mismatch")]);
    }
  });

  it("may have translated labels, or stretch where ours does not", () => {
    expect(findings(withInputs("Ein", "Aus"))).toEqual([]);
    const sum = onePage((page) => page.add(fbox.add, { in: [R(0), R(1)] }));
    expect(findings(editBoxes(sum, () => ({ macro: "_imul" })))).toEqual([]);
  });

  it("give a warning under another name or version", () => {
    expect(findings(editBoxes(flipFlop, () => ({ macro: "_FLISRNDY" })))).toMatchObject([atBox("fupla/fbox-version")]);
    const call = onePage((page) => page.add(fbox.callPb, { enable: true }, { constants: { block: 1 } }));
    expect(findings(editBoxes(call, () => ({ version: 7 })))).toMatchObject([atBox("fupla/fbox-version")]);
  });
});

describe("fields", () => {
  const bytes = onePage((page) =>
    page.add(fbox.extractBytes, { in: R(0) }, { stretch: 2, constants: { offset: defineSymbol("Offset", 2) } }),
  );

  it("must be filled with the right kind of symbol", () => {
    const empty = editBoxes(bytes, () => ({ constants: [{ name: "Of", type: "Ik" }] }));
    for (const document of [
      empty,
      editSymbol(bytes, "Offset", { type: "R" }),
      editSymbol(bytes, "Offset", { expression: "1.5" }),
    ]) {
      expect(findings(document)).toMatchObject([{ code: "fupla/invalid-constant", origin: { box: 1, pin: "offset" } }]);
    }
  });

  it("can be refused by their box", () => {
    expect(findings(editSymbol(bytes, "Offset", { expression: "3" }))).toMatchObject([atBox("fupla/fbox-rejected")]);
  });
});

describe("adjust parameters", () => {
  const edge = onePage((page) => page.add(fbox.risingEdge, { in: I(0) }));
  const withRow = (name: string, value: number | string) =>
    editBoxes(edge, () => ({ adjust: [{ kind: "value", name, defaultValue: 0, value }] }));
  const limit = (options: object) => (page) =>
    page.write(R(1), page.add(fbox.adjustableLimit, { in: R(0) }, { adjust: { min: 7 }, ...options }).out);

  it("of unknown meaning are silent only at their default", () => {
    for (const name of ["opt", "other"]) {
      expect(findings(withRow(name, 0))).toEqual([]);
      expect(findings(withRow(name, 2))).toMatchObject([
        { ...atBox("fupla/adjust-not-established"), severity: "warning" },
      ]);
    }
  });

  it("of assumed meaning give a warning in a file, but not in code", () => {
    const document = onePage((page) => page.add(fbox.ramp, { in: R(0) }, { adjust: { unit: 1 } }));
    expect(findings(document)).toEqual([]);
    expect(findings(saved(document))).toMatchObject([atBox("fupla/adjust-not-established")]);
  });

  it.each([3, -1, 0.5, "1\nHALT"])("refuse the value %j", (value) => {
    expect(findings(withRow("opt", value))).toMatchObject([atBox("fupla/adjust-out-of-range")]);
  });

  it.each(["public", "external"])("reach a %s symbol once, and keep online changes", (scope) => {
    const document = onePage(limit({ statics: { Rs: defineSymbol("Limits", "R", { count: 2, scope }) } }));
    const { plc } = runPages(document, { il: scope === "external" ? "Limits PEQU R [2]" : undefined });
    plc.scan();
    expect([plc.readRange("Limits"), plc.read("R 1")]).toEqual([[7, 1000], 7]);
    plc.write("Limits", 9);
    plc.powerCycle();
    plc.scan();
    expect(plc.read("R 1")).toBe(9);
  });

  it.each([
    [{ initialValue: "3" }, [3, 1000]],
    [{ initialValue: "3, 4" }, [3, 4]],
    [{ count: undefined }, [7, 1000]],
  ])("fill what the symbol %o leaves open", (change, values) => {
    const document = onePage(limit({ statics: { Rs: defineSymbol("Limits", R(100), { count: 2 }) } }));
    const { plc } = runPages(editSymbol(document, "Limits", change));
    plc.scan();
    expect(plc.readRange("R 100", 2)).toEqual(values);
  });

  it("refuse a symbol that is too small or of another type", () => {
    const document = onePage(limit({ statics: { Rs: defineSymbol("Limits", "R", { count: 2 }) } }));
    for (const change of [{ count: undefined }, { type: "F" }]) {
      expect(findings(editSymbol(document, "Limits", change))).toMatchObject([atBox("fupla/invalid-static")]);
    }
  });

  it("have system symbols that the same file can use", () => {
    const { plc } = runPages(
      onePage((page) => {
        limit({ name: "Valve" })(page);
        page.write(R(2), defineSymbol("A.HVC.Valve.Max", "R", { scope: "external" }));
      }),
    );
    plc.scan();
    expect([plc.read("A.HVC.Valve.Min"), plc.read("R 2")]).toEqual([7, 1000]);
  });

  it("have none under a name that is taken or is no symbol", () => {
    const two = onePage((page) => [limit({}), limit({})].map((draw) => draw(page)));
    expect(findings(editBoxes(two, () => ({ name: "Valve" })))).toMatchObject([atBox("fupla/no-system-symbols", 2)]);
    expect(findings(editBoxes(two, ({ id }) => ({ name: id === 1 ? "x\nHALT" : "" })))).toMatchObject([
      atBox("fupla/no-system-symbols"),
    ]);
  });
});

describe("references", () => {
  const master = defineFBox({
    ...ABOUT,
    macro: "_MASTER",
    adjust: { number: { name: "no", default: 0, summary: "" } },
    generate: () => [],
  });
  const slave = defineFBox({
    ...ABOUT,
    macro: "_SLAVE",
    references: ["_MASTER"],
    outputs: { out: "_I" },
    generate: ({ outputs, reference }) => `LD ${outputs.out}, ${reference?.adjust.number}`,
  });
  const fboxes = [master, slave];
  const document = (reference: string | undefined, ...names: string[]) =>
    createFupla("Hall.fup")
      .page("Slave", (page) => page.write(R(0), page.add(slave, {}, { reference }).out))
      .page("Masters", (page) => names.map((name, n) => page.add(master, {}, { name, adjust: { number: n + 1 } })))
      .build();

  it("find the named box, or the only one, also on a later page", () => {
    const results = [document("south", "North", "South"), document(undefined, "North")].map((pages) => {
      const { plc } = runPages(pages, { fboxes });
      plc.scan();
      return plc.read("R 0");
    });
    expect(results).toEqual([2, 1]);
  });

  it("are refused when there is none, or a choice", () => {
    for (const pages of [document("West", "North"), document(undefined), document(undefined, "North", "South")]) {
      expect(findings(pages, { fboxes })).toMatchObject([atBox("fupla/unresolved-reference")]);
    }
  });
});

describe("defineFBox", () => {
  it("takes an IL macro, with blank parameters for pins that are not there", () => {
    const total = defineFBox({
      ...ABOUT,
      macro: "_TOTAL",
      stretch: { min: 1, max: 2 },
      inputs: { value: "_NI" },
      outputs: { result: "_I" },
      statics: { memory: "R" },
      il: `Total MACRO value0, value1, memory, result
        ADD memory
            value0
            memory
      $IFNB <value1>
        ADD memory
            value1
            memory
      $ENDIF
        COPY memory
             result
      ENDM`,
    });
    const document = onePage((page) => {
      page.write(R(0), page.add(total, { value: [1] }).result);
      page.write(R(1), page.add(total, { value: [10, 20] }).result);
    });
    const { plc } = runPages(document, { fboxes: [total] });
    plc.scan(3);
    expect(plc.readRange("R 0", 2)).toEqual([3, 90]);
  });

  it("keeps labels apart from users' symbols, declares texts, and can replace a library box", () => {
    const or = defineFBox({
      ...fbox.or,
      statics: { Marks: "2F" },
      generate(box) {
        box.onStart(`GET ${box.text(`"AB", ${box.statics.Marks}.T`)}, R 10`);
        return [`STH ${box.inputs.in[0]}`, "JR H done", "ACC H", `done: OUT ${box.outputs.out}`];
      },
    });
    const document = onePage((page) =>
      page.write(defineSymbol("done", O(32)), page.add(fbox.or, { in: [false, false] }).out),
    );
    const { plc } = runPages(document, { fboxes: [or] });
    plc.scan();
    expect([plc.read("done"), plc.read("R 10") >>> 8]).toEqual([true, 0x414246]);
  });

  it("gives start-up code its large numbers", () => {
    const generate = (box) => {
      box.onStart(`COPY ${box.number(100_000)}, R 10`);
      return [];
    };
    const preset = defineFBox({ ...ABOUT, macro: "_PRESET", generate });
    const { plc } = runPages(
      onePage((page) => page.add(preset, {})),
      { fboxes: [preset] },
    );
    plc.scan();
    expect(plc.read("R 10")).toBe(100_000);
  });

  it.each([
    () => JSON.parse("{"),
    () => undefined,
    (box) => [box.onStart(`STH ${box.inputs.in}`) ?? "NOP"],
    (box) => [box.onException(13, `INC ${box.register()}`) ?? "NOP"],
    (box) => [box.onException(13, `COPY ${box.number(-1)}, R 0`) ?? "NOP"],
  ])("reports a generator that fails at its box", (generate) => {
    const broken = defineFBox({ ...ABOUT, macro: "_BROKEN", inputs: { in: "_B" }, generate });
    expect(
      findings(
        onePage((page) => page.add(broken, { in: I(0) })),
        { fboxes: [broken] },
      ),
    ).toMatchObject([atBox("fupla/fbox-rejected")]);
  });

  it.each([
    { macro: "two words" },
    { inputs: { in: "In" } },
    { inputs: { 1: "_B" } },
    { inputs: { in: "_NB" } },
    { inputs: { in: "_NB" }, stretch: { min: 3, max: 2 } },
    { outputs: null },
    { constants: { base: "Add_Bio" } },
    { statics: { Rs: "4Y" } },
    { statics: { Rs: "2R" }, adjust: { gain: { name: "Rs", index: 2, default: 0 } } },
    { il: "M MACRO\nENDM" },
    { generate: undefined, il: "NOP" },
    { generate: undefined, il: "Mine MACRO stranger\nENDM" },
  ])("refuses %o", (change) => {
    expect(() => defineFBox({ ...ABOUT, macro: "_MINE", generate: () => [], ...change })).toThrow(
      failure("fupla/invalid-definition"),
    );
  });
});

describe("the body of a step or transition", () => {
  const timer = onePage((page) => page.add(fbox.onDelay, { in: I(0), time: 5 }));
  const end = onePage((page) => page.add(fbox.endTransition, { in: I(0) }));
  const check = (document, kind) => compileFuplaBody(document, { kind, prefix: "ST1" }).diagnostics;

  it("refuses a cyclic box in a step, and an end of transition anywhere else", () => {
    for (const diagnostics of [check(timer, "step"), check(end, "step"), findings(end)]) {
      expect(diagnostics).toMatchObject([atBox("fupla/misplaced-fbox")]);
    }
  });

  it("needs a result in a transition", () => {
    expect(check(timer, "transition")).toMatchObject([{ code: "fupla/transition-result", origin: { page: 1 } }]);
  });

  it("refuses wrong arguments", () => {
    const calls = [
      () => check(end, "chart"),
      () => compileFuplaBody(end, { kind: "step", prefix: "a b" }),
      () => compileFupla("Hall.fup"),
      () => compileFupla(end, { fboxes: fbox }),
    ];
    for (const call of calls) expect(call).toThrow(failure("core/invalid-argument"));
  });
});
