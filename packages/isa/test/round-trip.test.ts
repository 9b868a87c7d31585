import { buildSources } from "@pcd-sdk/build";
import { disassemble, encodeInstruction, INSTRUCTIONS, type Program, readProgram } from "@pcd-sdk/isa";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ANY_WORD, anyUseOf } from "./support/arbitraries.ts";
import { pg5File } from "./support/pg5-file.ts";
import { cob, FULL_PROGRAM, latin1, program, words } from "./support/programs.ts";

function build(source: string) {
  const result = buildSources({ "main.src": source });
  if (!result.ok)
    throw new Error(
      result.diagnostics.map(({ line, message }) => `${source.split("\n")[line - 1]}: ${message}`).join("\n"),
    );
  return result.program;
}

function expectRoundTrip(original: Program) {
  const { code, texts, dataBlocks, extendedDataBlocks, firstTimeData } = original;
  const again = build(disassemble(original));
  expect(again).toMatchObject({ code, texts, dataBlocks, extendedDataBlocks, firstTimeData });
  return again;
}

const PLAIN = INSTRUCTIONS.filter((info) => !info.opens && !info.closes && !info.operands[0]?.jump);
const inFunctionBlock = (code: number[][]) => program([words("FB", "1"), ...code, words("EFB")]);

test("a program with every kind of data builds again", () => {
  expectRoundTrip(FULL_PROGRAM);
  expectRoundTrip(readProgram(pg5File()));
  const texts = [{ number: 3500, bytes: latin1("low"), ram: true }];
  expectRoundTrip(program(cob(), { texts, dataBlocks: [{ number: 3501, values: Int32Array.of(1), ram: true }] }));
});

test.each(["Цех.Свет", "Flags.T", "S.CPU.PcdType", "Semaphore", "Ist", "Text", "a".repeat(256)])(
  "symbol name %# does not stop the build",
  (name) => {
    expectRoundTrip(program(cob(words("CFB", "1", "R 5")), { symbols: [{ name, type: "R", address: 5 }] }));
  },
);

test("texts keep every byte", () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  expectRoundTrip(program(cob(), { texts: [{ number: 4000, bytes, ram: true }] }));
});

test("every instruction builds again from its mnemonic", () => {
  const uses = PLAIN.flatMap((info) => fc.sample(anyUseOf(info), { seed: 4, numRuns: 12 }));
  const original = inFunctionBlock(uses.map(encodeInstruction));
  expect(disassemble(original)).not.toContain("$WORD");
  expectRoundTrip(original);
});

test("assemble, disassemble, assemble gives the same words", () => {
  const anyInstruction = fc
    .constantFrom(...PLAIN)
    .chain(anyUseOf)
    .map(encodeInstruction);
  const anyJump = fc.tuple(fc.constantFrom("JR", "JR H", "JPD Z"), fc.nat(8)).map(([head, n]) => words(head, `${n}`));
  const property = fc.property(fc.array(fc.oneof(anyInstruction, anyJump), { maxLength: 30, size: "max" }), (code) => {
    expectRoundTrip(expectRoundTrip(inFunctionBlock(code)));
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});

test("a linked program with names, start-up code and a chart builds again", () => {
  const original = build(`
Table   EQU R [4] := 1, 2, 3, 4
Delay   EQU T
Work    EQU PB
Hello   EQU TEXT
TEXT Hello "hello"
$INIT
        LD Delay
           T#5s
$ENDINIT
        PB Work
Again:  GET Hello
            Table+1
        JR N Again
        EPB
        COB 0
            0
        CPB H Work
        ECOB
        SB 0
        IST 0
            I 0
            O 0
        EST
        TR 0
           I 0
           O 0
        STL Delay
        ETR
        ESB`);
  expect(disassemble(original)).not.toContain("$WORD");
  expectRoundTrip(original);
});

test("even random words and broken blocks build again", () => {
  const anyFrame = fc.constantFrom(...INSTRUCTIONS.filter((info) => info.opens ?? info.closes)).chain(anyUseOf);
  const anyPiece = fc.oneof(
    ANY_WORD,
    anyFrame.map(encodeInstruction),
    fc.array(ANY_WORD).map((code) => cob(code).flat()),
  );
  const property = fc.property(fc.array(anyPiece, { maxLength: 30, size: "max" }), (code) => {
    expectRoundTrip(program(code));
  });
  fc.assert(property, { seed: 6, numRuns: 150 });
});
