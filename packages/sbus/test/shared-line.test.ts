import { once } from "node:events";
import { connect as connectTcp, createServer } from "node:net";
import { connect, openServer } from "@pcd-sdk/sbus";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { connectLine, createLineStations } from "./support/line-stations.ts";
import { closing, createPlant, sequence } from "./support/plant.ts";
import { pass, settle, useFakeClock } from "./support/wire.ts";

const DEAD = sequence(12, (i) => 20 + i);

/** Polls two telegrams from each station, and counts its good polls. */
function pollAll(client, stations, intervalMs = 500) {
  const good = Object.fromEntries(stations.map((station) => [station, 0]));
  const subscriptions = stations.map((station) =>
    client
      .forStation(station)
      .subscribe(["R 1", "R 500"], { intervalMs })
      .on("poll", (samples) => {
        if (samples.every((sample) => sample.value === 100_000 * station + sample.tag.address)) good[station]++;
      }),
  );
  return { good, qualities: () => subscriptions.map((subscription) => subscription.samples[0].quality) };
}

describe("beside twelve dead stations", () => {
  test("a living one keeps its rate, and the dead turn bad", async () => {
    const { client } = await connectLine([10], { timeoutMs: 250 });
    const { good, qualities } = pollAll(client, [10, ...DEAD]);
    await pass(15_000);
    expect(good[10]).toBe(30);
    expect(qualities()).toEqual(["good", ...DEAD.map(() => "bad")]);
  });

  test("a living one that comes last waits for one attempt at each, and no longer", async () => {
    const { client } = await connectLine([10], { timeoutMs: 250 });
    const { good } = pollAll(client, [...DEAD, 10]);
    await pass(15_000);
    expect(good[10]).toBeGreaterThanOrEqual(30 - Math.ceil((12 * 260) / 500));
  });

  test("a living one keeps its rate when they die at once, and they are found when they return", async () => {
    const { line, client } = await connectLine([10, ...DEAD], { timeoutMs: 250 });
    const { good, qualities } = pollAll(client, [10, ...DEAD]);
    await pass(5000);
    line.living = new Set([10]);
    const before = good[10];
    await pass(15_000);
    expect(good[10] - before).toBeGreaterThanOrEqual(28);
    line.living = new Set([10, ...DEAD]);
    await pass(35_000);
    expect(new Set(qualities())).toEqual(new Set(["good"]));
  });

  test("they take a quarter of a full line, however short the back-off", async () => {
    const { line, client } = await connectLine([10], { timeoutMs: 250, maxBackOffMs: 0 });
    pollAll(client, [10, ...DEAD], 10);
    await pass(10_000);
    line.requests = [];
    await pass(20_000);
    const share = (line.requests.filter(({ station }) => station !== 10).length * 250) / 20_000;
    expect(share).toBeGreaterThan(0.2);
    expect(share).toBeLessThanOrEqual(0.26);
  });
});

test("each station may have a timeout and retries of its own", async () => {
  const { line, client } = await connectLine([10, 11], { timeoutMs: 50, retries: 0 });
  line.fate = () => ({ stallMs: 400 });
  expect(await settle(client.forStation(11, { timeoutMs: 500 }).read("R 1"))).toBe(1_100_001);
  await expect(settle(client.forStation(12, { retries: 4 }).read("R 1"))).rejects.toMatchObject({
    message: expect.stringContaining("5 attempts of 50 ms"),
  });
});

test("the back-off stops growing at maxBackOffMs", async () => {
  const { line, client } = await connectLine([10], { maxBackOffMs: 2000 });
  line.living.clear();
  const { qualities } = pollAll(client, [10], 100);
  await pass(100_000);
  line.living.add(10);
  await pass(2500);
  expect(qualities()).toEqual(["good"]);
});

describe("a line that returns", () => {
  test("ends the back-off", async () => {
    const { line, client } = await connectLine([10, 11]);
    const { qualities } = pollAll(client, [10, 11]);
    await pass(1000);
    line.unplug();
    await pass(65_000);
    expect(qualities()).toEqual(["bad", "bad"]);
    line.isPlugged = true;
    await pass(1200);
    expect(qualities()).toEqual(["good", "good"]);
  });

  test("may be absent at the start", async () => {
    useFakeClock();
    const line = createLineStations([10]);
    line.isPlugged = false;
    await expect(connect({ line, station: 10 })).rejects.toMatchObject({ code: "sbus/open-failed" });
    await expect(connect({ line }, { lazy: true })).rejects.toMatchObject({ code: "core/invalid-argument" });
    const client = closing(await connect({ line, station: 10 }, { lazy: true }));
    await expect(settle(client.read("R 1"))).rejects.toMatchObject({ code: "sbus/disconnected" });
    const { qualities } = pollAll(client, [10]);
    await pass(65_000);
    line.isPlugged = true;
    await pass(1200);
    expect(qualities()).toEqual(["good"]);
  });
});

describe("a session that has gone silent", () => {
  test("is opened anew, less and less often", async () => {
    useFakeClock();
    const line = Object.assign(createLineStations([10]), { canGoSilent: true });
    line.fate = () => ({ isLost: line.opened === 1 && performance.now() > 1000 });
    const { qualities } = pollAll(closing(await connect({ line, station: 10 })), [10]);
    await pass(8000);
    expect([qualities(), line.opened]).toEqual([["good"], 2]);
    line.living.clear();
    await pass(600_000);
    expect(line.opened).toBeLessThan(15);
  });

  test("is not suspected because of a dead station", async () => {
    useFakeClock();
    const line = Object.assign(createLineStations([10]), { canGoSilent: true });
    const client = closing(await connect({ line, station: 10 }));
    pollAll(client, [10], 60_000);
    pollAll(client, [11, 12]);
    await pass(200_000);
    expect(line.opened).toBe(1);
  });

  test("on TCP is replaced", async () => {
    const server = closing(await openServer("tcp://127.0.0.1:0?station=10", createPlant()));
    const sockets = [];
    // The first session swallows everything, and later ones are passed on.
    const relay = createServer((socket) => {
      socket.on("error", () => {});
      if (sockets.push(socket) === 1) return;
      const onward = connectTcp(Number(new URL(server.url).port), "127.0.0.1");
      sockets.push(onward.on("error", () => {}));
      socket.pipe(onward).pipe(socket);
    });
    await once(relay.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => {
      for (const socket of sockets) socket.destroy();
      relay.close();
    });
    const client = closing(await connect(`tcp://127.0.0.1:${relay.address().port}?station=10`));
    await vi.waitFor(async () => expect(await client.read("R 1")).toBe(0), { timeout: 60_000 });
  });
});

test("writes to bits and halves of one register through several clients of a station all hold", async () => {
  const { line, client } = await connectLine([10]);
  await settle(client.write("R 5", 0));
  const bits = sequence(8, (bit) => client.forStation(10).write({ type: "R", address: 5, bit }, true));
  await settle(Promise.all(bits));
  expect(line.valueAt(10, 5)).toBe(255);
  await settle(Promise.all([client.forStation(10).write("R 5.H", -2), client.forStation(10).write("R 5.UL", 0x8001)]));
  expect(line.valueAt(10, 5)).toBe(0xfffe8001 | 0);
});
