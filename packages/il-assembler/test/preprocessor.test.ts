import { PcdError } from "@pcd-sdk/core";
import { findInclude } from "@pcd-sdk/il-assembler";
import { describe, expect, it } from "vitest";
import { codeOf, evaluated, moduleOf, problemsOf, run } from "./support/assemble.ts";

const expand = (macros, calls) => codeOf(`${macros} / PB 0 / ${calls} / EPB`).slice(1, -1);

describe("macros", () => {
  const MOVE = "Move MACRO from, to, not / STH from / $IFNB <not> / ACC C / $ENDIF / OUT to / ENDM";

  it.each([
    ["Move(I 1, O 2)", ["STH I 1", "OUT O 2"]],
    ["move (I 1, O 2, -)", ["STH I 1", "ACC C", "OUT O 2"]],
    ["Move( I 1, ;;source (one) /  / O 2,, ;;target / ) ;;end", ["STH I 1", "OUT O 2"]],
    ["Move I 1, / O 2", ["STH I 1", "OUT O 2"]],
  ])("is called as %s", (call, expected) => {
    expect(expand(MOVE, call)).toEqual(expected);
  });

  it("has labels and LEQU symbols of its own in each call, which it can pass on", () => {
    const macros =
      "Leave MACRO target / JR H target / done: / ENDM / Outer MACRO n / own LEQU F n / Leave(done) / SET own / done: ENDM";
    expect(expand(macros, "Outer(1) / Outer(2)")).toEqual(["JR H 2", "SET F 1", "JR H 2", "SET F 2"]);
  });

  it("may have a label that is spelled like a mnemonic", () => {
    expect(expand("Once MACRO / JR H set / set: SET F 1 / ENDM", "Once()")).toEqual(["JR H 1", "SET F 1"]);
  });

  it("does not mistake an argument for its own symbol", () => {
    expect(expand("own EQU F 9 / Use MACRO p / own LEQU F 1 / STH p / OUT own / ENDM", "Use(own)")).toEqual([
      "STH F 9",
      "OUT F 1",
    ]);
  });

  it("names each call's dynamic symbols as they are written", () => {
    expect(moduleOf("Edge MACRO / seen LEQU F / ENDM / Edge() / Edge()").symbols).toMatchObject([
      { name: "seen", owner: "Edge#1" },
      { name: "seen", owner: "Edge#2" },
    ]);
  });

  it("builds names from arguments, but leaves strings alone", () => {
    const { symbols, texts } = moduleOf(
      'Zone MACRO id / Zone#id#On EQU F / Hall.id.Set EQU R / TEXT 1 "id" / ENDM / Zone(A1)',
    );
    expect(symbols.map(({ name }) => name)).toEqual(["ZoneA1On", "Hall.A1.Set"]);
    expect([...texts[0].parts[0]]).toEqual([105, 100]);
  });

  it("recurses until EXITM, and shows GEQU symbols to the macros that it calls", () => {
    const macros =
      "Down MACRO n / $IF n = 0 / EXITM / $ENDIF / SET base+n / Down(n-1) / ENDM / Top MACRO / base GEQU F 10 / Down(2) / ENDM";
    expect(expand(macros, "Top() / Top")).toEqual(["SET F 12", "SET F 11", "SET F 12", "SET F 11"]);
  });

  it("defines macros, and takes a list in angle brackets", () => {
    const source =
      "Make MACRO name, values / name MACRO n / DB n [] values / ENDM / ENDM / Make(Table, <1, 2>) / Table(7)";
    expect(moduleOf(source).dataBlocks).toMatchObject([{ number: 7, values: [1, 2] }]);
  });

  it("reports the place in the macro and the chain that led there", () => {
    const files = {
      "lib/m.inc": "Inner MACRO a / JR  a+Missing / ENDM / Outer MACRO / Inner(12345) / ENDM",
      "call.inc": " Outer()",
    };
    expect(run('$INCLUDE "LIB\\M.INC" / PB 0 / $INCLUDE "call.inc" / EPB', { files }).diagnostics).toMatchObject([
      {
        code: "il/undefined-symbol",
        file: "lib/m.inc",
        line: 2,
        column: 7,
        length: 7,
        related: [
          { file: "lib/m.inc", line: 5, message: "In the macro Inner, called here" },
          { file: "call.inc", line: 1, column: 2 },
          { file: "main.src", line: 3, message: "Included here" },
        ],
      },
    ]);
  });

  it("maps a macro's code to the line of the call", () => {
    expect([...moduleOf(`${MOVE} / PB 0 / Move(I 1, O 2) / EPB`).code.line]).toEqual([8, 9, 9, 10]);
  });

  it.each([
    ["One MACRO a / ENDM / One(1, 2)", "il/macro-arguments 3:1"],
    ["One MACRO a / ENDM / One(1", "il/syntax 3:1"],
    ["One MACRO / ENDM / One MACRO / ENDM", "il/duplicate-symbol 3:1"],
    ["One MACRO / NOP", "il/unclosed 1:1"],
    ["One MACRO / $IF 1 / ENDM / One()", "il/unclosed 2:1"],
    ["EXITM", "il/unmatched 1:1"],
    ["Nobody(1, / 2)", "il/unknown-instruction 1:1"],
  ])("refuses %s", (source, problem) => {
    expect(problemsOf(source)).toEqual([problem]);
  });
});

