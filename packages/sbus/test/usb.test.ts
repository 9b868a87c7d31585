import { connect, openServer } from "@pcd-sdk/sbus";
import { createUsbLine, listUsbDevices } from "@pcd-sdk/sbus/usb";
import { expect, test, vi } from "vitest";
import { createPlant } from "./support/plant.ts";
import { createUsbDevice } from "./support/usb.ts";
import { settle, useFakeClock } from "./support/wire.ts";

const bus = vi.hoisted(() => ({ devices: [] }));
vi.mock("usb", () => ({
  usb: { getDevices: async () => bus.devices.filter((each) => each.hardware.state).map((each) => each.createHandle()) },
}));

const fails = (work, code, cause) =>
  expect(settle(work)).rejects.toMatchObject({ code, message: expect.stringContaining(cause) });

async function plugIn(...serialNumbers) {
  // A module is loaded on the real clock.
  await listUsbDevices();
  useFakeClock();
  bus.devices = serialNumbers.map((serialNumber) => createUsbDevice(serialNumber));
  for (const [i, { line }] of bus.devices.entries())
    await openServer({ line, station: 10 + i, turnaroundMs: 50 }, createPlant());
  return bus.devices;
}

test("a usb:// URL must name exactly one device with bulk endpoints", async () => {
  const [first] = await plugIn(null, "B");
  await fails(connect("usb://1234:abcd"), "sbus/open-failed", "add the serial number");
  await fails(connect("usb://1234:0001"), "sbus/open-failed", "not plugged in");
  const client = await settle(connect("usb://1234:abcd/B"));
  expect(client.station).toBe(11);
  await settle(client.close());
  first.device.configurations[0].interfaces.pop();
  await fails(connect({ line: createUsbLine(first.device) }), "sbus/open-failed", "bulk");
  expect(first.device.opened).toBe(false);
});

test("a device that may not be opened is listed, hides no other, and says how to get access", async () => {
  const [first] = await plugIn("A", "B");
  first.hardware.faults.open = "permission denied (errno 13)";
  const ids = { vendorId: 0x1234, productId: 0xabcd };
  expect(await listUsbDevices()).toEqual([ids, { ...ids, serialNumber: "B", productName: "Test PCD" }]);
  await settle((await settle(connect("usb://1234:abcd/B"))).close());
  await fails(connect({ line: createUsbLine(first.device) }), "sbus/open-failed", "udev rule");
});

test("unplugging fails the calls, and a listed device is found again", async () => {
  const [{ hardware }] = await plugIn("A");
  const [listed] = await listUsbDevices();
  const client = await settle(connect({ line: createUsbLine(listed), station: 10 }));
  const call = client.read("R 1");
  hardware.unplug();
  await fails(call, "sbus/disconnected", "Disconnected");
  await fails(client.read("R 1"), "sbus/disconnected", "not plugged in");
  hardware.plugIn();
  expect(await settle(client.read("R 1"))).toBe(0);
  await settle(client.close());
  expect(hardware.state.owner).toBeUndefined();
});

test.each(["in", "out"])("a halt of the %s endpoint fails the call, and is cleared", async (direction) => {
  const [{ hardware }] = await plugIn("A");
  const client = await settle(connect("usb://1234:abcd?station=10"));
  hardware.halt(direction);
  await fails(client.read("R 1"), "sbus/disconnected", "Stall");
  expect(await settle(client.read("R 1"))).toBe(0);
  await settle(client.close());
});

test("a device that takes no data is named as such", async () => {
  const [{ hardware }] = await plugIn("A");
  const client = await settle(connect("usb://1234:abcd?station=10"));
  hardware.faults.transferOut = "Cancelled";
  await fails(client.read("R 1"), "sbus/disconnected", "takes no data");
  await settle(client.close());
});

test("a failure after the claim frees the device", async () => {
  const [{ hardware }] = await plugIn("A");
  hardware.faults.selectAlternateInterface = "Fault";
  await fails(connect("usb://1234:abcd?station=10"), "sbus/open-failed", "Fault");
  hardware.faults = {};
  const client = await settle(connect("usb://1234:abcd?station=10"));
  expect(await settle(client.read("R 1"))).toBe(0);
  await settle(client.close());
});
