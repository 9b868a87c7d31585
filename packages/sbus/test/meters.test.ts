import { connect, createVirtualMeter, getMeter, identifyMeter, METERS, openListener, scanLine } from "@pcd-sdk/sbus";
import { describe, expect, test } from "vitest";
import { bytes, closing, hex, servePlant } from "./support/plant.ts";
import { createWire, pass, settle, useFakeClock } from "./support/wire.ts";

const words = (text) => text.match(/.{4}/g).map((part) => Buffer.from(part).readInt32BE());

/** Raw registers in a plain station, which refuses what is longer than a meter takes. */
async function serveRegisters(name, type, registers = {}) {
  const served = await servePlant(METERS[name].clientOptions, { maxWords: 10 });
  served.plant.media.R.set(words(type), 5);
  for (const [first, values] of Object.entries(registers)) served.plant.media.R.set(values, Number(first));
  return served;
}

async function readAll(client, { tags }) {
  const values = await client.readMany(Object.keys(tags));
  return Object.fromEntries(
    Object.values(tags).map(({ name, unit }, i) => [name, `${values[i]} ${unit ?? ""}`.trim()]),
  );
}

const SETTINGS = { 0: [11, 41, 0, 38_400], 9: [13, 0, 0x0123, -1, 0, 1, 250, 10] };
const SETTINGS_READ = {
  ...{ firmwareVersion: "1.1", baud: "38400", hardwareVersion: "1.3", requestFailed: "true" },
  ...{ serialNumberHigh: "291", serialNumberLow: "4294967295", timeout: "250 ms", station: "10" },
};

describe("the tags", () => {
  test("of an ALE3 read its registers in five telegrams at most", async () => {
    const { client, plant } = await serveRegisters("ALE3", "ALE3D5FS10C3A00 ", {
      ...SETTINGS,
      17: [0b110, 0, 4, 91_234_567, 123, 7, 0],
      24: [230, 314, 715, -52, 99, 231, 3, 7, 1, 67, 229, 0, -110, 0, -100, 612, -51],
    });
    expect(await readAll(client, METERS.ALE3)).toEqual({
      ...SETTINGS_READ,
      ...{ faultL1: "false", faultL2: "true", faultL3: "true", tariff: "2" },
      ...{ energyT1: "912345.67 kWh", partialEnergyT1: "1.23 kWh", energyT2: "0.07 kWh", partialEnergyT2: "0 kWh" },
      ...{ voltageL1: "230 V", voltageL2: "231 V", voltageL3: "229 V" },
      ...{ currentL1: "31.4 A", currentL2: "0.3 A", currentL3: "0 A" },
      ...{ activePowerL1: "7.15 kW", activePowerL2: "0.07 kW", activePowerL3: "-1.1 kW", activePower: "6.12 kW" },
      ...{ reactivePowerL1: "-0.52 kvar", reactivePowerL2: "0.01 kvar", reactivePowerL3: "0 kvar" },
      ...{ reactivePower: "-0.51 kvar", cosPhiL1: "0.99", cosPhiL2: "0.67", cosPhiL3: "-1" },
    });
    expect(plant.requests.length).toBeLessThanOrEqual(5);
  });

  test("of an ALD1 read its registers", async () => {
    const registers = { ...SETTINGS, 17: [1, 0, 4, 1234, 56, 0, 0, 228, 51, -115, 8, 98] };
    const { client } = await serveRegisters("ALD1", "ALD1B5FS00A3A00\0", registers);
    expect(await readAll(client, METERS.ALD1)).toEqual({
      ...SETTINGS_READ,
      ...{ fault: "true", feedingBack: "true", energyConsumed: "12.34 kWh", energyFedBack: "0.56 kWh" },
      ...{ voltage: "228 V", current: "5.1 A", activePower: "-1.15 kW", reactivePower: "0.08 kvar", cosPhi: "0.98" },
    });
    expect(await identifyMeter(client)).toEqual({ type: "ALD1B5FS00A3A00", meter: METERS.ALD1 });
  });

  test("let nothing be written but the station and a zero into a partial counter", async () => {
    const { client, plant } = await serveRegisters("ALE3", "ALE3D5FS10C3A00 ");
    await expect(client.write("energyT1", 0)).rejects.toMatchObject({ code: "sbus/read-only" });
    await expect(client.write("partialEnergyT1", 1)).rejects.toMatchObject({ code: "core/invalid-value" });
    await expect(client.write("station", 255)).rejects.toMatchObject({ code: "core/invalid-value" });
    await client.write("PARTIALENERGYT2", 0);
    expect(plant.requests).toMatchObject([{ address: 23, values: [0] }]);
  });
});

