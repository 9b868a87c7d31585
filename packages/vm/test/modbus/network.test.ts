import type { Program } from "@pcd-sdk/isa";
import { attachModbusSlave, type TelegramEvent, VirtualNetwork } from "@pcd-sdk/vm";
import { expect, it } from "vitest";
import { ether, recordTelegrams } from "../network/support.ts";
import { bytes, clientProgram, EXCEPTION, FAILED, polling, serverProgram, transfer } from "./support.ts";

const READ = { functionCode: 3, address: 107, count: 3 };
const at = (node: number, program: Program, name = program.name): Program => ({
  ...program,
  device: { name, cpu: "PCD3.M5540", channels: [ether(node)] },
});

function ask(network: VirtualNetwork, flag = 0) {
  const client = network.device("Client");
  network.advance(20);
  transfer(client, flag, network);
  return client;
}

it.each([
  ["tcp", "ether", bytes("0001 0000 0006 11 03 006B 0003")],
  ["udp", "ether", bytes("0001 0000 0006 11 03 006B 0003")],
  ["rtu", "serial", bytes("11 03 006B 0003 7687")],
  ["ascii", "serial", [...Buffer.from(":1103006B00037E\r\n")]],
] as const)("lets one PCD read another over %s", (protocol, cable, frame) => {
  const programs = [clientProgram([{ ...READ, unit: 17 }], { protocol }), serverProgram({ protocol, unit: 17 })];
  const network = new VirtualNetwork(programs);
  const events: TelegramEvent[] = [];
  network.onTelegram((event) => events.push(event));
  network.device("Server").writeRange("R 107", [555, -1, 100]);
  expect(ask(network).readRange("R 100", 3)).toEqual([555, -1, 100]);
  expect(events).toMatchObject([
    { from: "Client", cable, protocol: "modbus", station: 17, text: "read holding registers 107..109" },
    { from: "Server", direction: "reply", text: "6 bytes", lost: false },
  ]);
  expect([...events[0].bytes]).toEqual(frame);
});

it("finds a server by the IP address in its configuration", () => {
  const servers = [at(3, serverProgram(), "Other"), { ...serverProgram(), name: "Nameless" }, at(2, serverProgram())];
  const network = new VirtualNetwork([clientProgram([READ, { ...READ, unit: 4 }]), ...servers]);
  const telegrams = recordTelegrams(network);
  ask(network);
  expect(ask(network, 1).read(EXCEPTION)).toBe(11);
  expect([telegrams[1], telegrams[3]]).toEqual(["Server: 6 bytes", "Server: exception 11"]);
});

it.each([
  ["another IP address", {}, at(3, serverProgram())],
  ["another protocol", {}, serverProgram({ protocol: "udp" })],
  ["another baud rate", { protocol: "rtu" }, serverProgram({ protocol: "rtu", uart: "19200,8,E,1" })],
  ["another parity", { protocol: "rtu" }, serverProgram({ protocol: "rtu", uart: "9600,8,N,1" })],
  ["another unit on a serial line", { protocol: "rtu" }, serverProgram({ protocol: "rtu", unit: 4 })],
] as const)("gets no answer from a server with %s", (_, setup, server) => {
  const client = ask(new VirtualNetwork([clientProgram([READ], setup), server]));
  expect([client.read(FAILED), client.read(EXCEPTION)]).toEqual([true, 0]);
});

it.each([
  ["tcp", "Client", 9],
  ["tcp", "Server", undefined],
  ["rtu", "Client", 2],
  ["rtu", "Server", 2],
] as const)("fails over %s while the cable of %s is cut at %s", (protocol, device, channel) => {
  const network = new VirtualNetwork([clientProgram([READ], { protocol }), serverProgram({ protocol })]);
  network.cut(device, channel);
  expect(ask(network).read(FAILED)).toBe(true);
  network.repair(device, channel);
  expect(ask(network).read(FAILED)).toBe(false);
});

it("carries a broadcast to every server on the line", () => {
  const servers = [1, 2].map((unit) => ({ ...serverProgram({ protocol: "rtu", unit }), name: `Unit${unit}` }));
  const client = clientProgram([{ functionCode: 6, address: 5, unit: 0 }], { protocol: "rtu" });
  const network = new VirtualNetwork([client, ...servers]);
  const telegrams = recordTelegrams(network);
  network.device("Client").write("R 100", 8);
  ask(network);
  expect(servers.map(({ name }) => network.device(name).read("R 5"))).toEqual([8, 8]);
  expect(telegrams).toEqual(["Client: write holding register 5"]);
});

it("does not take a late answer for that of the next request", () => {
  const orders = [0, 1].map((address) => ({ functionCode: 3, address }));
  const network = new VirtualNetwork([clientProgram(orders, { protocol: "rtu", timeoutMs: 100, repetitions: 0 })]);
  attachModbusSlave(network.device("Client"), { holdingRegisters: [5, 6], delayMs: 180 });
  ask(network, 0);
  const client = ask(network, 1);
  expect([client.read("R 100"), client.read(FAILED)]).toEqual([0, true]);
});

it("gives the same result with loss and jitter, however the time is divided", () => {
  const programs = [clientProgram([], { timeoutMs: 50, cycle: polling(READ) }), serverProgram({ cycle: "INC R 107" })];
  const [whole, divided] = [[3000], new Array(400).fill(7.5)].map((steps) => {
    const network = new VirtualNetwork(programs, { loss: 0.2, jitterMs: 30, seed: 5 });
    const events: TelegramEvent[] = [];
    network.onTelegram((event) => events.push(event));
    for (const step of steps) network.advance(step);
    return { events, states: [...network.devices.values()].map((plc) => plc.saveState()) };
  });
  expect(divided).toEqual(whole);
  expect(new Set(whole.events.map(({ lost }) => lost))).toEqual(new Set([true, false]));
});
