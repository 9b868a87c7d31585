import { createVirtualMeter, openListener } from "@pcd-sdk/sbus";
import { expect, onTestFinished, test } from "vitest";
import { runPcd } from "./run-pcd.ts";

async function serveMeter() {
  const meter = createVirtualMeter("ALE3", { values: { energyT1: 1234.56, partialEnergyT1: 7, currentL2: 3.3 } });
  const listener = await openListener("udp://127.0.0.1:0?station=1", meter);
  onTestFinished(() => listener.close());
  return { meter, pcd: (command, ...args) => runPcd(command, listener.url, ...args, "--timeout", "30s") };
}

test("meter shows all values with their units", async () => {
  const { pcd } = await serveMeter();
  expect((await pcd("meter")).stdout).toMatch(/^type +ALE3D5FS10C3A00\n.*\ntariff +1\nenergyT1 +1234\.56 kWh\n/s);
  expect(JSON.parse((await pcd("meter", "--json")).stdout)).toMatchObject({
    meter: "ALE3",
    values: expect.arrayContaining([{ name: "currentL2", value: 3.3, unit: "A" }]),
  });
});

test("read, write and watch take a meter's names", async () => {
  const { pcd, meter } = await serveMeter();
  expect((await pcd("read", "energyT1", "R0..40", "--meter", "ale3")).stdout).toMatch(
    /^energyT1 = 1234\.56.*R 40 = 0\n$/s,
  );
  expect((await pcd("watch", "currentL2", "--once", "--meter", "ALE3")).stdout).toMatch(/currentL2 .* 3\.3\b/);
  expect((await pcd("write", "partialEnergyT1=0", "--meter", "ALE3")).status).toBe(0);
  expect(meter.read("partialEnergyT1")).toBe(0);
});

test.each([
  ["ALD1", "error cli/invalid-argument: Station 1 is an ALE3D5FS10C3A00: give --meter ALE3"],
  ["AWD3", "error sbus/unknown-meter"],
])("nothing is written to an ALE3 with --meter %s", async (name, error) => {
  const { pcd, meter } = await serveMeter();
  expect((await pcd("write", "station=5", "--meter", name)).stderr).toContain(error);
  expect(meter.station).toBe(1);
});
