import { R } from "@pcd-sdk/core";
import { createCoverage, recordTrace, VirtualPcd, writeLcov, writeTraceCsv, writeTraceVcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { buildText, cob, start, thrown } from "./support.ts";

describe("traces", () => {
  function record() {
    const plc = start(cob("STH I 0 | OUT Lamp"), {}, "Lamp EQU O 32");
    const trace = recordTrace(plc, ["I 0", "lamp", "R 1", { ...R(1), name: '=Level, "m"', scale: 0.5 }]);
    plc.advance(50);
    plc.write("I 0", true);
    plc.write("R 1", 5);
    plc.advance(50);
    trace.stop();
    plc.write("I 0", false);
    plc.advance(50);
    return trace;
  }

  it("writes each change as CSV", () => {
    expect(writeTraceCsv(record())).toBe(
      `time_ms,I 0,Lamp,R 1,"'=Level, ""m"""\n0,0,0,0,0\n50,1,0,5,2.5\n60,1,1,5,2.5\n`,
    );
  });

  it("writes a value change dump", () => {
    expect(writeTraceVcd(record()).split("\n")).toEqual([
      ...["$timescale 1 us $end", "$scope module pcd $end", "$var wire 1 ! I_0 $end", '$var wire 1 " Lamp $end'],
      ...["$var integer 32 # R_1 $end", "$var real 64 $ _Level___m_ $end", "$upscope $end", "$enddefinitions $end"],
      ...["#0", "0!", '0"', "b0 #", "r0 $", "#50000", "1!", "b101 #", "r2.5 $", "#60000", '1"', "#100000", ""],
    ]);
  });

  it("refuses to grow past its limit", () => {
    const plc = start(cob("INC R 0"));
    const trace = recordTrace(plc, ["R 0"], { maxSamples: 5 });
    expect(thrown(() => plc.advance(1000))).toMatchObject({ code: "vm/trace-too-long" });
    expect(trace.samples.map(({ values }) => values[0])).toEqual([0, 1, 2, 3, 4]);
  });
});

describe("coverage", () => {
  const program = buildText("Alarm EQU PB 1\nCOB 0\n0\nSTH I 0\nCPB H Alarm\nECOB\nPB Alarm\nSET O 32\nEPB\n");

  it("writes lines, branches and blocks as lcov", () => {
    const coverage = createCoverage(program);
    const plc = new VirtualPcd(program);
    coverage.record(plc);
    plc.scan(100);
    expect(writeLcov(coverage).split("\n")).toEqual([
      ...["TN:", "SF:main.src", "FN:2,COB 0", "FN:7,Alarm", "FNDA:100,COB 0", "FNDA:0,Alarm", "FNF:2", "FNH:1"],
      ...["BRDA:5,0,0,0", "BRDA:5,0,1,100", "BRDA:8,1,0,-", "BRDA:8,1,1,-", "BRF:4", "BRH:1"],
      ...["DA:4,100", "DA:5,100", "DA:6,100", "DA:8,0", "DA:9,0", "LF:5", "LH:3", "end_of_record", ""],
    ]);
  });

  it("adds up several PCDs", () => {
    const coverage = createCoverage(program);
    for (const level of [true, false]) {
      const plc = new VirtualPcd(program);
      plc.write("I 0", level);
      const stop = coverage.record(plc);
      plc.scan(2);
      stop();
      plc.scan();
    }
    expect(coverage.files()[0].branches).toEqual([
      { line: 5, taken: 2, skipped: 2 },
      { line: 8, taken: 2, skipped: 0 },
    ]);
  });
});
