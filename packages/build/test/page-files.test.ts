import { F, R, renderDiagnostics } from "@pcd-sdk/core";
import { createFupla, defineFBox, defineSymbol, fbox, type PageBuilder, writeFupla } from "@pcd-sdk/fupla";
import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { type BuildOptions, buildSources, createBuildCache } from "../src/index.ts";

const ABOUT = { family: "user", title: "Mine", behaviour: "For tests." };
const plant = defineFBox({
  ...ABOUT,
  macro: "_PLANT",
  statics: { Rs: "2R" },
  adjust: { base: { name: "Rs", index: 1, default: 0, summary: "" } },
  generate: () => false,
});
const zone = defineFBox({
  ...ABOUT,
  macro: "_ZONE",
  references: ["_PLANT"],
  constants: { number: { notation: "No_Ik", accepts: ["K"] } },
  texts: { title: { name: "Title", default: "", summary: "" } },
  adjust: { offset: { name: "Offset", default: 0, summary: "" } },
  generate: () => false,
});
const room = defineFBox({
  ...ABOUT,
  macro: "_ROOM",
  references: ["_ZONE"],
  outputs: { out: "_I" },
  generate(box) {
    const { adjust, constants, texts, reference } = box.reference;
    box.share({ name: "rooms", symbols: { "S.Rooms": "R" } });
    const known = adjust.offset + constants.number.value + texts.title.length;
    return [`ADD ${reference.online.base}, ${box.number(known)}, ${box.outputs.out}`, "INC S.Rooms"];
  },
});

const file = (name: string, draw: (page: PageBuilder) => void) => ({
  [name]: writeFupla(createFupla(name).page("", draw).build()),
});
const roomFile = (name: string, result: number) =>
  file(name, (page) => page.write(R(result), page.add(room, {}, { reference: "Zone ü 1" }).out));
const site = (offset: number) => ({
  ...roomFile("East.fup", 1),
  ...file("Zone.fup", (page) =>
    page.add(zone, {}, { name: "zone ü 1", constants: { number: 20 }, adjust: { offset }, texts: { title: '"<ü' } }),
  ),
  ...file("Plant.fup", (page) => page.add(plant, {}, { adjust: { base: 1000 } })),
  ...roomFile("West.fup", 2),
});

function run(files: Record<string, Uint8Array | string>, options: BuildOptions = {}) {
  const built = buildSources(files, { fboxes: [plant, zone, room], ...options });
  if (!built.ok) throw new Error(built.diagnostics.map(({ message }) => message).join("\n"));
  const plc = new VirtualPcd(built.program);
  plc.scan();
  return plc;
}

describe("several page files", () => {
  it("refer to each other's boxes, and share a library's memory", () => {
    const cache = createBuildCache();
    const plc = run(site(-300), { cache });
    expect([plc.read("R 1"), plc.read("R 2"), plc.read("S.Rooms")]).toEqual([723, 723, 2]);
    expect(run(site(300), { cache }).read("R 1")).toBe(1323);
    const { "West.fup": _, ...others } = site(300);
    expect(run(others, { cache }).read("S.Rooms")).toBe(1);
  });

  it("are refused if none has the box", () => {
    const { "Plant.fup": _, ...others } = site(0);
    expect(buildSources(others, { fboxes: [plant, zone, room] }).diagnostics).toContainEqual(
      expect.objectContaining({ code: "fupla/unresolved-reference", file: "Zone.fup" }),
    );
  });
});

it("lets a page read a constant of the build options, and a symbol of a symbol file", () => {
  const document = createFupla("Main.fup")
    .page("", (page) => {
      page.write(R(1), defineSymbol("S.CPU.TimerTimebase", "R", { scope: "external" }));
      page.write(F(1), page.add(fbox.not, { in: defineSymbol("Hall.Door", "F", { scope: "external" }) }).out);
    })
    .build();
  const symbols = document.symbols.map((row) => (row.scope === "external" ? { ...row, type: "" } : row));
  const plc = run({ "Main.fup": writeFupla({ ...document, symbols }), "All.sy5": "Hall.Door PEQU I 3" });
  expect([plc.read("R 1"), plc.read("F 1")]).toEqual([100, true]);
});

it("joins the warnings of one kind in a page file", () => {
  const caution = (macro: string) =>
    defineFBox({
      ...ABOUT,
      macro,
      generate(box) {
        box.warn("take care");
        return false;
      },
    });
  const [often, once] = [caution("_OFTEN"), caution("_ONCE")];
  const pages = (count: number) =>
    file("Main.fup", (page) => {
      for (let n = 0; n < count; n++) page.add(often, {});
      page.add(once, {});
    });
  const warningsOf = (count: number) => buildSources(pages(count), { fboxes: [often, once] }).diagnostics;
  expect(warningsOf(2)).toHaveLength(3);
  const [joined, ...others] = warningsOf(20);
  expect([joined.code, joined.origin.box, joined.related.length, others]).toEqual(["fupla/fbox-warning", 1, 20, []]);
  expect(joined.message).toBe("Page 1, box _OFTEN 1: take care (and 20 more of this kind)");
  expect(joined.related[0].message).toBe("Page 1, box _ONCE 21: take care");
  expect(renderDiagnostics([joined]).split("\n").at(-1)).toBe("  and 8 more");
});
