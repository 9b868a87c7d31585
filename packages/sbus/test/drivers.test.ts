import { connect, openServer } from "@pcd-sdk/sbus";
import { createUsbLine } from "@pcd-sdk/sbus/usb";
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

test("a usb:// URL must name exactly one device with bulk endpoints", async () => {
  const [first, second] = [createUsbDevice(), createUsbDevice()];
  second.device.serialNumber = "B";
  replaceModule("usb", () => ({ usb: { getDevices: async () => [first.device, second.device] } }));
  await fails(connect("usb://1234:abcd"), "sbus/open-failed", "add the serial number");
  await fails(connect("usb://1234:0001"), "sbus/open-failed", "not plugged in");
  closing(await openServer({ line: second.line, station: 7 }, createPlant()));
  expect(closing(await connect("usb://1234:abcd/B", { timeoutMs: 30_000 })).station).toBe(7);
  first.device.configurations[0].interfaces.pop();
  await fails(connect({ line: createUsbLine(first.device) }), "sbus/open-failed", "bulk");
  expect(first.device.state).toBe("closed");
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