describe("conditions", () => {
  it.each([
    ["IF (Two=1)|(Two>=2)", true],
    ["IFN Two", false],
    ["IFDEF two", true],
    ["IFDEF Later", false],
    ["IFNDEF Far", false],
    ["IFB < >", true],
    ["IFNB <R 1>", true],
    ["IFE < pt100 ><PT100>", true],
    ["IFNE <+> <->", true],
    ["IFTYPE 50=k", true],
    ["IFTYPE Level = K", false],
    ["IFTYPE Far = F", true],
    ["IFEXIST there.inc", true],
    ['IFNEXIST "gone.inc"', true],
    ["IFUSED Level", true],
    ["IFINC", false],
  ])("$%s is %s", (condition, isTrue) => {
    const declarations = "Two EQU 2 / Level EQU R / EXTN Far F / $USE Level";
    for (const start of [`$${condition}`, `$IF 0 / $ELSE${condition}`]) {
      const source = `${declarations} / ${start} / It EQU 1 / $ELSE / It EQU 0 / $ENDIF / Later EQU 1`;
      expect(evaluated("It", source, { files: { "there.inc": "" } })).toBe(Number(isTrue));
    }
  });

  it("reads nothing in a branch that is left out", () => {
    const source = '$IF 0 / "open / $IF Unknown / $ELSE / $BAD / $ENDIF / $ELSEIF 1 / It EQU 1 / $ELSEIF 1/0 / $ENDIF';
    expect(evaluated("It", `${source} / $SKIP / $IF / $ENDSKIP`)).toBe(1);
  });

  it.each([
    ["$IF Later / $ENDIF / Later EQU 1", "il/undefined-symbol 1:5"],
    ["EXTN Far / $IF Far / $ENDIF", "il/not-constant 2:5"],
    ["$IF 1 / $ELSE / $ELSE / $ENDIF", "il/unmatched 3:1"],
    ["$ENDIF", "il/unmatched 1:1"],
    ["$IFDEFF x / $ENDIF", "il/unknown-directive 1:1"],
    ["$SKIP", "il/unclosed 1:1"],
  ])("refuses %s", (source, problem) => {
    expect(problemsOf(source)).toEqual([problem]);
  });
});

