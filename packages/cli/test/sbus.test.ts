import { join } from "node:path";
import { buildSources } from "@pcd-sdk/build";
import { encodeString } from "@pcd-sdk/core";
import { writeProgram } from "@pcd-sdk/isa";
import { createClock, createMemoryBackend, openServer } from "@pcd-sdk/sbus";
import { describe, expect, onTestFinished, test } from "vitest";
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

test("a range may repeat its letter, and hex may be written as in IL", async () => {
  const { pcd, media } = await serveMemory();
  await pcd("write", "R1..r2=0FFH,10h");
  expect([...media.R.subarray(0, 4)]).toEqual([0, 255, 16, 0]);
  expect((await pcd("read", "R1..F2")).stderr).toContain("core/unknown-symbol");
});

describe("a float register that the linker has placed", () => {
  const FFP_21_5 = 0xac000045 | 0;
  async function setUp() {
    const folder = temporaryFolder({ "tank.sy5": "Level PEQU R FLOAT\n", "main.src": "COB 0\n0\nECOB\n" });
    await runPcd("build", folder);
    const symbols = (...names: string[]) => names.flatMap((name) => ["--symbols", join(folder, name)]);
    return { ...(await serveMemory()), symbols };
  }

  test.each([[["build/Program.map", "tank.sy5"]], [["tank.sy5", "build/Program.map"]], [["build/Program.pcdimg"]]])(
    "has its address and format from %j",
    async (files) => {
      const { pcd, media, symbols } = await setUp();
      expect(await pcd("write", "Level=21.5", ...symbols(...files))).toMatchObject({ status: 0, stderr: "" });
      expect(media.R[2000]).toBe(FFP_21_5);
    },
  );

  test.each([
    [
      ["read", "Level"],
      ["read", "Level", "--format", "ffp"],
    ],
    [
      ["write", "Level=22"],
      ["write", "R2000=22"],
    ],
    [
      ["watch", "Level", "--once"],
      ["watch", "Level:float", "--once"],
    ],
  ])("gets a warning from %j with the map alone", async (doubtful, clear) => {
    const { pcd, symbols } = await setUp();
    const map = symbols("build/Program.map");
    expect((await pcd(...doubtful, ...map)).stderr).toMatch(
      /Program\.map:1:1: warning symbols\/format-unknown: .*Level/,
    );
    expect(await pcd(...clear, ...map)).toMatchObject({ status: 0, stderr: "" });
  });
});

test("names in another code page are read with --encoding", async () => {
  const { pcd, media } = await serveMemory();
  media.R[3] = 9;
  const file = join(temporaryFolder({ "a.sy5": encodeString("Насос EQU R 3\n", 1251) }), "a.sy5");
  expect((await pcd("read", "Насос", "--symbols", file, "--encoding", "1251")).stdout).toBe("Насос = 9\n");
});

test("nothing is written while two symbol files disagree", async () => {
  const { pcd, media } = await serveMemory();
  const folder = temporaryFolder({ "old.sy5": "Pump PEQU F 1\n", "new.sy5": "Pump PEQU F 2\n" });
  const symbols = ["old.sy5", "new.sy5"].flatMap((name) => ["--symbols", join(folder, name)]);
  expect((await pcd("write", "Pump=1", ...symbols)).stderr).toContain("new.sy5:1:1: error symbols/merge-conflict");
  expect(media.F.some(Boolean)).toBe(false);
});

test("read, write and watch take bits, halves, DB elements and texts alike", async () => {
  const text = Buffer.from("a,b   ");
  const backend = {
    ...createMemoryBackend(),
    readDataBlock: ({ element, count }) => Array.from({ length: count }, (_, i) => 100 + element + i),
    readText: ({ position, count }) => text.subarray(position, position + count),
    writeText: ({ position, bytes }) => Buffer.from(bytes).copy(text, position) > 0,
  };
  const server = await openServer("udp://127.0.0.1:0?station=10", backend);
  onTestFinished(() => server.close());
  const pcd = (command, ...args) => runPcd(command, server.url, ...args, "--timeout", "30s");
  await pcd("write", "R5.0..1=on,off", "R5.H=-2", "TEXT1.0..5=x,y", "--experimental");
  expect(backend.media.R[5]).toBe(0xfffe0001 | 0);
  const items = ["R5.0..1", "R5.UH", "DB7.2..3", "TEXT1.0..3"];
  const names = ["R 5.0", "R 5.1", "R 5.UH", "DB 7.2", "DB 7.3", "TEXT 1.0..3"];
  const lines = (values) => names.map((name, i) => `${name} = ${values[i]}`);
  const { stdout } = await pcd("read", ...items, "--format", "uint32");
  expect(stdout.trim().split("\n")).toEqual(lines([true, false, 65_534, 102, 103, '"x,y "']));
  const { rows } = JSON.parse((await pcd("watch", ...items, "--once", "--json")).stdout);
  expect(rows.map(({ name, text }) => `${name} = ${text}`)).toEqual(lines([1, 0, 65_534, 102, 103, '"x,y "']));
});

test("--pin takes the CRC from the program that gives the symbols", async () => {
  const { pcd } = await serveMemory();
  const { program } = buildSources({ "a.src": "Light EQU O 32\nPUBL Light\nCOB 0\n0\nECOB\n" });
  const image = join(temporaryFolder({ "a.pcdimg": writeProgram(program) }), "a.pcdimg");
  expect((await pcd("read", "Light", "--symbols", image)).stdout).toBe("Light = false\n");
  expect((await pcd("read", "Light", "--symbols", image, "--pin")).stderr).toContain("sbus/program-changed");
  expect((await pcd("read", "R0", "--pin")).stderr).toContain("cli/invalid-argument");
});
