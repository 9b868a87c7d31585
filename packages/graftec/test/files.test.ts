import { buildSources } from "@pcd-sdk/build";
import { encodeString, I } from "@pcd-sdk/core";
import { fbox } from "@pcd-sdk/fupla";
import { checkGraftec, createGraftec, readGraftec, writeGraftec } from "@pcd-sdk/graftec";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { start } from "./support.ts";

const document = createGraftec("gate.chart.json")
  .preamble("Motor EQU O 32")
  .chart("Gate", (chart) =>
    chart
      .initialStep("Shut", "RES Motor", { comment: "Tür zu", number: 7 })
      .transition("Asked", (page) => {
        page.note("Taster 押す").add(fbox.endTransition, { in: I(0) });
      })
      .page("Opening", (from) => from.step("Open", "NOP\nSET Motor").transition("Passed", "STH I 1"))
      .goTo("Shut"),
  )
  .build();
const text = writeGraftec(document);
const lineOf = (source, part) => source.slice(0, source.indexOf(part)).split("\n").length;

const SFC = `Lamp EQU O 32
Lit  EQU ST
sb 3        ; Flur
  ist 0
      I 1
      O 0
      RES Lamp
  est
  ST Lit    ; Licht an
      I 0
      O 1
      SET Lamp
  EST
  TR 0
      I 0
      O Lit
      STH I 5
  ETR
  TR 1
      I lit
      O 0
      STL I 5
  ETR
ESB
`;

describe("a chart file", () => {
  test("reads back to the same text, Fupla bodies included", () => {
    const read = readGraftec(text, "gate.chart.json");
    expect(read.diagnostics).toEqual([]);
    expect(writeGraftec(read.document)).toBe(text);
    expect(read.document.charts[0].elements[1].body.blocks[0].pages[0].notes[0].text).toBe("Taster 押す");
  });

  test("reads the same from Notepad's UTF-16 with CRLF", () => {
    const saved = encodeString(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf-16le");
    expect(writeGraftec(readGraftec(saved, "GATE.CHART.JSON").document)).toBe(text);
  });

  test.each([
    ['"formatVersion": 1', '"formatVersion": 2', "graftec/newer-format"],
    ['"kind": "transition"', '"kind": "Transition"', "graftec/invalid-file"],
    ['"initial": true', '"intial": true', "graftec/invalid-file"],
    ['"name": "Open"', '"name": Open', "core/invalid-json"],
  ])("with %s as %s is refused at that line", (right, wrong, code) => {
    const { diagnostics } = readGraftec(text.replace(right, wrong), "gate.chart.json");
    expect(diagnostics).toMatchObject([{ code, file: "gate.chart.json", line: lineOf(text, right) }]);
  });

  test("has a mistake in a body reported at its line and element", () => {
    const { diagnostics } = buildSources({ "gate.chart.json": text.replace("SET Motor", "SET Motr") });
    expect(diagnostics).toMatchObject([
      {
        severity: "error",
        file: "gate.chart.json",
        line: lineOf(text, "SET Motor"),
        origin: { chart: "Gate", step: "Open" },
      },
    ]);
  });
});

describe("an .sfc in the form of IL", () => {
  test("is a chart that runs, also after it is saved as JSON", () => {
    const read = readGraftec(SFC, "hall.sfc");
    expect(read.diagnostics).toEqual([]);
    expect(read.document.charts[0].elements).toMatchObject([
      { name: "ST0", initial: true, next: ["TR0"] },
      { name: "Lit", comment: "Licht an", next: ["TR1"] },
      { name: "TR0", next: ["Lit"] },
      { name: "TR1", next: ["ST0"] },
    ]);
    const plc = start({ ...read.document, fileName: "hall.chart.json" });
    plc.write("I 5", true);
    plc.scan();
    expect(plc.read("O 32")).toBe(true);
  });

  test("builds to the same code as the same text as a source", () => {
    expect(buildSources({ "hall.sfc": SFC }).program.code).toEqual(buildSources({ "hall.src": SFC }).program.code);
  });

  test("takes a label at the end of a step, and skipped text that reads like a chart", () => {
    const text = `$SKIP\nSB 9\n$ENDSKIP\n${SFC}`.replace(
      "  est\n",
      "JR done\n$SKIP\nTR is next\n$ENDSKIP\ndone: est\n",
    );
    const asSource = buildSources({ "hall.src": text });
    expect(asSource.ok).toBe(true);
    expect(buildSources({ "hall.sfc": text }).program.code).toEqual(asSource.program.code);
  });

  test.each([
    ["sb 3", "$IF 0\nsb 3", "graftec/invalid-file", 4],
    ["sb 3", "$GROUP Hall\nsb 3", "graftec/invalid-file", 4],
    ["sb 3", "Make MACRO\nsb 3", "graftec/invalid-file", 4],
    ["ESB\n", "ESB\nDelay DEF 2\n", "graftec/invalid-file", lineOf(SFC, "ESB") + 1],
    ["      I lit\n", "", "graftec/one-sided-link", 11],
    ["  est\n", "", "graftec/invalid-file", 8],
    ["ESB\n", "", "graftec/invalid-file", 3],
    ["  TR 1", "  $IF 1\n  TR 1", "graftec/invalid-file", 19],
    ["O Lit", "O 1+", "graftec/invalid-file", 16],
  ])("with %j changed is refused", (right, wrong, code, line) => {
    expect(readGraftec(SFC.replace(right, wrong), "hall.sfc").diagnostics).toMatchObject([{ code, line }]);
  });
});

test.each([
  ["gate.chart.json", text],
  ["hall.sfc", SFC],
])("%s with lines dropped or swapped ends in diagnostics, never in a throw", (name, source) => {
  const lines = source.split("\n");
  const edit = fc.tuple(fc.nat(lines.length - 1), fc.nat(lines.length));
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
      const damaged = edits.reduce((all, [to, from]) => all.with(to, lines[from] ?? ""), lines).join("\n");
      const read = readGraftec(damaged, name);
      for (const { line } of [...read.diagnostics, ...checkGraftec(read.document)]) expect(line).toBeGreaterThan(0);
    }),
    { seed: 8, numRuns: 300 },
  );
});
