import { createSocket } from "node:dgram";
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { runInRealTime, type ServeOptions, serveModbus, serveNetwork, VirtualNetwork, VirtualPcd } from "@pcd-sdk/vm";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createPtyPair, socat } from "../../../sbus/test/support/pty.ts";
import { BUSY, bitsOf, bytes, clientProgram, FAILED, polling, serverProgram, UNIT_FAULTS } from "./support.ts";

const ANY_PORT = "tcp://127.0.0.1:0";
const PATIENT = { timeout: 60_000, interval: 5 };
const framed = (pdu: number[], transaction = 1) => [0, transaction, 0, 0, 0, pdu.length + 1, 3, ...pdu];

async function served(url = ANY_PORT, options: ServeOptions = {}) {
  const plc = new VirtualPcd(serverProgram());
  plc.write("R 0", 0x1234);
  const server = await serveModbus(plc, url, options);
  onTestFinished(() => server.close());
  return { plc, server, port: Number(new URL(server.url).port) };
}

async function reach(port: number) {
  const socket = connect(port, "127.0.0.1");
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  const received: number[] = [];
  socket.on("data", (data) => received.push(...data));
  const exchange = async (request: number[], length: number) => {
    socket.write(Uint8Array.from(request));
    await vi.waitUntil(() => received.length >= length, PATIENT);
    return received.splice(0);
  };
  return { socket, exchange };
}

describe("serveModbus", () => {
  const [READ, ANSWER] = [bytes("03 0000 0001"), bytes("03 02 1234")];

  it.each([
    ["an unknown function", "2B 0E 01 00", "AB 01", 9],
    ["no registers", "03 0000 0000", "83 03", 13],
    ["126 registers", "03 0000 007E", "83 03", 13],
    ["2001 coils", "01 0000 07D1", "81 03", 13],
    ["a range past the last address", "03 FFFF 0002", "83 02", 12],
    ["a coil value that is neither on nor off", "05 0000 0001", "85 03", 13],
    ["a request that is cut short", "03 0000", "83 03", 8],
    ["a request that is too long", "06 0000 0001 00", "86 03", 8],
    ["a byte count that does not fit the count", "10 0000 0002 02 0001", "90 03", 8],
    ["fewer bytes than their count", "10 0000 0002 04 0001", "90 03", 8],
  ])("answers %s with its exception, and goes on", async (_, pdu, exception, bit) => {
    const { plc, port } = await served();
    const expected = [...framed(bytes(exception)), ...framed(ANSWER, 2)];
    const { exchange } = await reach(port);
    expect(await exchange([...framed(bytes(pdu)), ...framed(READ, 2)], expected.length)).toEqual(expected);
    expect(bitsOf(plc, UNIT_FAULTS)).toEqual([bit]);
  });

  it.each([
    ["another protocol", "0001 0005 0006 03 03 0000 0001"],
    ["no function code", "0001 0000 0001 03"],
    ["no unit", "0001 0000 0000"],
  ])("is silent about a frame with %s", async (_, frame) => {
    const { exchange } = await reach((await served()).port);
    expect(await exchange([...bytes(frame), ...framed(READ, 2)], 11)).toEqual(framed(ANSWER, 2));
  });

  it("closes a connection whose frame has an impossible length, and keeps the others", async () => {
    const { port } = await served();
    const [bad, good] = [await reach(port), await reach(port)];
    bad.socket.write(Uint8Array.from(bytes("0001 0000 FFFF 03 03")));
    await once(bad.socket, "close");
    expect(await good.exchange(framed(READ), 11)).toEqual(framed(ANSWER));
  });

  it("answers any PDU with its function code", async () => {
    const { socket } = await reach((await served()).port);
    const pdus = fc.tuple(fc.constantFrom(1, 2, 3, 4, 5, 6, 15, 16, 23), fc.array(fc.nat(4), { maxLength: 9 }));
    for (const [code, data] of fc.sample(pdus, { seed: 1, numRuns: 200 })) {
      socket.write(Uint8Array.from(framed([code, ...data])));
      const [answer] = await once(socket, "data");
      expect(answer[7] & 0x7f).toBe(code);
    }
  });

  it("refuses writes when it is read-only", async () => {
    const { plc, port } = await served(ANY_PORT, { readOnly: true });
    const { exchange } = await reach(port);
    expect(await exchange(framed(bytes("06 0000 0001")), 9)).toEqual(framed(bytes("86 01")));
    expect([await exchange(framed(READ), 11), plc.read("R 0")]).toEqual([framed(ANSWER), 0x1234]);
  });

  it("takes RTU frames over TCP, and is silent about other units and a bad CRC", async () => {
    const plc = new VirtualPcd(serverProgram({ unit: 1 }));
    await using server = await serveModbus(plc, `modbus+${ANY_PORT}?mode=rtu`);
    const { exchange } = await reach(Number(new URL(server.url).port));
    const frames = ["11 03 006B 0003 7687", "01 06 0000 0001 0000", "01 03 0000 0001 840A"];
    expect(await exchange(frames.flatMap(bytes), 7)).toEqual(bytes("01 03 02 0000 B844"));
  });

  it("drops a datagram that is not one whole frame", async () => {
    const { port } = await served("udp://127.0.0.1:0");
    const socket = createSocket("udp4");
    onTestFinished(() => void socket.close());
    for (const frame of [framed(READ).slice(0, -1), [], framed(READ, 2)]) {
      socket.send(Uint8Array.from(frame), port, "127.0.0.1");
    }
    expect([...(await once(socket, "message"))[0]]).toEqual(framed(ANSWER, 2));
  });

  it("names a port that is taken", async () => {
    const { plc, server } = await served();
    await expect(serveModbus(plc, server.url)).rejects.toMatchObject({
      code: "sbus/open-failed",
      message: expect.stringContaining(server.url),
    });
  });

  it.each([
    ["http://127.0.0.1:0", "must start with"],
    ["tcp://127.0.0.1:70000", "a port from 0 to 65535"],
    ["tcp://127.0.0.1:0?station=1", 'no parameter "station"'],
    ["tcp://127.0.0.1:0?mode=data", "mode must be one of rtu, ascii"],
    ["serial://", "needs a port"],
    ["serial://COM3?parity=E", "parity must be one of none, even, odd"],
    ["serial://COM3?dataBits=7", "dataBits must be one of 8"],
  ])("refuses %s", async (url, message) => {
    await expect(serveModbus(new VirtualPcd(serverProgram()), url)).rejects.toMatchObject({
      code: "sbus/invalid-url",
      message: expect.stringContaining(message),
    });
  });
});

