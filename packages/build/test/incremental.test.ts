import { buildProject, createBuildCache } from "@pcd-sdk/build";
import { writeProgram } from "@pcd-sdk/isa";
import { writeMap } from "@pcd-sdk/symbols";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cob, copyPage, plant } from "./support.ts";

const BLOCKS = Array.from({ length: 46 }, (_, number) => number);
const USERS_OF_INCLUDE = [0, 10, 20, 30, 40];
const USERS_OF_LIMIT = [7, 8];
const nameOf = (number) => `A/pb${number}.src`;

function block(number, value, extra = "") {
  const include = USERS_OF_INCLUDE.includes(number) ? '$INCLUDE "shared.inc"\n' : "";
  const limit = USERS_OF_LIMIT.includes(number) ? "$IF Limit > 500\nNOP\n$ENDIF\n" : "";
  return `${include}Own${number} PEQU R\nPB ${number}\nLD Own${number}\n${value}\n${limit}${extra}\nEPB\n`;
}

const FILES = {
  "A/main.src": cob(BLOCKS.map((number) => `CPB ${number}`).join("\n")),
  "A/limits.sy5": "Limit PEQU 1000",
  "A/tags.csv": "Symbol,Type,Address\nSource,R,1\nTarget,R,2\n",
  "A/page.fup": copyPage("Source", "Target"),
  ...Object.fromEntries(BLOCKS.map((number) => [nameOf(number), block(number, 0)])),
};

/** Each edit gives a file its new content, and names the files that must be built again. */
const number = fc.constantFrom(...BLOCKS);
const edits = fc.oneof(
  fc.tuple(number, fc.constantFrom("", "NOP", "More EQU F\nOUT More", "STH")).map(([at, extra]) => (step) => [
    nameOf(at),
    block(at, step, extra),
    [nameOf(at)],
  ]),
  fc.constant((step) => ["A/shared.inc", `Hidden EQU R [${step}]`, USERS_OF_INCLUDE.map(nameOf)]),
  fc
    .constantFrom(0, 1000)
    .map((base) => (step) => [
      "A/limits.sy5",
      `Limit PEQU ${base + step}`,
      ["A/limits.sy5", ...USERS_OF_LIMIT.map(nameOf)],
    ]),
  fc.constant((step) => ["A/page.fup", copyPage("Source", "Target", `Copy${step}`), ["A/page.fup"]]),
  fc.constant((step) => [
    "A/tags.csv",
    `Symbol,Type,Address\nSource,R,${10 + step}\nTarget,R,2\n`,
    ["A/tags.csv", "A/page.fup"],
  ]),
);

function outcome({ devices: [device], diagnostics }) {
  return {
    diagnostics,
    ...(device.ok && { bytes: Buffer.from(writeProgram(device.program)).toString("hex"), map: writeMap(device.map) }),
  };
}

test("after an edit in a project of 50 files, only what it touches is built, and the result is that of a full build", () => {
  const linked = Object.keys(FILES).map((name) => name.slice(2));
  expect(linked).toHaveLength(50);
  const property = fc.property(fc.array(edits, { minLength: 4, maxLength: 6 }), (steps) => {
    const fileSystem = plant({ ...FILES, "A/shared.inc": "" }, linked);
    const cache = createBuildCache();
    expect(buildProject("plant", { fileSystem, cache }).diagnostics).toEqual([]);
    for (const [index, edit] of steps.entries()) {
      const [name, content, touched] = edit(index + 1);
      fileSystem.writeFile(`plant/${name}`, content);
      const build = buildProject("plant", { fileSystem, cache });
      expect(outcome(build)).toEqual(outcome(buildProject("plant", { fileSystem })));
      const rebuilt = build.devices[0].files?.flatMap(({ fileName, reused }) => (reused ? [] : [fileName]));
      if (build.ok) expect(rebuilt.sort()).toEqual(touched.toSorted());
    }
  });
  fc.assert(property, { seed: 6, numRuns: 12 });
});

test("with nothing changed nothing is built, and with another option all is", () => {
  const fileSystem = plant({ "A/page.fup": FILES["A/page.fup"], "A/tags.csv": FILES["A/tags.csv"] }, [
    "page.fup",
    "tags.csv",
  ]);
  const cache = createBuildCache();
  const reused = (options) =>
    buildProject("plant", { fileSystem, cache, ...options }).devices[0].files.map((file) => file.reused);
  expect([reused(), reused(), reused({ keepWires: true })]).toEqual([
    [false, false],
    [true, true],
    [false, false],
  ]);
});
