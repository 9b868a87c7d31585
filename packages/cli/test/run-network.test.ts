import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { connect } from "@pcd-sdk/sbus";
import { expect, it, onTestFinished, vi } from "vitest";
import { runPcd, startPcd } from "./run-pcd.ts";

const fromRoot = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const PROJECT = fromRoot("examples/three-stations");
const ANY_PORT = "udp://127.0.0.1:0";
const PATIENT = { timeout: 60_000, interval: 100 };

async function reach(url: string) {
  const client = await connect(url, { timeoutMs: 5000 });
  onTestFinished(() => client.close());
  return client;
}

/** Runs one device in a process of its own, and gives the URL on which it answers. */
async function runProcess(device: string, ...args: string[]): Promise<string> {
  const command = [
    fromRoot("packages/cli/src/pcd.ts"),
    "run",
    PROJECT,
    "--device",
    device,
    "--serve",
    ANY_PORT,
    "--json",
  ];
  const child = spawn(process.execPath, ["--import", "tsx", ...command, ...args], {
    cwd: fromRoot(""),
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  for await (const line of createInterface(child.stdout)) return JSON.parse(line).url;
  throw new Error(`pcd run of ${device} ended without a word`);
}

it("runs all devices of a project", async () => {
  const { status, stdout } = await runPcd(
    "run",
    PROJECT,
    "--for",
    "1s",
    "--set",
    "MasterB:R25=100",
    "--show",
    "MasterA:R125",
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^MasterA: In Run after 1 s and 100 cycles\nR125 +100\nMasterB: In Run.*\nSlaveC: In Run.*\n$/,
  );
});

it("ends with one JSON object for all devices", async () => {
  const { stdout } = await runPcd("run", PROJECT, "--for", "10ms", "--show", "SlaveC:R7", "--json");
  expect(JSON.parse(stdout)).toMatchObject({
    ok: true,
    devices: [{ device: "MasterA" }, { device: "MasterB" }, { device: "SlaveC", status: "run", values: { R7: 0 } }],
  });
});

it("prints the telegrams, and cuts a cable", async () => {
  const { stdout } = await runPcd(
    "run",
    PROJECT,
    "--for",
    "1s",
    "--telegrams",
    "--cut",
    "MasterB:9",
    "--show",
    "MasterB:Trouble",
  );
  expect(stdout).toMatch(/ms {2}ether {2}MasterB asks 12: read F 20\.\.27 \(lost\)\n/);
  expect(stdout).toMatch(/Trouble +1/);
});

it.each([
  [["--show", "R0"], /cli\/invalid-argument.*MasterA:R0/],
  [["--cut", "SlaveD"], /net\/unknown-device.*SlaveC/],
  [["--listen", ANY_PORT], /cli\/invalid-argument.*a device and a URL/],
  [["--connect", `MasterA=${ANY_PORT}`], /cli\/invalid-argument.*a channel too/],
  [["--serve", `${ANY_PORT}?station=99`], /cli\/invalid-argument.*station number/],
])("refuses %j", async (args, message) => {
  const { status, stderr } = await runPcd("run", PROJECT, ...args);
  expect([status === 0, stderr]).toEqual([false, expect.stringMatching(message)]);
});

it("lets a client reach a station on Profibus through the gateway PCD", async () => {
  const running = startPcd(["run", `${PROJECT}/profi-fupla.json`, "--serve", ANY_PORT, "--set", "SlaveC:R7=12"]);
  const [, url] = await running.waitFor(/MasterA answers on (\S+)/);
  expect(await (await reach(url)).forStation(12).read("R 7")).toBe(12);
});

it("exchanges data between two processes over UDP", { timeout: 180_000 }, async () => {
  const slaveUrl = await runProcess("SlaveC", "--set", "I2=on");
  const masterUrl = await runProcess("MasterA", "--set", "R5=77", "--connect", `MasterA:9=${slaveUrl}`);
  const [slave, master] = [await reach(slaveUrl), await reach(masterUrl)];
  const exchanged = async () => expect([await master.read("F 102"), await slave.read("R 25")]).toEqual([true, 77]);
  await vi.waitFor(exchanged, PATIENT);
  await vi.waitFor(async () => expect(await master.forStation(12).read("F 22")).toBe(true), PATIENT);
});