it("runs a PCD with two runners at the speed of the faster", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const plc = new VirtualPcd(serverProgram());
  const [slow, fast] = [1, 2].map((speed) => runInRealTime(plc, { speed }));
  vi.advanceTimersByTime(1000);
  fast.stop();
  vi.advanceTimersByTime(1000);
  slow.stop();
  expect(plc.timeMs).toBe(3000);
});

describe("a connected channel", () => {
  const READ = { functionCode: 3, address: 0 };

  /** A TCP server that answers as `reply` says. */
  async function partner(reply: (request: Buffer, socket: Socket) => void) {
    const server = createServer((socket) =>
      socket.on("error", () => undefined).on("data", (data) => reply(data, socket)),
    );
    onTestFinished(() => void server.close());
    await once(server.listen(0, "127.0.0.1"), "listening");
    return `modbus+tcp://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  const holding = (value: number, transaction: number) => Uint8Array.from(framed([3, 2, 0, value], transaction));

  async function bind(program: ReturnType<typeof clientProgram>, ...endpoints: string[]) {
    const network = new VirtualNetwork([program]);
    const connections = endpoints.map((endpoint) => ({ device: "Client", channel: 1, endpoint }));
    const server = await serveNetwork(network, { connect: connections });
    onTestFinished(() => server.close());
    return network.device("Client");
  }

  it("sends each request to the URL that names the most of its address", async () => {
    const [general, special] = await Promise.all(
      [5, 6].map((value) => partner((request, socket) => socket.write(holding(value, request[1])))),
    );
    const program = clientProgram([READ, { ...READ, unit: 4, first: "R 101" }], { timeoutMs: 60_000 });
    const plc = await bind(program, general, `${special}?unit=4&ipAddress=127.0.0.2`);
    await vi.waitUntil(() => plc.cycles > 0, PATIENT);
    for (const flag of [0, 1]) {
      plc.write(`F ${flag}`, true);
      await vi.waitUntil(() => plc.read(`R ${100 + flag}`), PATIENT);
    }
    expect(plc.readRange("R 100", 2)).toEqual([5, 6]);
  });

  it("ignores the answer to another transaction", async () => {
    const url = await partner((request, socket) => {
      socket.write(holding(9, request[1] + 1));
      socket.write(holding(5, request[1]));
    });
    const plc = await bind(clientProgram([READ], { timeoutMs: 60_000 }), url);
    await vi.waitUntil(() => plc.cycles > 0, PATIENT);
    plc.write("F 0", true);
    await vi.waitUntil(() => plc.read("R 100"), PATIENT);
    expect([plc.read("R 100"), plc.read(BUSY), plc.read(FAILED)]).toEqual([5, false, false]);
  });

  it("connects again after the partner has hung up", async () => {
    let connections = 0;
    const url = await partner((request, socket) => socket.end(holding(++connections, request[1])));
    const plc = await bind(clientProgram([], { cycle: polling(READ) }), url);
    await vi.waitFor(() => expect(plc.read("R 100")).toBeGreaterThan(2), PATIENT);
  });

  it("cannot be bound twice for the same requests", async () => {
    const url = await partner(() => undefined);
    await expect(bind(clientProgram([]), url, url)).rejects.toMatchObject({
      code: "core/invalid-argument",
      message: "Modbus channel 1 of Client is bound twice",
    });
  });

  it.skipIf(socat.missing)("goes on after its serial cable was pulled", async () => {
    const cable = await createPtyPair();
    const other = new VirtualPcd(serverProgram({ cycle: "INC R 0" }));
    await using _server = await serveModbus(other, `serial://${cable.a}?parity=none`);
    const plc = await bind(clientProgram([], { cycle: polling(READ) }), `modbus+serial://${cable.b}?parity=none`);
    await vi.waitUntil(() => plc.read("R 100"), PATIENT);
    await cable.unplug();
    other.stop();
    other.write("R 0", -5);
    await cable.plug();
    await vi.waitFor(() => expect(plc.read("R 100")).toBe(-5), PATIENT);
  });
});