describe("includes", () => {
  it("takes the half of a symbol file that is meant for it", () => {
    const half = "$IFINC / EXTN Level R / $ENDIF / $IFNINC / Level PEQU R / $ENDIF";
    expect(moduleOf(half).symbols).toMatchObject([{ scope: "public" }]);
    const { symbols, files } = moduleOf("", { files: { "g.sy5": half }, includes: ["g.sy5"] });
    expect([symbols[0].scope, files]).toEqual(["external", ["main.src", "g.sy5"]]);
  });

  it.each([
    ["B.INC", "dev/main.src", "dev/b.inc"],
    ["..\\Common\\C.inc", "dev/main.src", "common/c.inc"],
    ["<$ProjDir>\\Libs\\d.inc", "dev/main.src", "plant/libs/d.inc"],
    ["C:\\Work\\common\\c.inc", "main.src", "common/c.inc"],
    ["c.inc", "dev/main.src", "common/c.inc"],
    ["other\\c.inc", "main.src", undefined],
    ["b.inc", "elsewhere/main.src", undefined],
  ])("finds %s from %s", (path, from, found) => {
    expect(findInclude(["dev/b.inc", "old/b.inc", "common/c.inc", "plant/libs/d.inc"], path, from)).toBe(found);
  });

  it("names a missing Saia library, and nothing that follows from it", () => {
    const source =
      '$include "<$ProjDir>\\Libs\\SF\\SFIPLib_en.lib" / PB 0 / CSF S.SF.IP.Library / S.SF.IP.Read / _Box(1) / EPB';
    expect(run(source).diagnostics).toMatchObject([
      { code: "il/missing-library", line: 1, column: 10, message: "The Saia library SFIPLib_en.lib is not installed" },
    ]);
    expect(problemsOf("Lib EQU S.SF.IP.Library")).toEqual(["il/missing-library 1:9"]);
  });

  it("reports a file that is missing or refused", () => {
    const readInclude = () => {
      throw new PcdError("core/file-access", "It is outside the project");
    };
    expect(problemsOf('$INCLUDE "gone.inc"')).toEqual(["il/include-not-found 1:10"]);
    expect(run('$INCLUDE "../x.inc"', { readInclude }).diagnostics[0].message).toMatch(/outside the project/);
  });
});

describe("other directives", () => {
  it("passes on the source's own messages, and stops at $FATAL", () => {
    const source =
      'Sym EQU R 5 / Who EQU STR "me" / $REPORT @Sym+1@ @&Sym@ / $WARNING "@STR(Who)@@home" / $ERROR no / $FATAL end / ?';
    expect(run(source).diagnostics.map(({ code, line, message }) => `${code} ${line} ${message}`)).toEqual([
      "il/user-report 3 6 R 5",
      "il/user-warning 4 me@home",
      "il/user-error 5 no",
      "il/user-error 6 end",
    ]);
  });

  it("warns once for what it does not act on, and never for what only the editor needs", () => {
    const source =
      '$HIDE ;;x / $TITLE Pumps / $ENDHIDE / DOC R 5 ;spare / $WRFILE "a" b / $WRFILE "a" c / $USE x, y.srx';
    expect(problemsOf(source)).toEqual(["il/not-acted-on 5:1", "il/not-acted-on 7:1"]);
  });

  it("writes a listing in PG5's columns", () => {
    const source =
      "Run EQU F / Go MACRO / SET Run / ENDM / $NOLIST / ;hidden / $LIST / PB 1 / Go() / $IF 0 / NOP / $ENDIF / EPB";
    const rows = run(source, { listing: true }).listing.split("\r\n");
    expect(rows).toContain("0-8             0       PB         1                    PB 1");
    expect(rows).toContain("0-9-3           1       SET    F   0              A1    SET Run");
    expect(rows).toContain("0-11                                                *   NOP");
    expect(rows.join()).not.toContain("hidden");
    expect(rows.slice(-4)).toEqual(["0    main.src", "", "Assembly complete, 0 warnings, 0 errors", ""]);
  });
});
