import { CODES, encodeString } from "@pcd-sdk/core";
import { assemble, assembleAll, formatIl, readIl } from "@pcd-sdk/il-assembler";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { evaluated, problemsOf, run } from "./support/assemble.ts";
import { SAMPLE } from "./support/sample.ts";

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

describe("the same source saved another way", () => {
  const clean = assemble(SAMPLE, "main.src");

  it.each([
    ["Windows-1252 with CRLF", encodeString(SAMPLE.replaceAll("\n", "\r\n"))],
    ["lone CRs", encodeString(SAMPLE.replaceAll("\n", "\r"))],
    ["UTF-8", encodeString(SAMPLE, "utf-8")],
    ["UTF-8 with a byte-order mark", encodeString(`\uFEFF${SAMPLE}`, "utf-8")],
    ["UTF-16 with a byte-order mark", encodeString(`\uFEFF${SAMPLE}`, "utf-16le")],
    ["big-endian UTF-16 without one", encodeString(SAMPLE, "utf-16be")],
    ["a final Ctrl-Z", encodeString(`${SAMPLE}\x1a`)],
    ["no final line end", SAMPLE.trimEnd()],
    ["spaces at the ends of lines", SAMPLE.replaceAll("\n", " \t\n")],
  ])("%s", (_, content) => {
    expect(clean.ok).toBe(true);
    expect(assemble(content, "main.src")).toEqual(clean);
  });

  it("capitals, tabs and no-break spaces", () => {
    for (const space of ["\t", "\u00a0"]) {
      const shouted = SAMPLE.replace(/[a-z]+/g, (letters) => letters.toUpperCase()).replaceAll(" ", space);
      expect(assemble(shouted, "main.src").module.code).toEqual(clean.module.code);
    }
  });

  it("refuses what is not text", () => {
    expect(assemble(Uint8Array.of(0x50, 0x4b, 3, 4, 0, 0), "main.src").diagnostics).toMatchObject([
      { code: "core/damaged-text", line: 1 },
    ]);
  });
});

describe("limits", () => {
  it.each([
    ["a macro that calls itself", "Loop MACRO / Loop() / Loop() / ENDM / Loop()", 2],
    ["arguments that double", "Grow MACRO a / Grow(a a) / ENDM / Grow(x)", 2],
    [
      "an explosion of calls",
      `M0 MACRO / ${"\n".repeat(997)} / ENDM / ${times(9, (n) => `M${n + 1} MACRO / ${`M${n}() / `.repeat(9)}ENDM`)} / M9()`,
      1100,
    ],
    ["a sum without end", `Sum EQU 1${"+1".repeat(20_000)}`, 1],
    ["a line without end", `;${"x".repeat(400_000)}`, 1],
    ["a value that doubles for the linker", `EXTN Far / Big DEF Far / ${times(10, () => "Big DEF Big*Big")}`, 12],
    ["segments within segments", "$INIT\n".repeat(100), 65],
    ["data without end", `DBX 1 / ${times(1000, () => "@65535: 0")} / EDBX`, 978],
  ])("refuses %s", (_, source, line) => {
    expect(run(source).diagnostics).toMatchObject([{ code: "il/limit-exceeded", line }]);
  });

  it("refuses an include that includes itself", () => {
    const files = { "loop.inc": '$INCLUDE "loop.inc" / $INCLUDE "loop.inc"' };
    expect(problemsOf('$INCLUDE "loop.inc"', { files })).toEqual(["il/limit-exceeded loop.inc:1:1"]);
  });

  it.each(["(", "-", "K ", "x[", "@("])("refuses 5000 times %s", (opener) => {
    expect(run(`Deep EQU ${opener.repeat(5000)}1`).diagnostics).toMatchObject([{ code: "il/syntax", line: 1 }]);
  });

  it("follows long chains of symbols backward, and refuses them forward", () => {
    expect(evaluated("S5000", `S0 EQU 0 / ${times(5000, (n) => `S${n + 1} EQU S${n}+1`)}`)).toBe(5000);
    expect(evaluated("Count", `Count DEF 0 / ${times(5000, () => "Count DEF Count+1")} / $IF Count / $ENDIF`)).toBe(
      5000,
    );
    const forward = `${times(3000, (n) => `S${n} EQU S${n + 1}`)} / S3000 EQU 1`;
    expect(problemsOf(forward)[0]).toBe("il/limit-exceeded 1001:11");
  });

  it("follows a long chain of DEFs from a later symbol", () => {
    expect(evaluated("Count", `Count DEF Base / ${times(5000, () => "Count DEF Count+1")} / Base EQU 7`)).toBe(5007);
  });

  it("stops after 5000 diagnostics", () => {
    const problems = problemsOf("Unknown 1\n".repeat(6000));
    expect([problems.length, problems.at(-1)]).toEqual([5001, "il/limit-exceeded 5000:1"]);
  });

  it.each([
    () => assemble(5, "a.src"),
    () => assemble("", undefined),
    () => assemble("", "a.src", null),
    () => assemble("", "a.src", { includes: "a.inc" }),
    () => assemble("", "a.src", { predefined: [null] }),
    () => assemble('$INCLUDE "a"', "a.src", { readInclude: () => "NOP" }),
    () => assembleAll([null]),
    () => assembleAll([], { cache: {} }),
    () => formatIl(null, "a.src"),
  ])("refuses a wrong argument with a code (%#)", (call) => {
    expect(call).toThrow(expect.objectContaining({ code: "core/invalid-argument" }));
  });
});

describe("any input", () => {
  const pieces = SAMPLE.split(/(?=[\s,([])/);
  const noise = fc.oneof(
    fc.constantFrom(...pieces),
    fc.constantFrom(
      ..."\n\n\n\"'<>()[],;:=#@$.+-*/",
      " EXITM",
      "\n$ELSE",
      "\n$ENDIF",
      "\nSB 1",
      "\nST 1",
      " DEF ",
      "\n$VERBATIM",
      "\n$WORD ",
    ),
    fc.string({ maxLength: 4, unit: "binary" }),
  );
  const mutated = fc
    .array(fc.tuple(fc.nat(pieces.length), fc.nat(2), noise), { minLength: 1, maxLength: 4 })
    .map((edits) => {
      const edited = [...pieces];
      for (const [at, removed, added] of edits) edited.splice(at, removed, added);
      return edited.join("");
    });
  const sources = fc.oneof(
    { arbitrary: mutated, weight: 4 },
    { arbitrary: fc.array(noise, { maxLength: 40, size: "max" }).map((all) => all.join("")), weight: 1 },
  );
  const essence = ({ module }) =>
    module && [module.code, module.texts.map(({ parts }) => parts), module.dataBlocks.map(({ values }) => values)];

  it("ends in coded diagnostics, and means the same after formatting", () => {
    const property = fc.property(sources, (source) => {
      const result = assemble(source, "main.src", { listing: true });
      expect(result.ok).toBe(!result.diagnostics.some(({ severity }) => severity === "error"));
      expect(
        result.diagnostics.filter(({ code, line, column }) => !(code in CODES && line >= 1 && column >= 1)),
      ).toEqual([]);
      const formatted = formatIl(source, "main.src");
      if (!formatted.ok) return;
      expect(readIl(formatted.content, "main.src").tree.lines.length).toBeLessThanOrEqual(
        source.split(/\r\n|\r|\n/).length,
      );
      expect(essence(assemble(formatted.content, "main.src"))).toEqual(essence(result));
      expect(formatIl(formatted.content, "main.src").content).toBe(formatted.content);
    });
    fc.assert(property, { seed: 26733, numRuns: 600 });
  });
});
