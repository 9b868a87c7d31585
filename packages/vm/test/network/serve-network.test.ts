import { createSocket } from "node:dgram";
import { connect } from "@pcd-sdk/sbus";
import { type ServeNetworkOptions, serve, serveNetwork, VirtualNetwork, VirtualPcd } from "@pcd-sdk/vm";
import { expect, it, onTestFinished, vi } from "vitest";
import { xob } from "../support.ts";
import { at, device, ether, IDLE, polling, profi, sasi, serial, TDIA } from "./support.ts";

vi.mock("node:dgram", { spy: true });

const ANY_PORT = "udp://127.0.0.1:0";
const PATIENT = { timeout: 20_000 };
const gateway = { firstStation: 3, lastStation: 4 };

async function serveFor(network: VirtualNetwork, options: ServeNetworkOptions) {
  const server = await serveNetwork(network, options);
  onTestFinished(server.close);
  return server;
}

async function reach(url: string, options = {}) {
  const client = await connect(url, { timeoutMs: 5000, ...options });
  onTestFinished(() => client.close());
  return client;
}

it.each([
  ["Profi-S-Bus", profi(2, { gateway }), profi(33)],
  ["a serial line", serial({ gateway }), serial()],
  ["Ethernet", ether(2, { gateway }), ether(3)],
])("lets a client reach a station on %s through a gateway PCD", async (_, master, slave) => {
  const network = new VirtualNetwork([device("Gate", 2, [master]), device("Far", 3, [slave])]);
  const { urls } = await serveFor(network, { listen: [{ device: "Gate", endpoint: ANY_PORT }] });
  const client = await reach(urls[0]);
  await client.write("R 1", 2);
  await client.forStation(3).write("R 1", 3);
  expect([...network.devices.values()].map((plc) => plc.read("R 1"))).toEqual([2, 3]);
  expect(await client.forStation(3).read("R 1")).toBe(3);
  network.cut("Far");
  const hasty = await reach(urls[0], { timeoutMs: 100, retries: 0 });
  await expect(hasty.forStation(3).read("R 1")).rejects.toMatchObject({ code: "sbus/timeout" });
});

it("is read-only behind the gateway too, and keeps to the protocol of a channel", async () => {
  const network = new VirtualNetwork([
    device("Gate", 2, [ether(2, { pgu: false }), serial({ gateway })]),
    device("Far", 3, [serial()]),
  ]);
  const { urls } = await serveFor(network, {
    listen: [{ device: "Gate", channel: 9, endpoint: ANY_PORT }],
    readOnly: true,
  });
  const client = await reach(urls[0]);
  for (const station of [2, 3]) {
    await expect(client.forStation(station).write("R 1", 5)).rejects.toMatchObject({ code: "sbus/refused" });
    expect(await client.forStation(station).read("R 1")).toBe(0);
  }
  await expect(client.stop()).rejects.toMatchObject({ details: { nak: 3 } });
});

it("sends to the socket that the caller names, and to nothing by itself", async () => {
  const network = new VirtualNetwork([device("A", 1, [ether(1)], polling(9, at(2)), sasi("MODE:EM,R500"))]);
  const a = network.device("A");
  vi.mocked(createSocket).mockClear();
  const unbound = await serveNetwork(network, { speed: 100 });
  await vi.waitFor(() => expect(a.read(TDIA)).toBe(true), PATIENT);
  await unbound.close();
  expect(createSocket).not.toHaveBeenCalled();

  const partner = new VirtualPcd(device("B", 2, []));
  partner.write("R 10", 42);
  const outside = await serve(partner, ANY_PORT);
  onTestFinished(outside.close);
  await serveFor(network, { connect: [{ device: "A", channel: 9, endpoint: outside.url }] });
  await vi.waitFor(() => expect(a.read("R 20")).toBe(42), PATIENT);
  expect(createSocket).toHaveBeenCalled();
});

it("binds both ends of a serial line, here to a TCP serial server", async () => {
  const slaves = new VirtualNetwork([device("B", 2, [], xob(16, "SASI 3, 1") + IDLE, sasi("UART:9600;MODE:SS2"))]);
  const masters = new VirtualNetwork([device("A", 1, [], polling(1, 2), sasi("UART:9600;MODE:SM2,R500"))]);
  slaves.device("B").write("R 10", 42);
  const { urls } = await serveFor(slaves, { listen: [{ device: "B", channel: 3, endpoint: "tcp://127.0.0.1:0" }] });
  await serveFor(masters, { connect: [{ device: "A", channel: 1, endpoint: urls[0] }] });
  await vi.waitFor(() => expect(masters.device("A").read("R 20")).toBe(42), PATIENT);
});

it("drops a telegram that is too long for the network behind a gateway", async () => {
  const network = new VirtualNetwork([device("Gate", 2, [profi(2, { gateway })]), device("Far", 3, [profi(3)])]);
  const onError = vi.fn();
  const { urls } = await serveFor(network, { listen: [{ device: "Gate", endpoint: ANY_PORT }], onError });
  const hasty = await reach(urls[0], { timeoutMs: 100, retries: 0 });
  const tooLong = { station: 3, body: new Uint8Array(400).fill(0xee) };
  await expect(hasty.forward(tooLong)).rejects.toMatchObject({ code: "sbus/outcome-unknown" });
  expect(await (await reach(urls[0])).forStation(3).read("R 0")).toBe(0);
  expect(onError).not.toHaveBeenCalled();
});

it("refuses a binding that is wrong", async () => {
  const network = new VirtualNetwork([device("A", 1, [])]);
  const { urls } = await serveFor(network, { listen: [{ device: "A", endpoint: ANY_PORT }] });
  const twice = { device: "A", channel: 9, endpoint: urls[0] };
  await expect(serveNetwork(network, { connect: [twice, twice] })).rejects.toThrow(/bound twice for station 1/);
  await expect(serveNetwork(network, { listen: [{ device: "B", endpoint: ANY_PORT }] })).rejects.toMatchObject({
    code: "net/unknown-device",
  });
  await expect(serveNetwork(network, { listen: [{ device: "A" } as never] })).rejects.toMatchObject({
    code: "core/invalid-argument",
  });
});
