// Both directions against programs that share no code with ours: mbpoll, which is libmodbus, and pymodbus.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { decodeFfp, encodeFfp } from "@pcd-sdk/core";
import { serveModbus, serveNetwork, VirtualNetwork, VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { systemProgram, systemPython } from "../../../../test/support/system-program.ts";
import { createPtyPair, socat } from "../../../sbus/test/support/pty.ts";
import { BUSY, CLIENT_FAULTS, clientProgram, EXCEPTION, type Protocol, serverProgram } from "./support.ts";

const mbpoll = systemProgram("mbpoll");
const python = systemPython("pymodbus", "serial_asyncio");
const PEER = fileURLToPath(new URL("pymodbus-peer.py", import.meta.url));
const PROTOCOLS = ["tcp", "udp", "rtu", "ascii"] as const;
const run = promisify(execFile);

const isSerial = (protocol: Protocol) => protocol === "rtu" || protocol === "ascii";
/** A pseudo-terminal has no parity bit. */
const serialUrl = (path: string, protocol: Protocol) => `serial://${path}?mode=${protocol}&parity=none`;

/** Returns the port number or the path at which a client finds the PCD. R 300 and R 301 are floats at 50000. */
async function serveOn(protocol: Protocol) {
  const plc = new VirtualPcd(serverProgram({ protocol, maps: ["3, 50000, 4, 6, 300, 2, 4, 0"] }));
  plc.write("I 9", true);
  plc.write("R 6", 1234);
  plc.write("R 301", encodeFfp(23.5));
  const cable = isSerial(protocol) ? await createPtyPair() : undefined;
  const server = await serveModbus(plc, cable ? serialUrl(cable.a, protocol) : `${protocol}://127.0.0.1:0`);
  onTestFinished(() => server.close());
  return { plc, port: cable?.b ?? new URL(server.url).port };
}

describe.skipIf(mbpoll.missing || socat.missing)("mbpoll", () => {
  it.each(["tcp", "rtu"] as const)("reads and writes the server over %s", async (protocol) => {
    const { plc, port } = await serveOn(protocol);
    const place = protocol === "tcp" ? ["-p", port, "127.0.0.1"] : ["-m", "rtu", "-P", "none", port];
    const poll = async (options: string, ...values: string[]) => {
      const args = [...`-1 -0 -B -o 10 -a 3 ${options}`.split(" "), ...place, "--", ...values];
      const { stdout } = await run(mbpoll.path, args);
      return Array.from(stdout.matchAll(/^\[\d+\]:\s+(\S+)/gm), ([, value]) => Number(value));
    };
    await poll("-t 0 -r 20", "1");
    await poll("-t 0 -r 21", "0", "1");
    await poll("-t 4 -r 5", "65534");
    await poll("-t 4:int -r 10015", "-100000");
    await poll("-t 4:float -r 50000", "-1.25");
    expect(plc.readRange("F 20", 3)).toEqual([true, false, true]);
    expect([...plc.readRange("R 5", 3), decodeFfp(Number(plc.read("R 300")))]).toEqual([-2, 1234, -100_000, -1.25]);
    expect(await poll("-t 0 -r 20 -c 3")).toEqual([1, 0, 1]);
    expect(await poll("-t 1 -r 8 -c 2")).toEqual([0, 1]);
    expect(await poll("-t 3 -r 5 -c 2")).toEqual([65_534, 1234]);
    expect(await poll("-t 4:float -r 50002")).toEqual([23.5]);
    await expect(poll("-t 4 -r 60000")).rejects.toThrow(/Illegal data address/);
  });
});

describe.skipIf(python.missing || socat.missing)("pymodbus", () => {
  it.each(PROTOCOLS)("reads and writes the server over %s", async (protocol) => {
    const { plc, port } = await serveOn(protocol);
    const { stdout } = await run(python.path, [PEER, "client", protocol, port]);
    expect(JSON.parse(stdout)).toEqual({
      failed: [false, false, false, false],
      coils: [true, false, true],
      inputs: [false, true],
      registers: [65_534, 1234],
      float: 23.5,
      exception: 2,
    });
    expect([plc.read("F 30"), plc.read("R 5"), decodeFfp(Number(plc.read("R 300")))]).toEqual([true, -2, -1.25]);
  });

  it.each(PROTOCOLS)("is read and written by the client over %s", async (protocol) => {
    const cable = isSerial(protocol) ? await createPtyPair() : undefined;
    const peer = spawn(python.path, [PEER, "server", protocol, cable?.b ?? "0"], {
      stdio: ["ignore", "pipe", "ignore"],
    });
    onTestFinished(async () => void (peer.kill() && (await once(peer, "exit"))));
    const [port] = await once(createInterface(peer.stdout), "line");
    const orders = [
      { functionCode: 2, address: 0, count: 3 },
      { functionCode: 15, address: 0, count: 3 },
      { functionCode: 5, address: 3 },
      { functionCode: 1, address: 0, count: 5, first: "F 110" },
      { functionCode: 4, address: 0, processing: 5 },
      { functionCode: 16, address: 0, processing: 8 },
      { functionCode: 6, address: 2, first: "R 101" },
      { functionCode: 3, address: 0, count: 3, first: "R 110" },
      { functionCode: 3, address: 16 },
    ];
    const network = new VirtualNetwork([clientProgram(orders, { protocol, timeoutMs: 60_000 })]);
    const endpoint = `modbus+${cable ? serialUrl(cable.a, protocol) : `${protocol}://127.0.0.1:${port}`}`;
    const server = await serveNetwork(network, { connect: [{ device: "Client", channel: 1, endpoint }] });
    onTestFinished(() => server.close());
    const plc = network.device("Client");
    plc.write("R 101", -7);
    await vi.waitUntil(() => plc.cycles > 0, { timeout: 60_000 });
    for (const flag of orders.keys()) {
      plc.write(`F ${flag}`, true);
      const endsAfter = plc.cycles + 2;
      await vi.waitUntil(() => plc.cycles > endsAfter && !plc.read(BUSY), { timeout: 60_000, interval: 5 });
    }
    expect(plc.readRange("F 110", 5)).toEqual([true, false, true, true, false]);
    expect([decodeFfp(Number(plc.read("R 100"))), ...plc.readRange("R 110", 3)]).toEqual([23.5, 0, 0x41bc, -7]);
    expect([plc.read(EXCEPTION), plc.read(CLIENT_FAULTS)]).toEqual([2, 1 << 20]);
  });
});
