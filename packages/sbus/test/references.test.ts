import { R } from "@pcd-sdk/core";
import { connect } from "@pcd-sdk/sbus";
import { describe, expect, test, vi } from "vitest";
import { closing, createPlant, sequence, servePlant } from "./support/plant.ts";
import { scriptedStation } from "./support/scripted-station.ts";

const fails = (work, code) => expect(work).rejects.toMatchObject({ code });
const summary = (results) => results.map((result) => (result.ok ? result.value : result.error.code));

test("every call takes ranges and bits as text", async () => {
  const { client, plant } = await servePlant();
  await client.write("R 0..3", 7);
  await client.writeMany([
    ["R 1..2", [1, 2]],
    ["R 3.8..9", [false, true]],
  ]);
  await client.writeRange("F 4-6", [true, true]);
  expect([...plant.media.R.subarray(0, 5)]).toEqual([7, 1, 2, 0x207, 0]);
  expect(await client.read("R 1..2")).toEqual([1, 2]);
  expect(await client.readRange("R 1.0..3", 2)).toEqual([true, false]);
  expect(await client.readMany(["F 4..6", "R 3.9", { reference: "R 0..1", scale: 2 }])).toEqual([
    [true, true, false],
    true,
    [14, 2],
  ]);
  await fails(client.write("R 0..3", [1, 2]), "core/invalid-value");
  await fails(client.writeRange("R 0..1", [1, 2, 3]), "core/invalid-address");
  await fails(client.readRange("R 0..1", 3), "core/invalid-address");
});

test("a write beyond a tag's limits or access sends nothing", async () => {
  const symbols = new Map([
    ["Setpoint", { ...R(1), scale: 0.1, min: 5, max: 30, unit: "°C" }],
    ["Energy", { ...R(2), access: "read" }],
  ]);
  const { client } = await servePlant({ symbols });
  await fails(
    client.writeMany([
      ["R 0", 1],
      ["Setpoint", 31],
    ]),
    "core/invalid-value",
  );
  for (const reference of ["Energy", "Energy.3"]) await fails(client.write(reference, 1), "sbus/read-only");
  expect(client.counters.requests).toBe(0);
});

describe("DB elements and texts", () => {
  const symbols = [{ name: "Recipe", type: "DB", address: 4000 }];

  test("are read beside registers, in the fewest telegrams", async () => {
    const { client, plant } = await servePlant({ symbols });
    plant.state.text.write("Büro", 2, "latin1");
    const half = { type: "DB", address: 4000, element: 1, half: "low", scale: 0.1 };
    expect(await client.readMany(["Recipe.31", "TEXT 1.1..6", "R 1", half, "DB 4000.2..3"])).toEqual([
      1031,
      ".Büro.",
      0,
      100.1,
      [1002, 1003],
    ]);
    expect(client.counters.requests).toBe(3);
    expect(await client.readRange("DB 4000.10", 70)).toEqual(sequence(70, (i) => 1010 + i));
    expect(await client.read({ type: "TEXT", address: 1, length: 300 })).toHaveLength(300);
  });

  test("are written only where that is allowed, and then nothing else is either", async () => {
    const real = await servePlant();
    await fails(
      real.client.writeMany([
        ["R 0", 1],
        ["DB 4000.0", 1],
      ]),
      "sbus/experimental",
    );
    expect(real.plant.media.R[0]).toBe(0);
    const { client, plant } = await servePlant({ experimental: true });
    await client.writeMany([
      ["DB 4000.1..2", [5, 6]],
      ["DB 4000.2.0", true],
      ["TEXT 1.1..4", "ab"],
    ]);
    expect([plant.state.db.slice(0, 4), plant.state.text.toString("latin1", 0, 6)]).toEqual([
      [1000, 5, 7, 1003],
      ".ab  .",
    ]);
    await fails(client.write("TEXT 1.1..4", "abcde"), "core/invalid-value");
  });

  test("are subscribed to, and a DB that the station is silent about spoils nothing else", async () => {
    const { url } = await scriptedStation(
      ({ telegram: { body }, send }) => (body[0] === 0x96 && body[3] === 1) || send(),
    );
    const client = closing(await connect(url, { timeoutMs: 100, retries: 5 }));
    const subscription = client.subscribe(["DB 1.0", "DB 4000.3", "TEXT 1.0..1", "R 7"], { intervalMs: 60_000 });
    await vi.waitFor(
      () =>
        expect(subscription.samples.map(({ value, error }) => value ?? error?.code)).toEqual([
          "sbus/timeout",
          1003,
          "..",
          7,
        ]),
      { timeout: 60_000 },
    );
  });
});

describe("readEach", () => {
  test("gives each reference its own value or error", async () => {
    const readMedia = ({ address, count }) => address + count <= 4096 && sequence(count, (i) => address + i);
    const { client } = await servePlant({}, {}, createPlant({ readMedia }));
    const results = await client.readEach(["R 4095", "R 4096", "Nothing", "R 1..2", "R 4094..4096", "DB 1.0"]);
    expect(summary(results)).toEqual([
      4095,
      "sbus/refused",
      "core/unknown-symbol",
      [1, 2],
      "sbus/refused",
      "sbus/refused",
    ]);
  });

  test("asks a silent station once, and rejects when it is aborted", async () => {
    const { url } = await scriptedStation(() => {});
    const client = closing(await connect(url, { timeoutMs: 5 }));
    expect(summary(await client.readEach(["R 0", "R 500"]))).toEqual(["sbus/timeout", "sbus/timeout"]);
    expect(client.counters.requests).toBe(1);
    await fails(client.readEach(["R 0"], { signal: AbortSignal.abort() }), "core/aborted");
  });
});
