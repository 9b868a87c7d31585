import { connect, openServer } from "@pcd-sdk/sbus";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { connectLine } from "./support/line-stations.ts";
import { closing, createPlant } from "./support/plant.ts";
import { createWire, pass, settle, useFakeClock } from "./support/wire.ts";

function record(subscription) {
  const changes = [];
  subscription.on("change", ({ name, value, error, quality, status }) =>
    changes.push([name, value ?? error?.code ?? quality, ...(status ? [status] : [])]),
  );
  return (ms) => pass(ms).then(() => changes.splice(0));
}

describe("the state of a station", () => {
  test("comes as events, and a sample says when its PCD is not in Run", async () => {
    const { line, client } = await connectLine([10]);
    const events = [];
    client.on("state", (event) => events.push(event.status ?? event.error?.code ?? event.kind));
    expect(client.state).toEqual({ connection: "unknown" });
    line.status = "S";
    const changesIn = record(client.subscribe(["R 1"], { intervalMs: 100 }));
    expect(await changesIn(500)).toEqual([["R 1", 1_000_001, "stop"]]);
    line.status = "R";
    expect(await changesIn(1200)).toEqual([["R 1", 1_000_001]]);
    expect(client.forStation(10).state).toEqual({ connection: "connected", status: "run" });
    line.living.clear();
    expect(await changesIn(3000)).toEqual([["R 1", "sbus/timeout"]]);
    expect(client.state).toEqual({ connection: "lost" });
    line.status = "H";
    line.living.add(10);
    expect(await changesIn(8000)).toEqual([["R 1", 1_000_001, "halt"]]);
    expect(events).toEqual(["connected", "stop", "run", "sbus/timeout", "connected", "halt"]);
  });

  test("is read once for all subscriptions, and not at all with statusMs 0", async () => {
    const { line, client } = await connectLine([10, 11]);
    for (const each of [client, client, client.forStation(11, { statusMs: 0 })]) each.subscribe(["R 1"]);
    await pass(19_000);
    expect(line.requests.filter(({ command }) => command === 0x1b).map(({ station }) => station)).toEqual([
      10, 10, 10, 10,
    ]);
  });

  test("is seldom asked of a station that ignores the question, whose values stay good", async () => {
    const { line, client } = await connectLine([10], { isMeter: true });
    const changesIn = record(client.subscribe(["R 1"]));
    expect(await changesIn(300_000)).toEqual([["R 1", 1_000_001]]);
    expect(line.requests.filter(({ command }) => command === 0x1b)).toHaveLength(3);
    expect([client.state, client.counters.timeouts]).toEqual([{ connection: "connected" }, 0]);
  });
});

describe("items", () => {
  test("have their scale, format and name honoured, and an unknown key refused", async () => {
    const { line, client } = await connectLine([10]);
    line.valueAt = (_station, address) => (address === 5 ? 43 : 0x41ac0000);
    const items = [
      { reference: "R 5", scale: 0.5 },
      { reference: "R 6", format: "ieee", name: "Flow" },
    ];
    expect(await record(client.subscribe(items))(100)).toEqual([
      ["R 5", 21.5],
      ["Flow", 21.5],
    ]);
    for (const item of [
      { reference: "R 5", factor: 2 },
      { type: "R", address: 5, intervalMs: 5 },
    ]) {
      expect(thrown(() => client.subscribe([item]))).toMatchObject({ code: "core/invalid-argument" });
    }
  });

  test("may be tags with a dead band of their own", async () => {
    const { line, client } = await connectLine([10]);
    const changesIn = record(client.subscribe([{ type: "R", address: 1, deadband: 5 }, "R 2"], { intervalMs: 100 }));
    await changesIn(50);
    line.valueAt = (_station, address) => 1_000_003 + address;
    expect(await changesIn(200)).toEqual([["R 2", 1_000_005]]);
  });

  test("are added to and removed from a running subscription, and keep their index", async () => {
    const { line, client } = await connectLine([10], { statusMs: 0 });
    const subscription = client.subscribe(["R 1", "R 200..201"], { intervalMs: 100 });
    const changesIn = record(subscription);
    await pass(2);
    expect(subscription.remove(["R 1", "R 77"])).toBe(1);
    expect(subscription.add(["R 400"])).toMatchObject([{ index: 3, quality: "pending" }]);
    expect(thrown(() => subscription.add(["R 401", "Nothing"]))).toMatchObject({ code: "core/unknown-symbol" });
    expect((await changesIn(150)).map(([name]) => name)).toEqual(["R 200", "R 201", "R 400"]);
    expect(subscription.remove(["R 200..201"])).toBe(2);
    line.requests = [];
    await pass(100);
    expect([subscription.samples.map(({ index }) => index), line.requests.map(({ address }) => address)]).toEqual([
      [3],
      [400],
    ]);
    subscription.close();
    expect(thrown(() => subscription.add(["R 1"]))).toMatchObject({ code: "sbus/closed" });
  });
});

