import { buildSources } from "@pcd-sdk/build";
import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";

const SOURCE = "DB 10 [2] 1, 2\nCOB 0\n0\nTFR R 0\nDB 10\nK 1\nECOB";

function programFor(cpu?: string) {
  const result = buildSources({ "main.src": SOURCE }, cpu ? { device: { name: "Plant", cpu } } : {});
  if (!result.ok) throw new Error(JSON.stringify(result.diagnostics));
  return result.program;
}

describe("a DB below 4000", () => {
  it.each([undefined, "PCD3.M5540"])("can be written and is kept where the program is in RAM: %s", (cpu) => {
    const program = programFor(cpu);
    const plc = new VirtualPcd(program);
    plc.write("R 0", 9);
    plc.scan();
    expect(plc.errorLed).toBe(false);
    plc.powerCycle();
    const copy = new VirtualPcd(program);
    expect(copy.readDataBlock(10)).toEqual([1, 2]);
    copy.restoreState(plc.saveState());
    expect(copy.readDataBlock(10)).toEqual([1, 9]);
  });

  it("is read-only where the program is in flash", () => {
    const plc = new VirtualPcd(programFor("PCD3.M5560"));
    plc.scan();
    expect([plc.errorLed, plc.readDataBlock(10)]).toEqual([true, [1, 2]]);
    expect(() => plc.writeDataBlock(10, 0, [3])).toThrow(expect.objectContaining({ code: "vm/read-only-block" }));
  });
});
