import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

const PRELUDE = `
import { I, O, R } from "@pcd-sdk/core";
import { defineSymbol, fbox, not, type PageBuilder } from "@pcd-sdk/fupla";
import { gate, mixer, splitter, valve } from "../support/test-boxes.ts";
declare const page: PageBuilder;
const bit = page.add(fbox.and, { in: [I(0), not(I(1)), true] }).out;
const mixed = page.add(mixer, { enable: bit, level: R(1), gain: 2.5 });
const level = defineSymbol("Level", "R"), gain = defineSymbol("Gain", "R FLOAT 7"), start = defineSymbol("Start", I(0));`;

const RIGHT = [
  "page.add(fbox.offDelay, { in: bit, time: mixed.level });",
  "page.add(mixer, { enable: not(start), level, gain });",
  "page.write(O(32), not(bit)).write(level, 5).write(gain, mixed.gain);",
  "page.write(O(1), page.add(splitter, { word: level }, { stretch: 3 }).bits[2]);",
  "page.add(valve, {}, { constants: { base: O(16) }, adjust: { limit: 5 }, statics: { Rs: level } });",
];

const WRONG = [
  "page.add(fbox.offDelay, { in: bit, time: bit });",
  "page.add(fbox.add, { in: [1, bit] });",
  "page.add(mixer, { enable: mixed.level, level, gain });",
  "page.add(mixer, { enable: bit, level: gain, gain });",
  "page.add(mixer, { enable: bit, level, gain: mixed.level });",
  "page.add(mixer, { enable: bit, level: not(bit), gain });",
  "page.add(mixer, { enable: bit, level });",
  "page.add(gate, { in: bit });",
  "not(mixed.level);",
  "page.write(level, bit);",
  "page.write(O(32), mixed.level);",
  "page.write(start, bit);",
  "page.write(I(3), bit);",
  'page.write(defineSymbol("Limit", 100), 5);',
  "page.add(splitter, { word: level }, { stretch: 3 }).bits[3];",
  "page.add(valve, {});",
  "page.add(valve, {}, { constants: { base: O(16) }, adjust: { limt: 5 } });",
  "page.add(gate, { in: [bit, bit] }, { adjust: { limit: 5 } });",
  'defineSymbol("Odd", "Q 5");',
];

function linesWithErrors(text) {
  const here = (path) => fileURLToPath(new URL(path, import.meta.url)).replaceAll("\\", "/");
  const configHost = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => undefined };
  const { options } = ts.getParsedCommandLineOfConfigFile(
    here("../../../../tsconfig.json"),
    { noUnusedLocals: false },
    configHost,
  );
  const fileName = here("wiring.ts");
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === fileName ? text : ts.sys.readFile(name));
  const program = ts.createProgram([fileName], options, host);
  const source = program.getSourceFile(fileName);
  const errors = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
  return [...new Set(errors.map(({ start }) => text.split("\n")[source.getLineAndCharacterOfPosition(start).line]))];
}

test("the TypeScript compiler refuses each wrong wiring, and nothing else", () => {
  expect(linesWithErrors([PRELUDE, ...RIGHT, ...WRONG].join("\n"))).toEqual(WRONG);
});
