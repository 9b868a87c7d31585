import { connect, createStation, openGateway, openListener, openServer } from "@pcd-sdk/sbus";
import { createUsbLine } from "@pcd-sdk/sbus/usb";
import { describe, expect, test } from "vitest";
import { closing, createPlant, sequence } from "./support/plant.ts";
import { createPtyPair, socat } from "./support/pty.ts";
import { createUsbDevice } from "./support/usb.ts";
import { createWire, settle, useFakeClock } from "./support/wire.ts";

const onUrl = (url) => async () => ({ server: url });
const onPty = (kind, query) => async () => {
  const { a, b } = await createPtyPair();
  return { server: `${kind}://${a}?${query}`, client: `${kind}://${b}?${query}` };
};
const onWire = (settings, echo) => async () => {
  const wire = createWire({ echo });
  return {
    server: { line: wire.port("a"), ...settings },
    client: { line: wire.port("b"), ...settings },
    isSimulated: true,
  };
};
const onUsb = async () => {
  const { device, line } = createUsbDevice();
  return { server: { line }, client: { line: createUsbLine(device) }, isSimulated: true };
};

const TRANSPORTS = {
  UDP: onUrl("udp://127.0.0.1:0"),
  "TCP serial server": onUrl("tcp://127.0.0.1:0?baud=115200&guardMs=0"),
  "serialport, data mode": onPty("serial", "baud=115200&guardMs=0"),
  "serialport, secure mode": onPty("serial", "baud=115200&mode=secure&guardMs=0"),
  "data mode with echo": onWire({ mode: "data" }, true),
  "secure mode with echo": onWire({ mode: "secure" }, true),
  "parity mode": onWire({ mode: "parity" }, false),
  "break mode with echo": onWire({ mode: "break" }, true),
  USB: onUsb,
  FDL: onWire({ kind: "profi", peer: 10, station: 10 }, false),
  "FDL with echo": onWire({ kind: "profi", peer: 10, station: 10 }, true),
};

for (const [name, createEnds] of Object.entries(TRANSPORTS)) {
  describe.skipIf(name.startsWith("serialport") && socat.missing)(name, () => {
    const contract = (title, body, timeoutMs = 30_000) =>
      test(title, async () => {
        const ends = await createEnds();
        if (ends.isSimulated) useFakeClock();
        const run = ends.isSimulated ? settle : (work) => work;
        const plant = createPlant();
        const listener = await openListener(ends.server, createStation(plant, { station: 10 }));
        const client = await connect(ends.client ?? listener.url, { station: 10, timeoutMs, experimental: true });
        try {
          await run(body(client, plant));
        } finally {
          await run(Promise.all([client.close(), listener.close()]));
        }
      });

    contract("carries every byte value in both directions", async (client, plant) => {
      const words = [...sequence(256, (i) => (i * 0x01010101) | 0), 0x15000000, 0x06000000];
      await client.writeRange("R 181", words);
      expect([...plant.media.R.subarray(181, 181 + 258)]).toEqual(words);
      expect(await client.readRange("R 181", 258)).toEqual(words);
      expect(await client.read("R 437")).toBe(0x15000000);
    });

    contract("carries bits at any address and length", async (client) => {
      const bits = sequence(140, (i) => i % 3 === 0);
      await client.writeRange("F 5", bits);
      for (const count of [1, 9, 40, 140]) expect(await client.readRange("F 5", count)).toEqual(bits.slice(0, count));
    });

    contract("carries answers whose length the request does not tell", async (client, plant) => {
      const parts = [
        { command: "readDataBlock", db: 1, element: 0, count: 5 },
        { command: "writeMedia", type: "R", address: 1, values: [9] },
        { command: "readDataBlock", db: 4000, element: 0, count: 2 },
      ];
      expect(await client.send({ command: "multiMedia", parts })).toEqual([{ nak: 1 }, true, [1000, 1001]]);
      expect(await client.readInfo()).toMatchObject({
        identity: { product: "Test plant" },
        program: plant.state.program,
      });
      expect(await client.forward({ station: 10, body: Uint8Array.of(0xee, 1, 2) })).toEqual({ kind: "ack", code: 1 });
    });

    contract("reports a NAK and goes on", async (client) => {
      await expect(client.readDataBlock(1, 0, 3)).rejects.toMatchObject({ code: "sbus/refused", details: { nak: 1 } });
      expect(await client.readStatus()).toBe("run");
    });

    contract("keeps calls in order, a broadcast among them", async (client) => {
      const calls = [client.read("R 1"), client.forStation(255).write("R 1", 5), client.read("R 1")];
      expect(await Promise.all(calls)).toEqual([0, undefined, 5]);
      expect(await client.forStation(255).send({ command: "readStationNumber" })).toBe(10);
    });

    contract(
      "times out on an absent station",
      async (client, plant) => {
        await expect(client.forStation(11).read("R 0")).rejects.toMatchObject({
          code: "sbus/timeout",
          details: { attempts: 3 },
        });
        await expect(client.forStation(11).write("R 0", 1)).rejects.toMatchObject({ code: "sbus/outcome-unknown" });
        expect(plant.requests).toEqual([]);
      },
      5,
    );

    contract("settles every call when it is closed twice with a full queue", async (client) => {
      const calls = Promise.allSettled(sequence(200, (i) => client.read(`R ${i}`)));
      await Promise.all([client.close(), client.close()]);
      expect(new Set((await calls).map((call) => call.reason?.code))).toEqual(new Set(["sbus/closed"]));
      await expect(client.read("R 0")).rejects.toMatchObject({ code: "sbus/closed" });
    });
  });
}

