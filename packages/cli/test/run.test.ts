import { connect } from "@pcd-sdk/sbus";
import { expect, it, onTestFinished } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { runPcd, startPcd } from "./run-pcd.ts";

const ANY_PORT = "udp://127.0.0.1:0?station=10";
const COUNTER = "Start PEQU I 0\nLamp PEQU O 32\nCycles PEQU R 5\nCOB 0\n0\nSTH Start\nOUT Lamp\nINC Cycles\nECOB\n";

const source = (text = COUNTER) => `${temporaryFolder({ "Anlage Süd/main.src": text })}/Anlage Süd/main.src`;

async function startServer(...options: string[]) {
  const running = startPcd(["run", source(), "--serve", ANY_PORT, ...options]);
  const [, url] = await running.waitFor(/on (udp:\S+)\. Ctrl-C/);
  const client = await connect(url, { timeoutMs: 5000 });
  onTestFinished(() => client.close());
  return { ...running, url, client };
}

it("sets values, runs virtual time and shows values", async () => {
  const options = ["--set", "Start=on", "--set", "R5=1000", "--show", "Lamp", "--show", "Cycles"];
  expect(await runPcd("run", source(), "--for", "2s", "--cycle", "20ms", ...options)).toEqual({
    status: 0,
    stdout: "In Run after 2 s and 100 cycles\nLamp    1\nCycles  1100\n",
    stderr: "",
  });
});

it("prints the end of a run as JSON", async () => {
  const { stdout } = await runPcd("run", source(), "--for", "10ms", "--show", "Lamp", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ status: "run", timeMs: 10, cycles: 1, values: { Lamp: false } });
});

it("fails when the PCD halts, and says where", async () => {
  const { status, stdout } = await runPcd("run", source("COB 0\n0\nHALT\nECOB\n"), "--for", "1h");
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Halted \(.+\) after .*\n {2}main\.src:3: /);
});

it.each([
  [["--for", "10"], 2, "Give a time with its unit"],
  [["--for", "1s", "--serve"], 2, "cannot be used with"],
  [["--show", "Lump"], 1, "Did you mean Lamp?"],
  [["--set", "Start"], 1, "expected REF=VALUE"],
  [["--set", "Cycles=1,5"], 1, "a number with a decimal point"],
  [["--serve", "5050"], 1, "sbus/invalid-url"],
  [["--encoding", "ansii"], 1, "core/unknown-encoding"],
])("refuses %j before it runs", async (options, status, message) => {
  expect(await runPcd("run", source(), ...options)).toEqual({
    status,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

it("answers S-Bus until Ctrl-C, and then shows what a client wrote", async () => {
  const { client, stop } = await startServer("--show", "R 9");
  await client.write("R 9", 42);
  expect(await stop()).toMatchObject({ status: 0, stdout: expect.stringMatching(/In Run after .*\nR 9 +42\n$/) });
});

it("lets no client write with --read-only", async () => {
  const { client } = await startServer("--read-only", "--set", "R9=7");
  await expect(client.write("R 9", 42)).rejects.toMatchObject({ code: "sbus/refused" });
  expect(await client.read("R 9")).toBe(7);
});

it("names a port that is in use, and ends", async () => {
  const { url } = await startServer();
  const { status, stderr } = await runPcd("run", source(), "--serve", url);
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`${new URL(url).port}.*Another program uses this port`));
});

it.each([[[]], [["--telegrams"]]])("fails when Ctrl-C cuts --for short, with %j", async (options) => {
  const { status, stderr } = await startPcd(["run", source(), "--for", "1d", ...options]).stop();
  expect([status, stderr]).toEqual([1, expect.stringContaining("core/aborted")]);
});
