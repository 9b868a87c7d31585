import { connect, createStation, openListener, openServer } from "@pcd-sdk/sbus";
import { expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { closing, createPlant, sequence } from "./support/plant.ts";
import { createWire, pass, settle, useFakeClock } from "./support/wire.ts";

async function polling(references, options = {}, clientOptions = {}, plant = createPlant()) {
  useFakeClock();
  const wire = createWire();
  closing(await openServer({ line: wire.port("pcd"), station: 10 }, plant));
  const client = closing(
    await connect({ line: wire.port("scada"), mode: "secure", station: 10 }, { timeoutMs: 50, ...clientOptions }),
  );
  const subscription = client.subscribe(references, { intervalMs: 100, ...options });
  const changes = [];
  subscription.on("change", (sample) =>
    changes.push([sample.name, sample.value ?? sample.error?.code ?? sample.quality]),
  );
  const changesIn = (ms) => pass(ms).then(() => changes.splice(0));
  return { wire, plant, client, subscription, changesIn };
}

test("reports first values, then changes beyond the dead band of the value last reported", async () => {
  const { plant, subscription, changesIn } = await polling(["F 1", "R 1", { reference: "R 2", deadband: 0 }], {
    deadband: 5,
  });
  expect(subscription.samples.map((sample) => [sample.quality, sample.value])).toEqual(
    sequence(3, () => ["pending", undefined]),
  );
  expect(await changesIn(250)).toEqual([
    ["F 1", false],
    ["R 1", 0],
    ["R 2", 0],
  ]);
  plant.media.R.set([4, 1], 1);
  expect(await changesIn(100)).toEqual([["R 2", 1]]);
  expect(subscription.samples[1].value).toBe(4);
  expect(Date.now() - subscription.samples[1].time).toBeLessThan(100);
  plant.media.R[1] = 6;
  plant.media.F[1] = 1;
  expect(await changesIn(100)).toEqual([
    ["F 1", true],
    ["R 1", 6],
  ]);
});

test("a silent station gives no value, is backed off, and its values return with it", async () => {
  const { wire, client, subscription, changesIn } = await polling(["R 1"]);
  await changesIn(50);
  const { carry } = wire;
  wire.carry = () => {};
  expect(await changesIn(10_000)).toEqual([["R 1", "sbus/timeout"]]);
  expect(subscription.samples[0]).toMatchObject({ quality: "bad", error: { code: "sbus/station-offline" } });
  expect(subscription.samples[0]).not.toHaveProperty("value");
  expect(client.counters).toMatchObject({ timeouts: 4, retries: 2 });
  wire.carry = carry;
  expect(await changesIn(8000)).toEqual([["R 1", 0]]);
});

test("an address that the station refuses spoils no other", async () => {
  const plant = createPlant({ readMedia: ({ address, count }) => address + count <= 4096 && sequence(count, () => 7) });
  const { changesIn, client } = await polling(["R 4094", "R 4095", "R 4096"], {}, {}, plant);
  expect(await changesIn(50)).toEqual([
    ["R 4094", 7],
    ["R 4095", 7],
    ["R 4096", "sbus/refused"],
  ]);
  const before = client.counters.requests;
  await changesIn(100);
  expect(client.counters.requests - before).toBe(2);
});

test("a station that ignores multi-media keeps good values, and is asked again once a minute", async () => {
  useFakeClock();
  const [wire, plant] = [createWire(), createPlant()];
  const station = createStation(plant, { station: 10 });
  let [ignores, asked] = [true, 0];
  const answer = (telegram) => (telegram.body[0] === 0x13 && ++asked && ignores ? undefined : station.answer(telegram));
  closing(await openListener({ line: wire.port("pcd"), baud: 115_200 }, { answer }));
  const options = { timeoutMs: 50, multiMedia: true, experimental: true };
  const client = closing(
    await connect({ line: wire.port("scada"), baud: 115_200, mode: "secure", station: 10 }, options),
  );
  const qualities = [];
  client.subscribe(["R 1", "R 900"], { intervalMs: 1000 }).on("change", (sample) => qualities.push(sample.quality));
  await pass(130_000);
  expect([qualities, asked]).toEqual([["good", "good"], 3 + 1 + 1]);
  ignores = false;
  await pass(60_000);
  const { requests } = client.counters;
  await pass(5000);
  expect([qualities.length, client.counters.requests - requests]).toEqual([2, 5]);
});

test("calls go ahead of polls, and a value that is not refreshed turns stale", async () => {
  const { client, subscription, changesIn } = await polling(["R 1"], { staleMs: 300 });
  await changesIn(50);
  await settle(Promise.all(sequence(150, () => client.write("R 1", 9))));
  expect(await changesIn(50)).toEqual([
    ["R 1", "stale"],
    ["R 1", 9],
  ]);
  expect(subscription.missedPolls).toBeGreaterThan(2);
});

test("no value of another program is shown", async () => {
  const { plant, changesIn } = await polling(["R 1"], {}, { program: { crc: "1234ABCD" } });
  expect(await changesIn(150)).toEqual([["R 1", 0]]);
  plant.state.program = { ProgramCRC: "FFFFFFFF" };
  plant.media.R[1] = 666;
  expect(await changesIn(300)).toEqual([["R 1", "sbus/program-changed"]]);
});

test("a slow loop gets the newest sample, and leaving it ends the polling", async () => {
  const { plant, client, subscription } = await polling(["R 1"]);
  const seen = [];
  const loop = (async () => {
    for await (const { value } of subscription) {
      if (seen.push(value) === 2) break;
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  })();
  for (const value of [1, 2, 3]) {
    await pass(150);
    plant.media.R[1] = value;
  }
  await settle(loop);
  const { requests } = client.counters;
  await pass(500);
  expect([seen, client.counters.requests, subscription.samples[0].quality]).toEqual([[0, 3], requests, "stale"]);
});

test("a signal ends it, and bad arguments are refused at once", async () => {
  const { client } = await polling([], { signal: AbortSignal.abort() });
  for (const options of [{ intervalMs: 0 }, { deadband: -1 }, { interval: 5 }]) {
    expect(thrown(() => client.subscribe(["R 1"], options))).toMatchObject({ code: "core/invalid-argument" });
  }
  client.subscribe(["R 1"], { signal: AbortSignal.abort() });
  await pass(2000);
  expect(client.counters.requests).toBe(0);
});
