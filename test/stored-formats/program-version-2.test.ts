// fixtures/v2/Hall.pcdimg stands for what users have kept. Never write it anew.
import { readFileSync } from "node:fs";
import { findSourcePlace, readProgram } from "@pcd-sdk/isa";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";

test("a .pcdimg of version 2 opens with the pages, boxes and wires of PG5's build, and runs", () => {
  const bytes = readFileSync(new URL("fixtures/v2/Hall.pcdimg", import.meta.url));
  const program = readProgram(bytes);
  const page = { block: "Hall.Main", blockPage: 11 };
  expect(bytes.readUInt32BE(8)).toBe(2);
  expect(findSourcePlace(program, 7)).toEqual({ file: "Hall.fbd", origin: { ...page, box: 43 } });
  expect(program.sourceMap.wires).toEqual([{ file: 1, origin: page, x: 23, y: 11, type: "F", address: 2000 }]);
  const plc = new VirtualPcd(program);
  plc.write("Hall.Switch", true);
  plc.scan();
  expect(plc.read("Hall.Lamp")).toBe(true);
});
