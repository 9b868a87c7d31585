import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { build, causes, cob, mark, programOfWords, START_TIME, start, thrown, xob } from "./support.ts";

const DIVIDE_BY_ZERO = "DIV K 1, K 0, R 8, R 9";
const COB_HEADER = [0x0ec00000, 0x1f400000, 0x1f400000];
const ECOB = 0x0e000000;

describe("faults", () => {
  it("lights the Error LED and counts a recurring fault in one entry with its place", () => {
    const plc = start(cob(DIVIDE_BY_ZERO));
    plc.advance(2000);
    expect(plc.errorLed).toBe(true);
    const location = { file: "main.src", line: 4, block: { type: "COB", number: 0 } };
    expect(plc.history).toMatchObject([
      { cause: "error-flag", xob: 13, count: 200, time: "2024-02-14T09:35:11", location },
    ]);
    plc.restart();
    expect([plc.errorLed, plc.history.length]).toEqual([false, 1]);
    plc.clearHistory();
    expect(plc.history).toEqual([]);
  });

  it("keeps the history through a download, without places in the old program", () => {
    const plc = start(cob(DIVIDE_BY_ZERO));
    plc.scan();
    plc.load(build(cob("NOP")));
    expect(plc.history).toEqual([
      { cause: "error-flag", message: "Division by zero", xob: 13, count: 1, time: START_TIME },
    ]);
  });

  it("gives the interrupted code back its ACCU, flags, index and parameters", () => {
    const fb = `FB 0 | ACC L | ${DIVIDE_BY_ZERO} | OUT F 0 | ACC E | OUT F 1 | INCX =1 | EFB\n`;
    const plc = start(`${cob("SEI K 2 | CFB 0, R 10")}${fb}${xob(13, "SEI K 5 | CFB 1, R 20")} FB 1 | INC =1 | EFB`);
    plc.scan();
    expect([plc.read("F 0"), plc.read("F 1"), plc.read("R 12"), plc.read("R 20"), plc.errorLed]).toEqual([
      false,
      true,
      1,
      1,
      false,
    ]);
  });

  it("tells DIAG the line at fault and the calls that led there", () => {
    const plc = start(`${cob("CPB 1")} PB 1 | ${DIVIDE_BY_ZERO} | EPB | ${xob(13, "DIAG R 20")}`);
    plc.scan();
    const lineOf = (register: string) => plc.program.sourceMap?.line[plc.read(register) as number];
    expect([lineOf("R 21"), lineOf("R 23")]).toEqual([7, 4]);
  });

  it("does not call XOB 13 again for a fault inside it", () => {
    const plc = start(cob(DIVIDE_BY_ZERO) + xob(13, `INC R 1 | ${DIVIDE_BY_ZERO}`));
    plc.scan(2);
    expect([plc.read("R 1"), plc.errorLed]).toEqual([2, true]);
  });

  it("lets SYSWR 4013 turn XOB 13 off and on", () => {
    const plc = start(
      cob(`SYSWR 4013, 0 | ${DIVIDE_BY_ZERO} | SYSWR 4013, 1 | ${DIVIDE_BY_ZERO}`) + xob(13, "INC R 1"),
    );
    plc.scan();
    expect([plc.read("R 1"), plc.errorLed]).toEqual([1, false]);
  });

  it.each([
    ["an index past the medium", cob("SEI K 100 | INCX C 1500"), /outside the medium/],
    ["a missing parameter", `${cob("CFB 0, R 1")} FB 0 | INC =2 | EFB`, /no parameter 2/],
    ["a parameter of the wrong type", `${cob("CFB 0, K 1")} FB 0 | INC =1 | EFB`, /Parameter 1 is K 1/],
    ["NCOB in an XOB", cob("NOP") + xob(16, "NCOB"), /inside an XOB/],
  ])("sets the Error flag for %s", (_, source, message) => {
    const plc = start(source);
    plc.scan();
    expect(plc.history).toMatchObject([{ cause: "error-flag", message: expect.stringMatching(message) }]);
  });

  it("calls XOB 12 for an index overflow and XOB 10 for the 32nd call", () => {
    const plc = start(
      `${cob("SEI K 9000 | CPB 1")} PB 1 | INC R 1 | CPB 1 | EPB | ${xob(12, mark(1))}${xob(10, mark(2))}`,
    );
    plc.scan();
    expect([plc.read("R 0"), plc.read("R 1"), causes(plc)]).toEqual([12, 31, ["index-overflow", "call-depth"]]);
  });

  it.each([
    ["a word that is no instruction", [...COB_HEADER, 0x7ff00000, ECOB], /7FF00000H/],
    ["a jump out of the block", [...COB_HEADER, 0x1440e064, ECOB], /out of its block/],
    ["a block with no end", [...COB_HEADER, 0x01600000], /out of its block/],
  ])("halts on %s", (_, words, reason) => {
    const plc = new VirtualPcd(programOfWords(words));
    plc.scan();
    expect([plc.status, plc.errorLed, plc.haltReason]).toEqual(["halt", true, expect.stringMatching(reason)]);
    expect(thrown(() => plc.run())).toMatchObject({ code: "vm/not-running" });
  });

  it("runs XOB 8 before that halt, even inside another XOB", () => {
    const program = build(cob("NOP") + xob(16, `INC R 1 | ${mark(2)}`) + xob(8, mark(1)));
    const plc = new VirtualPcd({ ...program, code: program.code.map((word) => (word === 0x05c20001 ? 0 : word)) });
    plc.scan();
    expect([plc.status, plc.read("R 0"), causes(plc)]).toEqual(["halt", 1, ["invalid-instruction"]]);
  });
});

