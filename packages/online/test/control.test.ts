import { buildSources } from "@pcd-sdk/build";
import { I, O } from "@pcd-sdk/core";
import { createFupla, defineFBox, writeFupla } from "@pcd-sdk/fupla";
import {
  controlStation,
  createRemoteDebugger,
  forEachDevice,
  readAdjustParameters,
  readDiagnosis,
  writeAdjustParameters,
  writeDiagnosis,
} from "@pcd-sdk/online";
import { describe, expect, it } from "vitest";
import { build, cob, commandsOf, failure, openOtherPcd, openPcd } from "./support.ts";

const COUNTS_STARTS = build(`XOB 16 | INC R 1 | EXOB | ${cob("STH F 0 | HALT H")}`);

describe("control", () => {
  it("stops, runs and restarts", async () => {
    const { plc, client } = await openPcd(COUNTS_STARTS);
    plc.scan();
    expect(await controlStation(client, "stop")).toBe("stop");
    expect(await controlStation(client, "run")).toBe("run");
    for (const [command, starts] of [
      ["restart-warm", 1],
      ["restart-cold", 2],
    ] as const) {
      expect(await controlStation(client, command)).toBe("run");
      plc.scan();
      expect(plc.read("R 1")).toBe(starts);
    }
  });

  it("sets the clock to local time", async () => {
    const { plc, client } = await openPcd(COUNTS_STARTS);
    const before = Date.now() - 1000;
    await controlStation(client, "set-clock");
    expect(new Date(plc.clock).getTime()).toBeGreaterThanOrEqual(before);
    expect(new Date(plc.clock).getTime()).toBeLessThanOrEqual(Date.now());
  });

  it("tells that a PCD is halted, and why in the diagnostic file", async () => {
    const { plc, client } = await openPcd(COUNTS_STARTS);
    plc.scan();
    plc.write("F 0", true);
    plc.scan();
    expect(await failure(controlStation(client, "run"))).toMatchObject({ code: "online/wrong-status" });
    expect(writeDiagnosis(await readDiagnosis(client))).toMatch(
      /status: halt[\s\S]*\[History\]\n2024-.*HALT INSTRUCTION/,
    );
  });

  it("notes what a station will not tell", async () => {
    const { client } = await openOtherPcd();
    expect(writeDiagnosis(await readDiagnosis(client))).toMatch(/D3M55[\s\S]*\[History\]\nNot available/);
  });

  it("goes on to the next device after a failure", async () => {
    const { url, wire } = await openPcd(COUNTS_STARTS);
    const devices = [{ name: "Spare" }, { name: "Boiler", station: 10, online: { url, timeoutMs: 10_000 } }];
    expect(await forEachDevice(devices, (client) => controlStation(client, "check"))).toMatchObject([
      { device: "Spare", ok: false, error: { code: "online/no-connection" } },
      { device: "Boiler", ok: true, result: "run" },
    ]);
    expect(commandsOf(wire.requests)).toEqual(["readStatus"]);
  });
});

it("reads and writes the adjust parameters of a named FBox", async () => {
  const gate = defineFBox({
    ...{ macro: "_GATE", family: "user", title: "Gate", behaviour: "Passes the input while the limit is above 10." },
    inputs: { in: "In_B" },
    outputs: { q: "Q_B" },
    statics: { Rs: "R" },
    adjust: { limit: { name: "Rs", index: 0, default: 5, summary: "The limit." } },
    generate: ({ inputs, outputs, online }) =>
      `CMP ${online.limit}, K 10 \n ACC P \n ANH ${inputs.in} \n OUT ${outputs.q}`,
  });
  const page = createFupla("a.fup")
    .block("Main", "COB")
    .page("One", (p) => p.write(O(32), p.add(gate, { in: I(0) }, { name: "Door" }).q));
  const result = buildSources({ "a.fup": writeFupla(page.build()) }, { fboxes: [gate] });
  if (!result.ok) throw new Error(JSON.stringify(result.diagnostics));
  const { plc, client } = await openPcd(result.program);
  const error = await failure(writeAdjustParameters(client, result.program, { "Door.Limit": 99, "Door.Limt": 1 }));
  expect([error.code, plc.read("A.Door.Limit")]).toEqual(["core/unknown-symbol", 5]);
  await writeAdjustParameters(client, result.program, { "door.limit": 20 });
  plc.write("I 0", true);
  plc.scan();
  expect(plc.read("O 32")).toBe(true);
  expect(await readAdjustParameters(client, result.program)).toMatchObject([
    { name: "Door.Limit", value: 20, offlineValue: 5 },
  ]);
});

describe("the debugger over S-Bus", () => {
  const PROGRAM = build(`${cob("INC R 0 | CPB 1 | ADD R 0 | K 1 | R 2")} | PB 1 | INC R 1 | EPB`);

  it("stops at a breakpoint and steps, once for a repeated telegram", async () => {
    const { plc, client, wire } = await openPcd(PROGRAM);
    const remote = createRemoteDebugger(client);
    plc.stop();
    const { id } = await remote.addBreakpoint({ file: "main.src", line: 3 });
    wire.pass = (answer) => {
      answer();
      plc.advance(10);
      return answer();
    };
    expect(await remote.resume()).toMatchObject({
      status: "stop",
      instruction: "INC R 0",
      breakpoints: [{ id, hits: 1 }],
    });
    expect((await remote.step()).location?.line).toBe(4);
    expect((await remote.stepOver()).instruction).toBe("ADD R 0, K 1, R 2");
    expect(plc.readRange("R 0", 3)).toEqual([1, 1, 0]);
    expect((await remote.setRegisters({ index: 7 })).registers.index).toBe(7);
    await remote.removeBreakpoint(id);
    expect(plc.debugger.breakpoints).toEqual([]);
  });

  it("edits an instruction in Stop where it fits", async () => {
    const { plc, client } = await openPcd(PROGRAM);
    const remote = createRemoteDebugger(client);
    const line = PROGRAM.sourceMap?.line.indexOf(5) ?? -1;
    const refusal = async (at: number, text: string) => (await failure(remote.editInstruction(at, text))).code;
    expect(await refusal(line, "INC R 9")).toBe("online/cannot-edit");
    plc.stop();
    for (const [at, text] of [
      [line + 1, "NOP"],
      [line - 1, "ADD R 0, K 1, R 2"],
      [line + 3, "NOP"],
      [line, "FOO"],
      [line, ""],
    ] as const) {
      expect(await refusal(at, text)).toBe("online/cannot-edit");
    }
    expect(await remote.editInstruction(line, "INC R 9")).toEqual({ before: "ADD R 0, K 1, R 2", after: "INC R 9" });
    await remote.editInstruction(line, "ADD R 0, K 40, R 2");
    plc.run();
    plc.scan();
    expect([plc.read("R 2"), plc.read("R 9")]).toEqual([41, 0]);
  });
});
