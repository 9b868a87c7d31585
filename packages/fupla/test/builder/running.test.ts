import { buildSources } from "@pcd-sdk/build";
import { F, I, O, R } from "@pcd-sdk/core";
import { createFupla, defineSymbol, FBOXES, fbox, not, readFupla, writeFupla } from "@pcd-sdk/fupla";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";
import { pagesOf, plain } from "../support/hall-file.ts";

function run(builder) {
  const result = buildSources({ "Plant.fup": writeFupla(builder.build()) });
  expect(result.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return new VirtualPcd(result.program);
}

test("every box of the library can be put on a page that reads back", () => {
  const valueFor = (notation) => (notation.endsWith("B") ? true : 1);
  const fieldFor = ({ accepts: [type] }) => (type === "K" ? 1 : defineSymbol(`Some${type}`, `${type} 1`));
  const map = (record, change) =>
    Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
  const builder = FBOXES.reduce((file, box) => {
    const inputs = map(box.inputs, (pin) =>
      /_N\w*$/.test(pin) ? Array(box.stretch.max).fill(valueFor(pin)) : valueFor(pin),
    );
    return file.page(box.title, (page) => page.add(box, inputs, { constants: map(box.constants, fieldFor) }));
  }, createFupla("All.fup"));
  const { document, diagnostics } = readFupla(writeFupla(builder.build()), "All.fup");
  const wiring = (file) => plain(pagesOf(file).map(({ boxes, nets, connectors }) => ({ boxes, nets, connectors })));
  expect(diagnostics).toEqual([]);
  expect(wiring(document)).toEqual(wiring(builder.build()));
});

test("values, inversions and the order of the code hold in the PCD", () => {
  const gain = defineSymbol("Gain", "R FLOAT");
  const plc = run(
    createFupla("Plant.fup").page("Copies", (page) => {
      page.write(R(1), -100_000).write(R(2), R(1)).write(R(1), 5);
      page.write(F(1), not(false)).write(F(2), not(page.add(fbox.and, { in: [F(1), not(I(0))] }).out));
      page.write(gain, 2).write(defineSymbol("Small", "R FLOAT"), -2.5e-7);
    }),
  );
  plc.scan(1);
  expect(["R 1", "R 2", "F 1", "F 2", "Gain"].map((name) => plc.read(name))).toEqual([5, -100_000, true, false, 2]);
  expect(plc.read("Small")).toBeCloseTo(-2.5e-7, 12);
});

test("blocks and conditions decide what runs", () => {
  const constant = defineSymbol("Variant", 2);
  const plc = run(
    createFupla("Plant.fup")
      .page("Chosen", (page) => page.write(O(1), true), { when: { constant, equals: 2 } })
      .page("Other", (page) => page.write(O(2), true), { when: { constant, equals: 1 } })
      .page("Disabled", (page) => page.write(O(3), true), { disabled: true })
      .block("Uncalled", "PB")
      .page("Never", (page) => page.write(O(4), true))
      .block("StartUp", "XOB 16")
      .page("Once", (page) => page.write(R(0), page.add(fbox.add, { in: [R(0), 1] }).out)),
  );
  plc.scan(3);
  expect(["O 1", "O 2", "O 3", "O 4", "R 0"].map((name) => plc.read(name))).toEqual([true, false, false, false, 1]);
});

test("the copies of a template run apart", () => {
  const room = createFupla("Room.fxp").page("Room #", (page) => {
    const timer = page.add(fbox.offDelay, { in: defineSymbol("Motion", I(0)), time: 10 });
    page.write(defineSymbol("Light", O(32)), timer.q);
  });
  const plc = run(
    createFupla("Plant.fup").template(room.build(), { copies: 3, prefix: "Room#", addressStep: { I: 1, O: 1 } }),
  );
  plc.write("Room2.Motion", true);
  plc.scan(1);
  expect(["O 32", "O 33", "O 34"].map((name) => plc.read(name))).toEqual([false, true, false]);
});
