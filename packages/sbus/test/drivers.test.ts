import { connect, openServer } from "@pcd-sdk/sbus";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { closing, createPlant } from "./support/plant.ts";
import { createPtyPair, socat } from "./support/pty.ts";
import { createUsbDevice } from "./support/usb.ts";

const fails = (work, code, cause) =>
  expect(work).rejects.toMatchObject({ code, message: expect.stringContaining(cause) });

function replaceModule(name, factory) {
  vi.doMock(name, factory);
  onTestFinished(() => vi.doUnmock(name));
}

describe.skipIf(socat.missing)("serialport", () => {
  test("says which modes the port cannot signal, and frees it", async () => {
    const { a } = await createPtyPair();
    await fails(connect(`serial://${a}?station=1&mode=parity`), "sbus/unsupported-mode", "ninth bit");
    await fails(connect(`serial://${a}?station=1&mode=break`), "sbus/unsupported-mode", "cannot send a break");
    await fails(openServer(`serial://${a}?mode=break`, createPlant()), "sbus/unsupported-mode", "does not report");
    closing(await connect(`serial://${a}?station=1`));
    await fails(connect(`serial://${a}?station=1`), "sbus/open-failed", "lock");
    await fails(connect(`serial://${a}-missing?station=1`), "sbus/open-failed", "No such file");
  });

  test("carries Profi-S-Bus", async () => {
    const { a, b } = await createPtyPair();
    const query = "baud=115200&station=3&highestAddress=1&slotBits=12000";
    closing(await openServer(`profi://${a}?${query}`, createPlant()));
    const client = closing(await connect(`profi://${b}?${query}`, { retries: 100 }));
    expect(await client.readDataBlock(4000, 0, 2)).toEqual([1000, 1001]);
  });
});

test("a line that cannot mark refuses parity mode", async () => {
  await fails(connect({ line: createUsbDevice().line, mode: "parity", station: 1 }), "sbus/unsupported-mode", "mark");
  await fails(openServer("tcp://127.0.0.1:0?mode=parity", createPlant()), "sbus/unsupported-mode", "TCP");
});

test("a line that is lost while it opens is closed, and not taken for open", async () => {
  const close = vi.fn(async () => {});
  const open = async (events) => {
    events.lost("it hung up");
    return { write: async () => {}, close };
  };
  await fails(connect({ line: { name: "The modem", open }, station: 1 }), "sbus/open-failed", "it hung up");
  expect(close).toHaveBeenCalledOnce();
});

test("a host name none of whose addresses accepts the connection is told with the cause", async () => {
  const refusals = ["::1", "127.0.0.1"].map((host) => new Error(`connect ECONNREFUSED ${host}:4001`));
  const line = { name: "The serial server", open: () => Promise.reject(new AggregateError(refusals)) };
  await fails(connect({ line, station: 1 }), "sbus/open-failed", "127.0.0.1:4001. Nothing listens there");
});

test("without the optional packages UDP works, and the other URLs say what to install", async () => {
  for (const name of ["serialport", "usb"]) replaceModule(name, () => Promise.reject(new Error("not installed")));
  vi.resetModules();
  const sbus = await import("@pcd-sdk/sbus");
  const server = closing(await sbus.openServer("udp://127.0.0.1:0", sbus.createMemoryBackend()));
  expect(await closing(await sbus.connect(server.url, { timeoutMs: 30_000 })).read("R 0")).toBe(0);
  await fails(sbus.connect("serial://no-such-port"), "sbus/missing-driver", "npm install serialport");
  await fails(sbus.connect("usb://1234:abcd"), "sbus/missing-driver", "npm install usb");
});