describe("supervision", () => {
  const LATE = cob("LD T 0, 1 | Wait: STH T 0 | JR H Wait | INC R 1", 0, 3) + cob("INC R 2", 1);

  it("resumes a late COB in the next cycle", () => {
    const plc = start(LATE);
    plc.scan(4);
    expect([plc.read("R 1"), plc.read("R 2"), plc.errorLed]).toEqual([1, 4, true]);
  });

  it("resumes it after XOB 11", () => {
    const plc = start(LATE + xob(11, "INC R 3"));
    plc.scan();
    expect([...plc.readRange("R 1", 3), plc.errorLed]).toEqual([1, 1, 3, false]);
  });
});

describe("events", () => {
  it("runs waiting XOBs by priority, and only after the running one", () => {
    const plc = start(cob(mark(5)) + xob(16, mark(1)) + xob(20, mark(2)) + xob(1, mark(3)) + xob(30, mark(4)));
    plc.hardware.triggerXob(30);
    plc.hardware.triggerXob(1);
    plc.hardware.interrupt(0);
    plc.hardware.interrupt(1);
    plc.scan();
    expect([plc.read("R 0"), plc.errorLed]).toEqual([12345, false]);
  });

  it("interrupts a long cycle with a periodic XOB, and stops that with period 0", () => {
    const loop = cob("Wait: CMP R 1, K 3 | JR N Wait | SYSWR 4015, 0");
    const plc = start(loop + xob(16, "SYSWR 4015, 20") + xob(15, "INC R 1"));
    plc.advance(1000);
    expect(plc.read("R 1")).toBe(3);
  });

  it("reports a periodic XOB that is not programmed", () => {
    const plc = start(cob("SYSWR 4014, 20"));
    plc.advance(30);
    expect([plc.errorLed, causes(plc)]).toEqual([true, ["missing-xob"]]);
  });

  it("calls XOB 7 when too many XOBs wait", () => {
    const plc = start(cob("SYSWR 4000, 2") + xob(20, "INC R 1") + xob(7, "INC R 2"));
    plc.scan();
    for (let edge = 0; edge < 5; edge++) plc.hardware.interrupt(0);
    plc.scan();
    expect(plc.readRange("R 1", 2)).toEqual([2, 1]);
  });

  it("repeats XOB 2 while the battery is low", () => {
    const plc = start(cob("STH T 0 | OUT O 32") + xob(2, "LD T 0, 10"));
    plc.hardware.batteryLow = true;
    plc.advance(5000);
    expect([plc.read("O 32"), plc.hardware.batteryLow, causes(plc)]).toEqual([true, true, ["battery-low"]]);
    plc.hardware.batteryLow = false;
    plc.advance(1200);
    expect(plc.read("O 32")).toBe(false);
  });

  it("runs XOB 0 at a power failure, for no longer than the supply holds", () => {
    const plc = start(cob("NOP") + xob(0, "INC R 1 | Spin: JR Spin"));
    plc.scan();
    plc.hardware.failPower();
    expect([plc.status, plc.read("R 1"), plc.timeMs, causes(plc)]).toEqual(["halt", 1, 20, ["power-failure"]]);
    plc.powerCycle();
    plc.powerCycle();
    expect([plc.status, plc.read("R 1")]).toEqual(["run", 2]);
  });

  it("keeps the watchdog relay closed while O 255 changes", () => {
    const plc = start(cob("STL I 0 | COM O 255"));
    plc.advance(1000);
    plc.write("I 0", true);
    plc.advance(180);
    expect([plc.hardware.watchdogClosed, plc.read("I 8107")]).toEqual([true, true]);
    plc.advance(20);
    expect([plc.hardware.watchdogClosed, plc.read("I 8107")]).toEqual([false, false]);
  });

  it.each([
    [1, 11],
    [2, 121],
  ])("starts cold when the software watchdog runs out in mode %i", (mode, order) => {
    const plc = start(cob(`STH I 0 | JR L End | SYSWR 1000, ${mode} | End: NOP`) + xob(16, mark(1)) + xob(0, mark(2)));
    plc.write("I 0", true);
    plc.advance(1000);
    plc.write("I 0", false);
    plc.advance(1000);
    expect([plc.read("R 0"), plc.status, causes(plc)]).toEqual([order, "run", ["watchdog"]]);
  });
});

describe("what survives", () => {
  const SOURCE = cob("NOP") + xob(16, "INC R 0");
  const DATA = "Limit EQU R 9 := 60\nDB 4000 [1] 5";
  const REFERENCES = ["I 1", "O 32", "F 1", "T 1", "C 40", "R 9"];

  function after(action: (plc: VirtualPcd) => void) {
    const plc = start(SOURCE, {}, DATA);
    plc.scan();
    for (const reference of REFERENCES) plc.write(reference, 1);
    plc.writeDataBlock(4000, 0, [1]);
    action(plc);
    plc.run();
    plc.scan();
    return [...REFERENCES, "R 0"].map((reference) => Number(plc.read(reference))).concat(plc.readDataBlock(4000));
  }

  it("a warm start: everything", () => expect(after((plc) => plc.restart("warm"))).toEqual([1, 1, 1, 1, 1, 1, 1, 1]));
  it("a power cycle: all but outputs and timers", () =>
    expect(after((plc) => plc.powerCycle())).toEqual([1, 0, 1, 0, 1, 1, 2, 1]));
  it("a download: not the DBs, nor first-time values unless asked", () => {
    expect(after((plc) => plc.load(plc.program))).toEqual([1, 0, 1, 0, 1, 60, 2, 5]);
    expect(after((plc) => plc.load(plc.program, { firstTimeData: false }))).toEqual([1, 0, 1, 0, 1, 1, 2, 5]);
  });
});