describe("symbols that know their program", () => {
  const programOf = (crc, symbols) => ({
    symbols,
    extendedDataBlocks: [{ number: 6, bytes: Buffer.from(`[Program]\nProgramID=1\nProgramCRC=${crc}\n\0`) }],
  });
  const register = (name, address) => ({ name, type: "R", address });
  const first = programOf("1234ABCD", [register("Level", 1), register("Old", 2)]);

  async function pinned() {
    useFakeClock();
    const [wire, plant] = [createWire(), createPlant()];
    plant.media.R.set([0, 10, 20, 30]);
    closing(await openServer({ line: wire.port("pcd"), station: 10 }, plant));
    const client = closing(await connect({ line: wire.port("scada"), station: 10 }, { timeoutMs: 50, symbols: first }));
    return { wire, plant, client };
  }

  test("pin it, and a subscription goes on under the symbols of the next", async () => {
    const { plant, client } = await pinned();
    const events = [];
    client.on("state", (event) => event.kind === "program-changed" && events.push(event.crc));
    const scaled = { ...client.resolve("Level"), name: "Level", scale: 0.1 };
    const changesIn = record(client.subscribe(["Level", scaled, "Old", "R 1"], { intervalMs: 100 }));
    expect((await changesIn(150)).map(([, value]) => value)).toEqual([10, 1, 10, 20]);
    plant.state.program = { ProgramCRC: "FFFFFFFF" };
    expect(new Set((await changesIn(1000)).map(([, code]) => code))).toEqual(new Set(["sbus/program-changed"]));
    expect(events).toEqual(["FFFFFFFF"]);
    client.rebind({ symbols: programOf("FFFFFFFF", [register("Level", 3)]) });
    expect((await changesIn(300)).filter(([, value]) => value !== "pending")).toEqual([
      ["Old", "core/unknown-symbol"],
      ["R 1", 10],
      ["Level", 30],
      ["Level", 3],
    ]);
    expect(await settle(client.read("Level"))).toBe(30);
  });

  test("let no value of a poll that was under way through a rebinding", async () => {
    const { client } = await pinned();
    const changesIn = record(client.subscribe(["Level"], { intervalMs: 100 }));
    await pass(3);
    client.rebind({ symbols: [register("Level", 3)] });
    expect(await changesIn(300)).toEqual([["Level", 30]]);
  });

  test("leave no tag at its old address whose symbol cannot be followed", async () => {
    const { client } = await pinned();
    const symbols = ["a.src", "b.src"].map((file, i) => ({ ...register("Count", i), file, scope: "local" }));
    client.rebind({ symbols });
    const subscription = client.subscribe([client.resolve("b.src:Count"), "b.src:Count"]);
    client.rebind({ symbols: [{ ...register("Count", 3), file: "b.src" }] });
    await pass(100);
    expect(subscription.samples.map(({ value, error }) => value ?? error.code)).toEqual(["core/ambiguous-symbol", 30]);
  });

  test("are refused where the program has no ID", async () => {
    const { client } = await pinned();
    const symbols = { symbols: [], extendedDataBlocks: [] };
    expect(thrown(() => client.rebind({ symbols }))).toMatchObject({ code: "core/invalid-argument" });
  });

  test("report an outage once, by its cause", async () => {
    const { wire, client } = await pinned();
    const changesIn = record(client.subscribe(["Level", "R 900"], { intervalMs: 1000 }));
    await changesIn(500);
    wire.carry = () => {};
    expect(await changesIn(60_000)).toEqual([
      ["Level", "sbus/timeout"],
      ["R 900", "sbus/timeout"],
    ]);
  });
});
