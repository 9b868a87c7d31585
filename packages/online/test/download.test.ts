import { createProgramInfo, digestPassword } from "@pcd-sdk/isa";
import {
  comparePrograms,
  downloadProgram,
  eraseFlash,
  lockStation,
  readDownloadPackage,
  readFlashState,
  restoreFromFlash,
  saveToFlash,
  unlockStation,
  uploadConfiguration,
  uploadProgram,
  writeDownloadPackage,
} from "@pcd-sdk/online";
import { connect } from "@pcd-sdk/sbus";
import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { build, cob, commandsOf, failure, findings, openOtherPcd, openPcd } from "./support.ts";

/** Code, DB, text, first-time data and configuration all carry the number. */
const version = (n: number) =>
  build(`Start EQU R 1 := ${n} | DB 4000 [2] ${n}, ${n} | TEXT 1 "v${n}" | ${cob(`LD R 0 | ${n}`)}`, {
    name: `Device${n}`,
    cpu: "PCD3.M5540",
  });
const [OLD, NEW] = [version(1), version(2)];

function observe(plc: VirtualPcd) {
  plc.write("R 0", 0);
  plc.scan();
  return [
    plc.status,
    plc.read("R 0"),
    plc.read("R 1"),
    plc.readDataBlock(4000),
    plc.readText(1),
    plc.program.device?.name,
  ];
}
const running = (n: number) => ["run", n, n, [n, n], `v${n}`, `Device${n}`];

describe("a download", () => {
  it("loads everything, reads it back and reports progress", async () => {
    const { plc, client } = await openPcd(OLD);
    const phases = new Set<string>();
    await downloadProgram(client, NEW, { run: true, onProgress: ({ phase }) => phases.add(phase) });
    expect(observe(plc)).toEqual(running(2));
    expect([...phases]).toEqual(["download", "verify"]);
    expect((await uploadProgram(client)).symbols).toEqual(NEW.symbols);
    expect(await uploadConfiguration(client)).toEqual({ name: "Device2", cpu: "PCD3.M5540" });
  });

  it("ends in Stop, and can keep the values that have first-time data", async () => {
    const { plc, client } = await openPcd(OLD);
    await downloadProgram(client, NEW, { firstTimeData: false });
    expect([plc.status, plc.read("Start")]).toEqual(["stop", 1]);
  });

  it.each(["request", "answer"])("runs the old or the new program when cut at each %s in turn", async (lost) => {
    const { plc, client, wire, url } = await openPcd(OLD);
    await downloadProgram(client, NEW, { run: true });
    const telegrams = wire.requests.length;
    const versions: number[] = [];
    for (let cut = 0; cut < telegrams; cut++) {
      plc.load(OLD);
      plc.run();
      const doomed = await connect(url, { station: 10, timeoutMs: 60_000 });
      let heard = 0;
      wire.pass = (answer) => {
        if (heard++ < cut) return answer();
        if (lost === "answer") answer();
        void doomed.close();
        return undefined;
      };
      await failure(downloadProgram(doomed, NEW, { run: true }));
      const state = observe(plc);
      expect([running(1), running(2)]).toContainEqual(state);
      versions.push(Number(state[1]));
    }
    expect(versions.join("")).toMatch(/^1{3,}2+$/);
    wire.pass = (answer) => answer();
    await downloadProgram(client, OLD, { run: true });
    expect(observe(plc)).toEqual(running(1));
  });

  it("loads once when every telegram arrives twice", async () => {
    const { plc, client, wire } = await openPcd(OLD);
    wire.pass = (answer) => {
      answer();
      plc.write("Start", 77);
      return answer();
    };
    await downloadProgram(client, NEW, { verify: false });
    expect([plc.read("Start"), plc.readText(1)]).toEqual([77, "v2"]);
  });

  it("says that nothing has changed when the station falls silent", async () => {
    const { plc, client, wire } = await openPcd(OLD, { timeoutMs: 500, retries: 0 });
    wire.pass = (answer) => (wire.requests.length < 3 ? answer() : undefined);
    expect(await failure(downloadProgram(client, NEW))).toMatchObject({ code: "online/broken-transfer" });
    expect(observe(plc)).toEqual(running(1));
  });

  it("can be aborted", async () => {
    const { plc, client } = await openPcd(OLD);
    const abort = new AbortController();
    const options = { signal: abort.signal, onProgress: () => abort.abort() };
    expect(await failure(downloadProgram(client, NEW, options))).toMatchObject({ code: "core/aborted" });
    expect(observe(plc)).toEqual(running(1));
  });

  it("notices that the PCD holds something else afterwards", async () => {
    const { plc, client, wire } = await openPcd(OLD);
    wire.pass = (answer) => {
      if (plc.status === "stop") plc.load(OLD);
      return answer();
    };
    expect(await failure(downloadProgram(client, NEW))).toMatchObject({ code: "online/verify-failed" });
  });

  it("sends a real PCD one read and nothing else, even with the option experimental", async () => {
    const { client, wire } = await openOtherPcd({}, { experimental: true });
    const error = await failure(downloadProgram(client, NEW, { run: true }));
    expect(error).toMatchObject({ code: "online/not-virtual", message: expect.stringContaining("pcd export") });
    expect(commandsOf(wire.requests)).toEqual(["readFirmware"]);
  });

  it("refuses a misspelt option before sending anything", async () => {
    const { client, wire } = await openPcd(OLD);
    const error = await failure(downloadProgram(client, NEW, { firstTimeDate: false } as never));
    expect([error.code, wire.requests]).toEqual(["core/invalid-argument", []]);
  });
});

