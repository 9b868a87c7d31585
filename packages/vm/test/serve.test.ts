import { createSocket } from "node:dgram";
import { once } from "node:events";
import { BLOCK_TYPES, connect, encodeRequest, FRAMINGS } from "@pcd-sdk/sbus";
import { runInRealTime, type ServeOptions, serve, VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createRandom } from "./random-program.ts";
import { build, cob, start, thrown, xob } from "./support.ts";

const DATA = 'DB 4000 [3] 1, -2, 3\nDB 5 [1] 9\nTEXT 4001 "Pump 1"\nDBX 20\n@1: 1, 2, 3, 4, 5\nEDBX';
const SOURCE = cob("STH F 0 | OUT O 32 | INC R 1 | DSP K 7") + xob(16, "INC R 2 | SYSWR 2001, 44") + xob(18, "INC R 3");
const REFUSED = { code: "sbus/refused" };

/** Time stands still unless a speed is given, so that the tests can scan. */
async function served(plc: VirtualPcd = start(SOURCE, {}, DATA), options: ServeOptions = { speed: 0 }) {
  const server = await serve(plc, "udp://127.0.0.1:0?station=10", options);
  const client = await connect(server.url, { timeoutMs: 10_000 });
  onTestFinished(async () => {
    await client.close();
    await server.close();
  });
  return { plc, server, client };
}

describe("serve", () => {
  it("runs the program by itself", async () => {
    const { client } = await served(undefined, {});
    await client.write("F 0", true);
    await expect.poll(() => client.read("O 32"), { timeout: 60_000 }).toBe(true);
  });

  it("reads and writes media, texts, DBs and the clock", async () => {
    const { plc, client } = await served();
    plc.write("I 9", true);
    await client.writeRange("R 100", [-1, 2 ** 31 - 1]);
    await client.writeMany([
      ["O 40", true],
      ["T 1", 5],
      ["C 40", 6],
    ]);
    await client.writeDataBlock(4000, 1, [8]);
    await client.writeText(4001, 5, "2");
    await client.writeClock("2031-05-06T07:08:09");
    expect([plc.readRange("R 100", 2), plc.read("O 40"), plc.read("T 1"), plc.read("C 40")]).toEqual([
      [-1, 2 ** 31 - 1],
      true,
      5,
      6,
    ]);
    expect(await client.readMany(["I 8", "I 9", "R 100", "C 40"])).toEqual([false, true, -1, 6]);
    expect([await client.readDataBlock(4000, 0, 3), await client.readText(4001, 0, 6)]).toEqual([[1, 8, 3], "Pump 2"]);
    expect(await client.readClock()).toEqual({ time: "2031-05-06T07:08:09", week: 19, weekday: 2 });
    await client.clear("all");
    expect(["I 9", "O 40", "R 100", "T 1", "C 40"].map((reference) => Number(plc.read(reference)))).toEqual([
      1, 0, 0, 0, 6,
    ]);
  });

  it("refuses what does not exist or cannot be written", async () => {
    const inFlash = { ...build(SOURCE, DATA), device: { name: "Plant", cpu: "PCD3.M5560" } };
    const { plc, client } = await served(new VirtualPcd(inFlash));
    await expect(client.readDataBlock(4001, 0, 1)).rejects.toMatchObject(REFUSED);
    await expect(client.writeDataBlock(4000, 2, [7, 7])).rejects.toMatchObject(REFUSED);
    await expect(client.writeDataBlock(5, 0, [7])).rejects.toMatchObject(REFUSED);
    await expect(client.send({ command: "writeBytes", address: 0, bytes: Uint8Array.of(1) })).rejects.toMatchObject(
      REFUSED,
    );
    await expect(client.send({ command: "stop", cpu: 1 })).rejects.toMatchObject(REFUSED);
    expect([plc.readDataBlock(4000), plc.status]).toEqual([[1, -2, 3], "run"]);
  });

  it("stops, runs, restarts and triggers XOBs", async () => {
    const { plc, client } = await served();
    await client.triggerXob(18);
    plc.scan();
    await client.stop();
    expect([await client.readStatus(), plc.read("R 3")]).toEqual(["stop", 1]);
    await client.restart("cold");
    expect(plc.status).toBe("stop");
    await client.run();
    plc.scan();
    plc.debugger.addBreakpoint({ reference: "R 99", value: 1 });
    expect([await client.readStatus(), plc.read("R 2")]).toEqual(["conditional-run", 2]);
  });

  it("tells what it is and what it runs", async () => {
    const { plc, client } = await served();
    plc.scan();
    expect([await client.isVirtual(), await client.send({ command: "readStationNumber" }), plc.station]).toEqual([
      true,
      10,
      10,
    ]);
    expect(await client.readProgramInfo()).toHaveProperty("ProgramCRC");
    expect(await client.send({ command: "readSystemInfo", number: 6 })).toContain("V".charCodeAt(0));
    expect(await client.send({ command: "readDisplay" })).toBe(7);
    expect(await client.send({ command: "readEeprom", address: 0, count: 2 })).toEqual([0, 44]);
    expect([...(await client.send({ command: "readExtendedDataBlock", dbx: 20, offset: 1, count: 1 }))]).toEqual([
      5, 0, 0, 0,
    ]);
    const size = (blockType: number, block: number) => client.send({ command: "readBlockSize", blockType, block });
    const { XOB, DB, TEXT, PB } = BLOCK_TYPES;
    expect(await Promise.all([size(XOB, 18), size(DB, 4000), size(TEXT, 4001), size(PB, 1)])).toEqual([3, 3, 6, 0]);
  });

  it("shows the processor at a breakpoint, and takes a changed instruction there", async () => {
    const { plc, client } = await served(start(`${cob("SEI K 5 | CPB 3")} PB 3 | CMP K 1, K 2 | INC R 1 | EPB`));
    const line = (await client.send({ command: "readBlockAddress", blockType: BLOCK_TYPES.PB, block: 3 })) + 3;
    const decrement = { command: "writeUserMemory", line, values: [0x06020001] } as const;
    await expect(client.send(decrement)).rejects.toMatchObject(REFUSED);
    plc.debugger.addBreakpoint({ programLine: line });
    plc.scan();
    expect(await client.send({ command: "readInstructionPointer" })).toBe(line);
    expect(await client.send({ command: "readCurrentBlock" })).toEqual({ blockType: BLOCK_TYPES.PB, block: 3 });
    expect(await client.send({ command: "readIndexRegister" })).toBe(5);
    expect(await client.send({ command: "readStatusFlags" })).toEqual({
      accu: true,
      error: false,
      negative: true,
      zero: false,
    });
    expect(await client.send({ command: "readProgramLines", line, count: 1 })).toEqual([0x05c20001]);
    await client.send(decrement);
    plc.debugger.step();
    expect([await client.send({ command: "readUserMemory", line, count: 1 }), plc.read("R 1")]).toEqual([
      [0x06020001],
      -1,
    ]);
  });

  it("gives the history and the reason for a halt", async () => {
    const { plc, client } = await served(start(cob("DIV K 1, K 0, R 0, R 1 | HALT")));
    plc.scan();
    expect((await client.readHistory()).map(({ text }) => text)).toEqual(["ERROR FLAG", "HALT INSTRUCTION"]);
    expect(await client.send({ command: "readHaltReason" })).toMatchObject({
      text: "HALT INSTRUCTION",
      time: "2024-02-14T09:35:10",
    });
    await expect(client.run()).rejects.toMatchObject(REFUSED);
  });

  it("changes nothing when read-only", async () => {
    const { plc, client } = await served(undefined, { speed: 0, readOnly: true });
    const before = plc.saveState();
    await expect(client.write("R 0", 1)).rejects.toMatchObject(REFUSED);
    await expect(client.stop()).rejects.toMatchObject(REFUSED);
    expect([await client.read("R 0"), plc.saveState()]).toEqual([0, before]);
  });

  it("is neither stopped nor changed by truncated, oversized, mis-addressed or random datagrams", async () => {
    const { plc, server, client } = await served();
    const before = plc.saveState();
    const body = encodeRequest({ command: "writeMedia", type: "R", address: 7, values: [1, 2] });
    const frame = (station: number, content: Uint8Array) =>
      FRAMINGS.ether.encodeRequest({ station, body: content, sequence: 1 });
    const good = frame(10, body);
    const random = createRandom(1);
    const datagrams = [
      ...Array.from(good, (_, at) => good.subarray(0, at)),
      ...Array.from(good, (byte, at) => Uint8Array.from(good).with(at, byte ^ 0x10)),
      ...Array.from(body, (_, at) => frame(10, body.subarray(0, at))),
      frame(10, Uint8Array.of(...body, 0)),
      frame(11, body),
      Uint8Array.of(...good, 0),
      Buffer.concat([good], 9000),
      ...Array.from({ length: 50 }, () => Uint8Array.from({ length: random.below(300) }, () => random.below(256))),
    ];
    const socket = createSocket("udp4");
    onTestFinished(() => void socket.close());
    socket.connect(Number(new URL(server.url).port), "127.0.0.1");
    await once(socket, "connect");
    for (const datagram of datagrams) {
      await new Promise((resolve) => socket.send(datagram, resolve));
      expect(await client.readStatus()).toBe("run");
    }
    expect(plc.saveState()).toEqual(before);
    socket.send(good);
    await expect.poll(() => plc.read("R 8"), { timeout: 60_000 }).toBe(2);
  });
});

