import { join } from "node:path";
import { createClock, createMemoryBackend, openServer } from "@pcd-sdk/sbus";
import { expect, onTestFinished, test } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { runPcd, startPcd } from "./run-pcd.ts";

async function serveMemory() {
  let clock = createClock("2003-02-14T10:06:58");
  const backend = {
    ...createMemoryBackend(),
    programInfo: () => ({ ProjectName: "Hall", ProgramID: "AB12" }),
    readClock: () => clock,
    writeClock(request) {
      clock = request.clock;
      return true;
    },
  };
  const server = await openServer("udp://127.0.0.1:0?station=10", backend);
  onTestFinished(() => server.close());
  const pcd = (command, ...args) => runPcd(command, server.url, ...args, "--timeout", "30s");
  return { url: server.url, media: backend.media, pcd };
}

test("write and read take addresses, ranges and formats", async () => {
  const { pcd, media } = await serveMemory();
  expect((await pcd("write", "R0..2=1,-2,0x1F", "f 7=on", "O3-4=1")).status).toBe(0);
  expect([...media.R.subarray(0, 4)]).toEqual([1, -2, 31, 0]);
  expect((await pcd("read", "r1..2", "F7", "O 4")).stdout).toBe("R 1 = -2\nR 2 = 31\nF 7 = true\nO 4 = true\n");
  await pcd("write", "R5=0.1", "--format", "ffp");
  expect(media.R[5]).toBe(0xcccccd3d | 0);
  expect((await pcd("read", "R5", "--format", "ffp")).stdout).toBe("R 5 = 0.1\n");
});

test("symbols come from a file, and the program can be pinned", async () => {
  const { pcd, media } = await serveMemory();
  const symbols = [
    "--symbols",
    join(temporaryFolder({ "Hall.sy5": "Light EQU O 32\nTable EQU R 10 [2]\n" }), "Hall.sy5"),
  ];
  media.R[11] = 5;
  await pcd("write", "light=true", ...symbols);
  expect(
    JSON.parse((await pcd("read", "Light", "Table", ...symbols, "--program-id", "AB12", "--json")).stdout).values,
  ).toEqual([
    { name: "Light", address: "O 32", value: true },
    { name: "Table[0]", address: "R 10", value: 0 },
    { name: "Table[1]", address: "R 11", value: 5 },
  ]);
  expect(await pcd("read", "R0", "--program-id", "FF")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("sbus/program-changed"),
  });
});

test.each([
  ["R2=21,5", "cli/invalid-argument"],
  ["R2=1.5", "core/invalid-value"],
  ["R2=", "cli/invalid-argument"],
  ["F2=2", "core/invalid-value"],
  ["R2", "cli/invalid-argument"],
  ["R5..2=1", "core/invalid-address"],
  ["R5..99999999999=1", "core/invalid-address"],
  ["I2=1", "sbus/read-only"],
  ["Light=1", "core/unknown-symbol"],
])("write %s changes nothing", async (assignment, code) => {
  const { pcd, media } = await serveMemory();
  expect((await pcd("write", "R1=1", assignment)).stderr).toContain(`error ${code}:`);
  expect(media.R.some(Boolean)).toBe(false);
});

test("info, clock and scan", async () => {
  const { pcd, url } = await serveMemory();
  expect((await pcd("info")).stdout).toMatch(/Station +10\nStatus +run\n.*ProjectName +Hall\n/s);
  expect((await pcd("clock")).stdout).toBe("2003-02-14T10:06:58 (week 7, day 5)\n");
  expect(JSON.parse((await pcd("clock", "--set", "2024-12-30 08:00:00", "--json")).stdout)).toMatchObject({
    time: "2024-12-30T08:00:00",
    week: 1,
  });
  expect((await runPcd("scan", "127.0.0.1", "--port", new URL(url).port, "--timeout", "300")).stdout).toContain(url);
});

test("decode reads what --trace prints", async () => {
  const { pcd } = await serveMemory();
  const file = join(temporaryFolder({ "trace.hex": (await pcd("write", "R7=3", "--trace")).stderr }), "trace.hex");
  expect((await runPcd("decode", file)).stdout).toBe("1  station 10: write R 7 = 3 -> ACK\n");
  expect(JSON.parse((await runPcd("decode", file, "--json")).stdout).exchanges).toMatchObject([
    { telegram: { body: "0e05000700000003" }, result: true },
  ]);
});

test("gateway forwards until it is stopped", async () => {
  const { url, media } = await serveMemory();
  media.R[1] = 42;
  const gateway = startPcd(["gateway", "tcp://127.0.0.1:0", `5-15=${url}`, "--timeout", "30s"]);
  const [front] = await gateway.waitFor(/tcp:\S+/);
  expect((await runPcd("read", front, "R1", "--station", "10", "--timeout", "30s")).stdout).toBe("R 1 = 42\n");
  expect((await gateway.stop()).status).toBe(0);
  expect((await runPcd("gateway", "tcp://127.0.0.1:0", url)).stderr).toContain("10-19=URL");
});