it("compares the program information, but not the build date in it", () => {
  const withInfo = (fields) => ({ ...OLD, extendedDataBlocks: [createProgramInfo(OLD, fields)] });
  expect(comparePrograms(withInfo({}), withInfo({ BuildDateTime: "2024/02/14 09:35:10" }))).toEqual([]);
  expect(comparePrograms(withInfo({}), withInfo({ ProgramVersion: "2" }))).toMatchObject([{ number: 6 }]);
});

it("compares each part of two programs, but not their names", () => {
  expect(comparePrograms(OLD, { ...OLD, symbols: [], name: "other" })).toEqual([]);
  const parts = comparePrograms(OLD, NEW).map(({ part }) => part);
  expect(parts).toEqual(["code", "text", "data-block", "extended-data-block", "first-time-data", "configuration"]);
});

describe("a download package", () => {
  const content = { program: NEW, url: "udp://127.0.0.1?station=3", run: true, comment: "Kessel\nü" };
  const bytes = writeDownloadPackage(content);

  it("keeps the program, the connection and the settings", () => {
    expect(readDownloadPackage(bytes, "a.pcdpkg")).toMatchObject({ ok: true, downloadPackage: content });
  });

  it("is refused when cut short, damaged or newer", () => {
    for (const broken of [bytes.subarray(0, -1), bytes.with(40, 0), new Uint8Array()]) {
      expect(findings(readDownloadPackage(broken, "a.pcdpkg"))).toEqual(["online/invalid-package 1:1"]);
    }
    expect(findings(readDownloadPackage(bytes.with(7, 0x32), "a.pcdpkg"))).toEqual(["online/newer-format 1:1"]);
  });
});

describe("flash", () => {
  it("brings back the program and its DBs after a loss of RAM", async () => {
    const { plc, client } = await openPcd(OLD);
    plc.writeDataBlock(4000, 0, [8, 9]);
    await saveToFlash(client);
    await downloadProgram(client, NEW);
    plc.write("R 50", 5);
    plc.loseRam();
    expect(observe(plc)).toEqual(["run", 1, 1, [8, 9], "v1", "Device1"]);
    expect(plc.read("R 50")).toBe(0);
    expect(await readFlashState(client)).toEqual({ program: OLD.name, restoredAfterRamLoss: true });
  });

  it("is copied from on request, and without it a loss of RAM halts the PCD", async () => {
    const { plc, client } = await openPcd(OLD);
    await downloadProgram(client, NEW, { saveToFlash: true });
    plc.load(OLD);
    await restoreFromFlash(client);
    expect([plc.status, plc.readText(1)]).toEqual(["stop", "v2"]);
    await eraseFlash(client);
    expect(await failure(restoreFromFlash(client))).toMatchObject({ code: "vm/flash-empty" });
    plc.loseRam();
    expect([plc.status, plc.haltReason]).toEqual(["halt", "No program"]);
  });

  it("answers TEST 400, SYSWR and SYSRD, and is part of a saved state", () => {
    const copy = "CPB H 1 | STH F 2 | CPB H 2 | SYSRD K 3000 | R 5";
    const blocks = "PB 1 | SYSWR K 3000 | K 4000 | EPB | PB 2 | SYSWR K 3001 | K 4000 | EPB";
    const program = build(`DB 4000 [1] 3 | ${cob(`TEST 400 | OUT O 0 | STH F 1 | ${copy}`)} | ${blocks}`);
    const plc = new VirtualPcd(program);
    plc.writeRange("F 1", [true, false]);
    plc.scan();
    plc.writeDataBlock(4000, 0, [4]);
    plc.writeRange("F 1", [false, true]);
    plc.scan();
    expect([plc.readDataBlock(4000), plc.read("R 5"), plc.read("O 0")]).toEqual([[3], 32, true]);
    plc.flash.save();
    const twin = new VirtualPcd(program);
    twin.restoreState(plc.saveState());
    twin.loseRam();
    twin.scan();
    expect([twin.status, twin.read("O 0")]).toEqual(["run", false]);
  });
});

describe("a password", () => {
  const password = { digest: digestPassword("Safe", "open sesame"), timeoutMinutes: 1 };
  const SAFE = { ...OLD, device: { name: "Safe", cpu: "PCD3.M5540", password } };

  it("leaves only the data open until it is given, and again after the idle time", async () => {
    const { plc, client } = await openPcd(SAFE);
    expect(await client.read("Start")).toBe(1);
    expect(await failure(downloadProgram(client, NEW))).toMatchObject({ code: "online/locked" });
    expect(await failure(unlockStation(client, "guess"))).toMatchObject({ code: "online/wrong-password" });
    expect(await unlockStation(client, "open sesame")).toBe(true);
    for (let use = 0; use < 2; use++) {
      plc.advance(59_000);
      expect((await uploadConfiguration(client))?.name).toBe("Safe");
    }
    plc.advance(61_000);
    expect(await failure(uploadProgram(client))).toMatchObject({ code: "online/locked" });
  });

  it("does not lock out the download that sets it", async () => {
    const { client } = await openPcd(OLD);
    expect(await unlockStation(client, "any")).toBe(false);
    await downloadProgram(client, SAFE);
    await lockStation(client);
    expect(await failure(client.run())).toMatchObject({ code: "sbus/refused", details: { nak: 2 } });
  });
});
