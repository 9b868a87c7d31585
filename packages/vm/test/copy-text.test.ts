import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { build, cob, start } from "./support.ts";

const DATA = `TEXT 1 "T=$R0005 at $HH"
  TEXT 2 "@L0006!"
  TEXT 4000 "old contents here"
  TEXT 4001 "four"
  DB 4002 [4] 1, 2, 3, 4`;

function copy(parameters: string) {
  const plc = start(cob(`LD R 5, -21 | LD R 6, 1 | LD R 7, 4000 | LD R 1, 99 | CSF 6, 0, ${parameters}`), {}, DATA);
  plc.scan();
  return { plc, results: plc.readRange("R 0", 2), errors: plc.history.map(({ message }) => message) };
}

describe("CopyText", () => {
  it("fills in the fields, pads with spaces and counts the characters", () => {
    const { plc, results, errors } = copy("TEXT 1, TEXT 4000, R 0, R 1");
    expect([plc.readText(4000), results, errors]).toEqual(["T=-21 at 09      ", [11, 0], []]);
  });

  it("takes the numbers of texts from constants and registers, and 0 for a result that is not wanted", () => {
    const { plc, results, errors } = copy("K 2, R 7, K 0, 0");
    expect([plc.readText(4000), results, errors]).toEqual(["T=-21 at 09!     ", [0, 99], []]);
  });

  it("packs four characters into each element of a DB", () => {
    const { plc } = copy("TEXT 1, DB 4002, R 0, R 1");
    expect(plc.readDataBlock(4002)).toEqual([0x543d2d32, 0x31206174, 0x20303920, 0x20202020]);
  });

  it("copies what fits, with code 12 and the Error flag", () => {
    const { plc, results, errors } = copy("TEXT 1, TEXT 4001, R 0, R 1");
    expect([plc.readText(4001), results]).toEqual(["T=-2", [4, 12]]);
    expect(errors).toEqual(["CSF 6, 0: Text or DB 4001 holds 4 characters, not 11"]);
  });

  it.each([
    ["K 9, TEXT 4000, R 0, R 1", -1, "Text 9 does not exist"],
    ["TEXT 1, K 9, R 0, R 1", -1, "Text or DB 9 does not exist"],
    ["TEXT 1, TEXT 4000", 99, "it takes a source, a destination"],
  ])("changes no text for %s", (parameters, code, message) => {
    const { plc, results, errors } = copy(parameters);
    expect([plc.readText(4000), results]).toEqual(["old contents here", [0, code]]);
    expect(errors).toEqual([expect.stringContaining(message)]);
  });

  it("does not write a text that lies in flash", () => {
    const program = build(cob("CSF 6, 0, TEXT 1, TEXT 2, R 0, R 1"), DATA);
    const plc = new VirtualPcd({ ...program, device: { cpu: "PCD3.M5560", modules: [] } });
    plc.scan();
    expect([plc.readText(2), plc.read("R 1")]).toEqual(["@L0006!", -1]);
    expect(plc.history[0]?.message).toContain("lies in flash");
  });
});