test.each([
  ["ALD1D5FS00A3A00 ", "is an ALD1D5FS00A3A00"],
  ["AWD3D5WS00C3A00 ", "is an AWD3D5WS00C3A00"],
  ["\0".repeat(16), "no meter's order number"],
])("a station of the type %j is not taken for a known meter", async (type, cause) => {
  const { client } = await serveRegisters("ALD1", type);
  await expect(identifyMeter(client)).rejects.toMatchObject({
    code: "sbus/unknown-meter",
    message: expect.stringContaining(cause),
  });
});

test("a meter is found by its name or order number", () => {
  expect([getMeter("ale3"), getMeter("ALD1B5FS00A2A00")]).toEqual([METERS.ALE3, METERS.ALD1]);
  expect(() => getMeter("ALE3B5FS")).toThrow(expect.objectContaining({ code: "sbus/unknown-meter" }));
});

describe("the virtual meter", () => {
  function ask(meter, body, station = 1) {
    const reply = meter.answer({ station, body: bytes(body) });
    return reply?.kind === "data" ? hex(reply.data) : reply && (reply.code === 0 ? "ACK" : "NAK");
  }

  test.each([
    ["ALE3", "06 00 0001", "00000029"],
    ["ALD1", "06 00 0001", "0000001d"],
    ["ALE3", "06 03 0005", hex("ALE3D5FS10C3A00 ")],
    ["ALE3", "06 00 0022", "000000e6"],
    ["ALE3", "06 0a 0000", "NAK"],
    ["ALD1", "06 01 001c", "NAK"],
    ["ALE3", "0e 05 0015 00000000", "ACK"],
    ["ALE3", "0e 05 0015 00000001", "NAK"],
    ["ALD1", "0e 05 0015 00000000", "NAK"],
    ["ALE3", "0e 09 0015 00000000 00000000", "NAK"],
    ["ALE3", "0e 05 0010 000000ff", "NAK"],
    ...["1b", "20", "1d", "02 00 0000", "00 00 0000", "ee"].map((body) => ["ALE3", body, undefined]),
  ])("%s answers %s with %s", (name, body, expected) => {
    const meter = createVirtualMeter(name);
    expect([ask(meter, body), meter.read("requestFailed")]).toEqual([expected, expected === "NAK"]);
  });

  test("takes values by name, and a new station number from the line", () => {
    const meter = createVirtualMeter("ALE3", { values: { faultL1: true, faultL3: true, tariff: 2 } });
    meter.write("partialEnergyT1", 2.55);
    expect(ask(meter, "06 04 0011")).toBe(hex(bytes("00000005 00000000 00000004 00000000 000000ff")));
    expect(ask(meter, "0e 05 0010 00000009")).toBe("ACK");
    expect([meter.station, ask(meter, "06 00 0010"), ask(meter, "06 00 0010", 9)]).toEqual([9, undefined, "00000009"]);
    expect(() => meter.write("R 41", 1)).toThrow(expect.objectContaining({ code: "core/invalid-address" }));
  });

  test("is found by a scan and polled on a line, with no request that it ignores", async () => {
    useFakeClock();
    const wire = createWire();
    const meters = [createVirtualMeter("ALE3"), createVirtualMeter("ALD1", { station: 2 })];
    const answer = (telegram) => meters.map((meter) => meter.answer(telegram)).find(Boolean);
    closing(await openListener({ line: wire.port("meters") }, { answer }));
    const master = { line: wire.port("master"), baud: 9600 };
    expect(await settle(scanLine(master, { stations: [0, 1, 2, 3] }))).toMatchObject([
      { station: 1, type: "ALE3D5FS10C3A00" },
      { station: 2, type: "ALD1B5FS00A3A00" },
    ]);
    const client = closing(await connect({ ...master, station: 2 }, METERS.ALD1.clientOptions));
    const subscription = client.subscribe(["activePower"], { intervalMs: METERS.ALD1.refreshMs });
    meters[1].write("activePower", -1.5);
    await pass(60_000);
    expect(subscription.samples[0]).toMatchObject({ value: -1.5, quality: "good" });
    expect(client.counters).toMatchObject({ timeouts: 0, retries: 0, naks: 0 });
  });
});
