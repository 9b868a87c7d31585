import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSources } from "@pcd-sdk/build";
import { I, O } from "@pcd-sdk/core";
import { createFupla, fbox, writeFupla } from "@pcd-sdk/fupla";
import { createMemoryBackend, openServer } from "@pcd-sdk/sbus";
import { serve, VirtualPcd } from "@pcd-sdk/vm";
import { expect, it, onTestFinished } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { startFtpServer } from "../../online/test/ftp-server.ts";
import { runPcd, startPcd } from "./run-pcd.ts";

const source = (value: number) => `Level EQU R 1 := ${value}\nCOB 0\n0\nCOPY Level\nR 2\nECOB\n`;
const PATIENT = ["--timeout", "10s"];

async function setUp() {
  const folder = temporaryFolder();
  const result = buildSources({ "main.src": source(1) });
  if (!result.ok) throw new Error("The program does not build");
  const plc = new VirtualPcd(result.program);
  const server = await serve(plc, "udp://127.0.0.1:0?station=10");
  onTestFinished(() => server.close());
  const file = (name: string, content?: string) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (content !== undefined) writeFileSync(path, content);
    return path;
  };
  return { plc, url: server.url, file, folder };
}

const pcd = (...args: string[]) => runPcd(...args, ...PATIENT);

it("downloads, compares and uploads", async () => {
  const { plc, url, file } = await setUp();
  const main = file("main.src", source(2));
  expect(await pcd("compare", url, main)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("first-time data differs"),
  });
  expect((await pcd("download", url, main, "--run", "--flash")).stdout).toMatch(/verified it, now in run/);
  expect(plc.read("Level")).toBe(2);
  await pcd("upload", url, file("up.pcdimg"));
  expect(await pcd("compare", url, file("up.pcdimg"))).toMatchObject({
    status: 0,
    stdout: "The programs are the same\n",
  });
  expect((await pcd("flash", "erase", url)).stdout).toBe("The flash holds no program\n");
});

it("downloads a package with its own URL and settings", async () => {
  const { plc, url, file } = await setUp();
  await runPcd(
    "package",
    "--out",
    file("a.pcdpkg"),
    file("main.src", source(3)),
    "--url",
    url,
    "--run",
    "--comment",
    "New level",
  );
  expect(await pcd("download", file("a.pcdpkg"))).toMatchObject({ status: 0, stderr: "New level\n" });
  expect([plc.status, plc.read("Level")]).toEqual(["run", 3]);
});

it("advises an export for any other station", async () => {
  const { file } = await setUp();
  const other = await openServer("udp://127.0.0.1:0?station=3", {
    ...createMemoryBackend(),
    readFirmware: () => false,
  });
  onTestFinished(() => other.close());
  const { status, stderr } = await pcd("download", other.url, file("main.src", source(2)));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/online\/not-virtual.*pcd export/)]);
});

it("loads and controls all devices of a project, and unlocks from the environment", async () => {
  const { plc, url, file, folder } = await setUp();
  const device = { cpu: "PCD3.M5540", files: ["main.src"] };
  const devices = [
    { ...device, name: "Boiler", online: { url }, password: { variable: "PCD_PASSWORD" } },
    { ...device, name: "Spare" },
  ];
  file("pcd.project.json", JSON.stringify({ formatVersion: 1, name: "School", devices }));
  for (const { name } of devices) file(`${name}/main.src`, source(4));
  const withPassword = (...args: string[]) => startPcd([...args, ...PATIENT], { PCD_PASSWORD: "sesame" }).finished;
  expect(await withPassword("download", folder)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Boiler +loaded.*\nSpare +error online\/no-connection/),
  });
  await pcd("control", "lock", url);
  expect((await pcd("control", "run", url)).stderr).toContain("online/locked");
  expect(await withPassword("control", "run", folder, "--device", "Boiler")).toMatchObject({
    status: 0,
    stdout: "Boiler  run\n",
  });
  expect([plc.status, plc.read("Level")]).toEqual(["run", 4]);
  expect((await pcd("control", "diagnose", url)).stdout).toContain("DeviceName: Boiler");
});

it("saves data, previews a restore and carries it out", async () => {
  const { plc, url, file } = await setUp();
  expect((await pcd("data", "save", url, file("a.dt5"), "R1", "F0-9")).stdout).toMatch(/^Saved 11 values/);
  plc.write("Level", 8);
  expect((await pcd("data", "restore", url, file("a.dt5"), "--dry-run")).stdout).toMatch(
    /^R1 +8 +-> +1\n1 of 11 values would/,
  );
  expect((await pcd("data", "restore", url, file("b.dt5", "R1 5\nF0 2"))).status).toBe(1);
  expect(plc.read("Level")).toBe(8);
  await pcd("data", "restore", url, file("a.dt5"));
  expect(plc.read("Level")).toBe(1);
});

it("takes the command line of PG5's Data Transfer tool", async () => {
  const { url, file } = await setUp();
  const save = (...words: string[]) => pcd("data", "save", url, ...words);
  const manual = "R0-99 R12H R55F F0-999 F1000 /R005 /I010".split(" ");
  expect((await save(file("MyDatas.dt5"), ...manual)).stdout).toMatch(/^Saved 1103 values/);
  await save(file("a.dt5"), "R4-6", "/R=2", "/A=COLON", "/d=comma");
  expect(readFileSync(file("a.dt5"), "utf8")).toContain("R4:0,0\r\nR6:0\r\n");
  expect((await save(file("a.dt5"), "R0", "/R0")).stderr).toContain("--words-per-line");
  expect((await save("R0-99", "R12H")).stderr).toContain("Give a file");
});