describe("gateway", () => {
  const options = { timeoutMs: 30_000 };

  test("forwards by station range, and a broadcast to all routes", async () => {
    const [near, far] = [createPlant(), createPlant()];
    const udp = closing(await openServer("udp://127.0.0.1:0?station=10", near));
    const tcp = closing(await openServer("tcp://127.0.0.1:0?station=25&mode=secure", far));
    const routes = [
      { first: 10, last: 19, target: udp.url },
      { first: 20, last: 29, target: tcp.url },
    ];
    const gateway = closing(await openGateway("udp://127.0.0.1:0", routes, options));
    const client = closing(await connect(gateway.url, { ...options, station: 10 }));
    await client.forStation(25).write("R 1", 25);
    await client.forStation(255).write("R 2", 7);
    expect(await client.readRange("R 1", 2)).toEqual([0, 7]);
    expect(await client.forStation(25).readRange("R 1", 2)).toEqual([25, 7]);
  });

  test("answers a Profi-S-Bus master from a slow serial line, and executes each request once", async () => {
    useFakeClock();
    const [fdl, serial, plant] = [createWire(), createWire(), createPlant()];
    closing(await openServer({ line: serial.port("pcd"), station: 30, turnaroundMs: 120 }, plant));
    const routes = [{ first: 30, last: 30, target: { line: serial.port("gateway") } }];
    closing(await openGateway({ line: fdl.port("gateway"), kind: "profi", address: 2 }, routes));
    const client = closing(await connect({ line: fdl.port("master"), kind: "profi", peer: 2, station: 30 }));
    await settle(client.restart("warm"));
    expect(plant.requests).toEqual([{ command: "restart", mode: "warm", cpu: "all" }]);
  });

  test("read-only refuses writes and unknown commands", async () => {
    const plant = createPlant();
    const { url } = closing(await openServer("udp://127.0.0.1:0?station=10", plant));
    const gateway = closing(
      await openGateway("udp://127.0.0.1:0", [{ first: 10, last: 10, target: url }], { ...options, readOnly: true }),
    );
    const client = closing(await connect(gateway.url, { ...options, station: 10 }));
    await expect(client.write("R 1", 1)).rejects.toMatchObject({ code: "sbus/refused" });
    expect(await client.forward({ station: 10, body: Uint8Array.of(0xa5) })).toEqual({ kind: "ack", code: 1 });
    expect(await client.read("R 1")).toBe(0);
    expect(plant.requests).toHaveLength(1);
  });

  test("refuses overlapping routes", async () => {
    const routes = [
      { first: 1, last: 5, target: "udp://127.0.0.1:1" },
      { first: 5, last: 9, target: "udp://127.0.0.1:2" },
    ];
    await expect(openGateway("udp://127.0.0.1:0", routes)).rejects.toThrow("Station 5 is in two routes");
  });
});
