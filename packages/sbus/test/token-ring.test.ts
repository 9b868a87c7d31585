import { connect, openServer } from "@pcd-sdk/sbus";
import { expect, test } from "vitest";
import { decodeFdl, encodeFdl } from "../src/fdl/frames.ts";
import { bytes, closing, createPlant, sequence } from "./support/plant.ts";
import { createWire, pass, settle, useFakeClock } from "./support/wire.ts";

const BUS = { kind: "profi", baud: 187_500, highestAddress: 7, gapFactor: 2, slotBits: 2000, sap: 33 };

async function ring(addresses, echo = false) {
  useFakeClock();
  const wire = createWire({ echo });
  const plant = createPlant();
  plant.media.R.set(sequence(100));
  closing(await openServer({ ...BUS, line: wire.port(4), station: 4 }, plant));
  const join = async (address, more = {}) =>
    closing(await connect({ ...BUS, line: wire.port(address), address, station: 4, ...more }));
  const masters = await Promise.all(addresses.map((address) => join(address)));
  const readAll = (clients) => settle(Promise.all(clients.map((client, i) => client.read(`R ${i + 1}`))));
  return { wire, masters, join, readAll };
}

/** Plays the bus monitor: only the holder of the token may ask, and only who was asked may answer. Gives the ring. */
async function watch(wire) {
  wire.log.length = 0;
  await pass(500);
  const frames = wire.log.map((entry) => ({ ...decodeFdl(entry.bytes), sender: entry.from }));
  const passes = new Set();
  let holder: number | undefined;
  let asked: number | undefined;
  for (const frame of frames.slice(frames.findIndex((each) => each.kind === "token"))) {
    const isInitiative = frame.kind === "token" || frame.control & 0x40;
    expect(frame.sender).toBe(isInitiative ? (holder ?? frame.sender) : asked);
    asked = frame.kind === "message" && isInitiative ? frame.to : undefined;
    if (frame.kind !== "token") continue;
    holder = frame.to;
    passes.add(`${frame.from}>${frame.to}`);
  }
  return [...passes].sort().join(" ");
}

test.each([false, true])("three masters form a ring around a passive station (echo: %s)", async (echo) => {
  const { wire, masters, readAll } = await ring([1, 3, 6], echo);
  expect(await readAll(masters)).toEqual([1, 2, 3]);
  const reading = Promise.all(masters.map((client) => client.readRange("R 0", 100)));
  expect(await watch(wire)).toBe("1>3 3>6 6>1");
  expect(await settle(reading)).toEqual(masters.map(() => sequence(100)));
});

test("a master joins a running ring, and one that is lost is passed over", async () => {
  const { wire, masters, join, readAll } = await ring([3, 6]);
  await readAll(masters);
  const newcomer = await join(0);
  expect(await readAll([newcomer])).toEqual([1]);
  expect(await watch(wire)).toBe("0>3 3>6 6>0");
  await masters[0].close();
  await pass(300);
  expect(await watch(wire)).toBe("0>6 6>0");
});

test("a token that is lost with its holder is made anew", async () => {
  const { wire, masters, readAll } = await ring([1, 3, 6]);
  await readAll(masters);
  wire.carry = (from, bytes, deliver) => {
    if (from === 1 && bytes[0] === 0x68) void masters[0].close();
    deliver();
  };
  await expect(readAll([masters[0]])).rejects.toMatchObject({ code: "sbus/closed" });
  expect(await readAll(masters.slice(1))).toEqual([1, 2]);
  expect(await watch(wire)).toBe("3>6 6>3");
});

test("after a cut cable has given every master a token, one remains", async () => {
  const { wire, masters, readAll } = await ring([1, 3, 6]);
  await readAll(masters);
  const { carry } = wire;
  wire.carry = () => {};
  await pass(1000);
  wire.carry = carry;
  await pass(2000);
  expect(await watch(wire)).toBe("1>3 3>6 6>1");
});

test("another SAP gets no answer, and a master above the highest address no token", async () => {
  const { join } = await ring([]);
  const stranger = await join(1, { sap: 34 });
  await expect(settle(stranger.read("R 1"))).rejects.toMatchObject({ code: "sbus/timeout" });
  await expect(settle((await join(9)).write("R 1", 1))).rejects.toMatchObject({
    code: "sbus/timeout",
    message: expect.stringContaining("token"),
  });
  await expect(join(2, { slotBits: 40 })).rejects.toMatchObject({ code: "sbus/invalid-url" });
});

test.each([
  ["SDN of low priority", 0x44, []],
  ["SDN of high priority", 0x46, []],
  ["SRD of low priority", 0x4c, [4, 1]],
  ["SRD of high priority", 0x4d, [4, 1]],
])("%s (control %i) is executed, and answered by %j", async (_, control, answering) => {
  const { wire, masters, readAll } = await ring([1]);
  const writeR1 = bytes("0001 04 0e 05 0001 0000002a");
  for (const to of [4, 1]) {
    wire.inject(encodeFdl({ kind: "message", to, from: 2, control, toSap: 33, fromSap: 33, data: writeR1 }));
    await pass(10);
  }
  expect(wire.log.map(({ from }) => from)).toEqual(answering);
  expect(await readAll(masters)).toEqual([42]);
});