it("changes nothing, in the PCD or in a file, for a command with a slip", async () => {
  const { plc, url, file } = await setUp();
  const main = file("main.src", source(1));
  const watch = (...args: string[]) => pcd("watch", url, "R1", "R5", "--once", "--set", "R1=9", ...args);
  expect((await watch("--set", "R5=x")).stderr).toContain("core/invalid-value");
  expect((await watch("--log", main)).stderr).toContain("is not a log");
  expect((await pcd("upload", url, main)).stderr).toContain("must end in .pcdimg");
  expect([plc.read("R 1"), readFileSync(main, "utf8")]).toEqual([1, source(1)]);
});

it("adjusts a named FBox", async () => {
  const { plc, url, file } = await setUp();
  const page = createFupla("Hall.fup").page("Lights", (page) => {
    page.write(O(32), page.add(fbox.dailyClock, { enable: I(0) }, { name: "Lights" }).channel);
  });
  writeFileSync(file("Hall.fup"), writeFupla(page.build()));
  await pcd("download", url, file("Hall.fup"), "--run");
  expect((await pcd("adjust", url, "Lights.On=630")).stdout).toMatch(/Lights\.On +R \d+ +630 /);
  expect((await pcd("adjust", url, "Lights.On=700", "Lights.Of=1")).stderr).toContain("Did you mean Lights.Off?");
  expect(plc.read("A.HVC.Lights.On")).toBe(630);
});

it.each([["watch", "Level", "--once"], ["watch", "--web"], ["adjust"]])(
  "%s does not take our addresses of a PG5 project for those of a real PCD",
  async (command, ...args) => {
    const { file, folder } = await setUp();
    file("A.saia5pc", "[Device]\nName=A\n[File1]\nName=main.src\n");
    file("main.src", "Level PEQU R\nCOB 0\n0\nINC Level\nECOB\n");
    const real = await openServer("udp://127.0.0.1:0?station=3", {
      ...createMemoryBackend(),
      readFirmware: () => false,
    });
    onTestFinished(() => real.close());
    const { status, stderr } = await pcd(command, real.url, ...args, "--project", folder);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/cli\/invalid-argument: PG5 chooses the dynamic/)]);
  },
);

it("continues a log whose last line has no line end", async () => {
  const { url, file } = await setUp();
  const old = ["time,name,address,value,quality", "2024-02-14T09:35:10.000Z,R 7,R 7,5,good"];
  const log = file("log.csv", old.join("\r\n"));
  await pcd("watch", url, "R7", "--once", "--log", log);
  expect(readFileSync(log, "utf8").split("\r\n")).toEqual([...old, expect.stringMatching(/Z,R 7,R 7,0,good$/), ""]);
});

it("watches by the PCD's own symbols, changes a value and logs", async () => {
  const { plc, url, file } = await setUp();
  expect((await pcd("watch", url, "Level:hex", "--set", "Level=1F", "--once")).stdout).toMatch(/Level +R 1 +0000001FH/);
  const watching = startPcd([
    "watch",
    url,
    file("a.5ww", "[Window]\n[Line 1]\nName=Level\n"),
    "--interval",
    "20ms",
    "--log",
    file("a.csv"),
    ...PATIENT,
  ]);
  await watching.waitFor(/Level +31/);
  plc.write("Level", 7);
  await watching.waitFor(/Level +7/);
  expect((await watching.stop()).status).toBe(0);
  expect(readFileSync(file("a.csv"), "utf8")).toMatch(/^time,name.*\r\n.*,Level,R 1,31,good\r\n[\s\S]*,7,good\r\n/);
  expect((await pcd("watch", url, "Level", "--set", "Level=1", "--read-only")).stderr).toContain("sbus/read-only");
});

it("debugs and edits", async () => {
  const { plc, url } = await setUp();
  await pcd("debug", "break", url, "main.src:4");
  const { stdout } = await pcd("debug", "resume", url);
  expect(stdout).toMatch(/^stop: next is COPY R 1, R 2\n {2}at program line \d+, COB 0, main.src:4/);
  await pcd("debug", "edit", url, String(plc.debugger.location?.programLine), "COPY R 1, R 3");
  await pcd("debug", "step", url);
  expect(plc.read("R 3")).toBe(1);
  await pcd("debug", "clear", url);
  expect((await pcd("debug", "resume", url)).stdout).toMatch(/^run/);
  expect((await pcd("adjust", url)).stdout).toBe("No named FBox has an adjust parameter\n");
});

it("takes the FTP password only from the environment", async () => {
  const { folder } = await setUp();
  expect((await runPcd("flash", "save-source", "ftp://127.0.0.1/a.zip", folder)).stderr).toContain("PCD_FTP_PASSWORD");
});

it("stores a project's source over FTP, and restores it", async () => {
  const url = `${await startFtpServer(temporaryFolder(), "sesame")}/backup/source.zip`;
  const [project, copy] = [temporaryFolder({ "main.src": source(1) }), temporaryFolder({ "main.src": "; old" })];
  const flash = (...args: string[]) => startPcd(["flash", ...args], { PCD_FTP_PASSWORD: "sesame" }).finished;
  expect((await flash("save-source", url, project)).stdout).toBe("Stored and verified 1 file\n");
  expect((await flash("restore-source", url, copy)).status).toBe(1);
  expect(readFileSync(join(copy, "main.src"), "utf8")).toBe("; old");
  await flash("restore-source", url, copy, "--force");
  expect(readFileSync(join(copy, "main.src"), "utf8")).toBe(source(1));
});