describe("real time", () => {
  function fakeClock() {
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "performance"] });
    onTestFinished(() => void vi.useRealTimers());
  }

  it("follows the host's clock at the given speed until it is stopped", () => {
    fakeClock();
    const plc = start(cob("INC R 0"));
    const runner = runInRealTime(plc);
    vi.advanceTimersByTime(1000);
    runner.speed = 60;
    vi.advanceTimersByTime(100);
    runner.stop();
    vi.advanceTimersByTime(1000);
    expect([plc.timeMs, plc.read("R 0")]).toEqual([7000, 700]);
    expect(thrown(() => runInRealTime(plc, { speed: -1 }))).toMatchObject({ code: "core/invalid-argument" });
  });

  it("stops the PCD and reports it when a hook throws", () => {
    fakeClock();
    const plc = start(cob("NOP"));
    plc.onCycle(() => plc.read("Missing"));
    const onError = vi.fn();
    runInRealTime(plc, { onError });
    vi.advanceTimersByTime(100);
    expect([plc.status, onError.mock.calls]).toMatchObject(["stop", [[{ code: "core/unknown-symbol" }]]]);
  });

  it("leaves no timer behind when the port cannot be opened", async () => {
    fakeClock();
    await expect(serve(start(cob("NOP")), "pigeon://127.0.0.1")).rejects.toMatchObject({ name: "PcdError" });
    expect(vi.getTimerCount()).toBe(0);
  });
});
