import { buildProject } from "@pcd-sdk/build";
import { createMemoryFileSystem } from "@pcd-sdk/core";
import { createProject, writeProject } from "@pcd-sdk/model";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";

function programOf(modules, code) {
  const project = createProject("Plant", { devices: [{ name: "A", cpu: "PCD3.M5540", files: ["main.src"], modules }] });
  const fileSystem = createMemoryFileSystem({
    "pcd.project.json": writeProject(project),
    "A/main.src": `COB 0\n0\n${code}\nECOB`,
  });
  const build = buildProject(".", { fileSystem });
  expect(build.diagnostics).toEqual([]);
  return build.devices[0].program;
}

const digital = programOf(
  [
    { slot: 0, type: "PCD3.E110", mapping: true },
    { slot: 1, type: "PCD3.A400", mapping: true },
  ],
  "STH IO.Slot0.DigitalInput2\nOUT S.IO.Slot1.DigitalOutput[5]",
);

test("an input reaches its flag, and a flag its output, within one cycle", () => {
  const plc = new VirtualPcd(digital);
  for (const level of [true, false, true]) {
    plc.write("I 2", level);
    plc.scan();
    expect(plc.readRange("O 16", 8)).toEqual([false, false, false, false, false, level, false, false]);
    plc.advance(60_000);
  }
});

test("digital channels can be the bits of a register", () => {
  const modules = [
    { slot: 0, type: "PCD3.E165", mapping: { inputs: { type: "R", address: 10 } } },
    { slot: 1, type: "PCD3.A465", mapping: { outputs: { type: "R", address: 11 } } },
  ];
  const plc = new VirtualPcd(programOf(modules, "COPY R 10\nR 11"));
  plc.write("I 0", true);
  plc.write("I 15", true);
  plc.scan();
  expect([plc.read("R 10"), plc.read("O 16"), plc.read("O 17"), plc.read("O 31")]).toEqual([0x8001, true, false, true]);
});

test("analogue channels are scaled, and end at the ends of their range", () => {
  const modules = [
    { slot: 0, type: "PCD3.W340", mapping: true, inputRanges: ["0..10V", { range: "0..10V", min: -500, max: 500 }] },
    { slot: 1, type: "PCD3.W400", mapping: true },
  ];
  const plc = new VirtualPcd(programOf(modules, "COPY IO.Slot0.AnalogueInput0\nIO.Slot1.AnalogueOutput3"));
  const after = (volts) => {
    for (const channel of [0, 1]) plc.analogue.setInput(0, channel, volts);
    plc.scan();
    return [plc.read("IO.Slot0.AnalogueInput0"), plc.read("IO.Slot0.AnalogueInput1"), plc.analogue.output(16, 3)];
  };
  expect([after(2.5), after(12)]).toEqual([
    [2500, -250, 2.5],
    [10_000, 500, 10],
  ]);
});

test("a forced flag wins over its input", () => {
  const plc = new VirtualPcd(digital);
  plc.force("IO.Slot0.DigitalInput2", true);
  plc.scan();
  expect(plc.read("O 21")).toBe(true);
});

test("a download brings its own mapping, and one without a place is refused whole", () => {
  const plc = new VirtualPcd(digital);
  expect(() => plc.load({ ...digital, symbols: [] })).toThrow(
    expect.objectContaining({ code: "core/invalid-argument" }),
  );
  expect(plc.program).toBe(digital);
  plc.load(programOf([], "SET O 21"));
  plc.run();
  plc.scan();
  expect(plc.read("O 21")).toBe(true);
});
