import { createMemoryBackend, openServer } from "@pcd-sdk/sbus";
import { expect, onTestFinished, test } from "vitest";
import { createPtyPair, socat } from "../../sbus/test/support/pty.ts";
import { runPcd } from "./run-pcd.ts";

// A pseudo-terminal carries every baud rate.
test.skipIf(socat.missing)("scan tries the numbers and baud rates on a serial port", async () => {
  const { a, b } = await createPtyPair();
  const server = await openServer(`serial://${a}?station=7`, createMemoryBackend());
  onTestFinished(() => server.close());
  const url = (baud) => `serial://${b}?baud=${baud}&station=7`;
  const { stdout, stderr } = await runPcd("scan", b, "--stations", "7", "--baud", "9600,4800", "--timeout", "30s");
  expect(stdout).toBe(
    `Station  Baud  Type   URL\n7        9600  MEDIA  ${url(9600)}\n7        4800  MEDIA  ${url(4800)}\n`,
  );
  expect(stderr).toBe(`Found ${url(9600)}\nFound ${url(4800)}\n`);
  const silent = await runPcd("scan", `serial://${b}?baud=38400`, "--stations", "1-2,4..5", "--timeout", "1", "--json");
  expect(JSON.parse(silent.stdout)).toMatchObject({ ok: true, stations: [] });
});

test.each([
  [["serial://none", "--stations", "9-1"], 2, "lower number first"],
  [["serial://none", "--stations", "255"], 2, "0 to 254"],
  [["serial://none", "--baud", "fast"], 2, "whole number"],
  [["serial://none", "--port", "5050"], 1, "cli/invalid-argument"],
  [["127.0.0.1", "--baud", "9600"], 1, "cli/invalid-argument"],
])("scan %j is refused", async (args, status, cause) => {
  expect(await runPcd("scan", ...args)).toMatchObject({ status, stderr: expect.stringContaining(cause) });
});
