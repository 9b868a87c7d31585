import { connect, openGateway } from "@pcd-sdk/sbus";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { connectLine, createLineStations, seededRandom } from "./support/line-stations.ts";
import { closing, sequence } from "./support/plant.ts";
import { createWire, pass, settle, useFakeClock } from "./support/wire.ts";

const codeOf = (error) => error.code;

/** Reads R 0, R 1, ... one by one, and gives the values less what station 10 holds in R 0, or the error codes. */
async function readInTurn(client, count) {
  const outcomes = [];
  for (let i = 0; i < count; i++) outcomes.push(await client.read(`R ${i}`).then((value) => value - 1_000_000, codeOf));
  return outcomes;
}

/** The fate of the first request for `address` alone. */
function once(address, fate) {
  let isOver = false;
  return (request) => {
    if (isOver || request.address !== address) return {};
    isOver = true;
    return fate;
  };
}

describe("a station that stalls for longer than all attempts", () => {
  const onlyFifthFails = sequence(40, (i) => (i === 5 ? "sbus/timeout" : i));

  test.each([
    [200, 1300],
    [200, 1700],
    [250, 1300],
    [250, 1700],
  ])("costs one read at a timeout of %d ms and a stall of %d ms", async (timeoutMs, stallMs) => {
    const { line, client } = await connectLine([10], { timeoutMs });
    line.fate = once(5, { stallMs });
    expect(await settle(readInTurn(client, 40))).toEqual(onlyFifthFails);
  });

  test("gives no wrong value after ten minutes either", async () => {
    const { line, client } = await connectLine([10]);
    line.fate = once(5, { stallMs: 600_000 });
    const outcomes = await settle(readInTurn(client, 1200));
    expect(outcomes.filter((value, i) => value !== i && value !== "sbus/timeout")).toEqual([]);
    expect(outcomes.at(-1)).toBe(1199);
  });

  test("is brought in step as an energy meter, which answers only short reads of its 41 registers", async () => {
    const { line, client } = await connectLine([10], { isMeter: true });
    line.fate = once(39, { stallMs: 1300 });
    expect((await settle(readInTurn(client, 41))).slice(38)).toEqual([38, "sbus/timeout", 40]);
  });

  test("does not acknowledge a write with the ACK of the one before", async () => {
    const { line, client } = await connectLine([10], { retries: 0 });
    line.fate = (request) => ({ 1: { stallMs: 500 }, 2: { isLost: true } })[request.address];
    const writes = [1, 2].map((address) => client.write(`R ${address}`, 7).catch(codeOf));
    expect(await settle(Promise.all(writes))).toEqual(["sbus/outcome-unknown", "sbus/outcome-unknown"]);
  });

  test.each([true, false])("does not answer for its neighbour (the stall is the line's: %s)", async (sharesStalls) => {
    for (let stallMs = 700; stallMs < 1500; stallMs += 37) {
      const { line, client } = await connectLine([10, 11], { sharesStalls });
      const neighbour = client.forStation(11);
      await settle(readInTurn(client, 1));
      line.fate = (request) => (request.station === 11 && line.requests.length === 2 ? { stallMs } : {});
      await expect(settle(neighbour.read("R 0"))).rejects.toMatchObject({ code: "sbus/timeout" });
      const outcomes = await settle(readInTurn(client, 50));
      expect(outcomes.filter((value, i) => value !== i && value !== "sbus/timeout")).toEqual([]);
    }
  });

  test.each([900, 1050, 1200, 1300])("gives no wrong value behind the gateway, at %d ms", async (stallMs) => {
    useFakeClock();
    const [wire, line] = [createWire(), createLineStations([10])];
    const routes = [{ first: 10, last: 10, target: { line, baud: 115_200 } }];
    closing(await openGateway({ line: wire.port("gateway") }, routes, { timeoutMs: 100 }));
    const client = closing(
      await connect({ line: wire.port("scada"), mode: "secure", station: 10 }, { timeoutMs: 250 }),
    );
    line.fate = once(5, { stallMs });
    expect(await settle(readInTurn(client, 40))).toEqual(onlyFifthFails);
  });
});

describe("an answer that comes twice", () => {
  test.each([0, 1, 3, 6, 50, 150])("is not taken for the next one, %d ms later", async (copyAfterMs) => {
    const { line, client } = await connectLine([10]);
    line.fate = once(5, { copyAfterMs });
    expect(await settle(readInTurn(client, 20))).toEqual(sequence(20));
  });

  test("does not stand in for a lost request, once the line is known to repeat", async () => {
    const { line, client } = await connectLine([10]);
    const fates = [once(1, { copyAfterMs: 0 }), once(5, { copyAfterMs: 3 }), once(6, { isLost: true })];
    line.fate = (request) => Object.assign({}, ...fates.map((fate) => fate(request)));
    expect(await settle(readInTurn(client, 20))).toEqual(sequence(20));
  });

  test.each([{ stallMs: 40 }, { stallMs: 120 }, { stallMs: 300 }, { isLost: true }, { isAnswerLost: true }])(
    "for the first time on a line does not stand in for the next one, whose fate is %o",
    async (next) => {
      const { line, client } = await connectLine([10]);
      const fates = [once(5, { copyAfterMs: 3 }), once(6, next)];
      line.fate = (request) => Object.assign({}, ...fates.map((fate) => fate(request)));
      expect(await settle(readInTurn(client, 20))).toEqual(sequence(20));
    },
  );

  test("does not turn a polled value into its neighbour's zero", async () => {
    const { line, client } = await connectLine([10]);
    line.valueAt = (_station, address) => (address === 5 ? 0 : 1_000_000 + address);
    const expected = await settle(readInTurn(client, 10));
    const fates = [once(5, { copyAfterMs: 3 }), once(6, { stallMs: 40 })];
    line.fate = (request) => Object.assign({}, ...fates.map((fate) => fate(request)));
    expect(await settle(readInTurn(client, 10))).toEqual(expected);
  });

  test("does not pass a counter that is read in a row on to the next read", async () => {
    const { line, client } = await connectLine([10]);
    let count = 0;
    line.valueAt = (_station, address) => (address === 50 ? ++count : 1_000_000 + address);
    line.fate = () => (line.requests.length === 2 ? { copyAfterMs: 3 } : {});
    const readAll = async () => {
      for (let i = 0; i < 3; i++) await client.read("R 50");
      return readInTurn(client, 5);
    };
    expect(await settle(readAll())).toEqual(sequence(5));
  });

  test("every time lets reads and writes through, each write once", async () => {
    const { line, client } = await connectLine([10], { retries: 0 });
    line.fate = () => ({ copyAfterMs: 2 });
    await settle(Promise.all(sequence(10, (i) => client.write(`R ${i}`, 1_000_000 + (i >> 1)))));
    expect(await settle(readInTurn(client, 10))).toEqual(sequence(10, (i) => i >> 1));
    expect(line.requests.filter(({ command }) => command === 0x0e)).toHaveLength(10);
  });
});

test("a sound line carries no telegram beyond the caller's, even where all answers are zeros", async () => {
  const { line, client } = await connectLine([10]);
  line.valueAt = () => 0;
  await settle(client.writeRange("R 0", new Array(64).fill(0)));
  await settle(client.readRange("R 0", 320));
  expect([line.requests.length, client.counters.checks]).toEqual([12, 0]);
});

test("equal values take a probe and a second reading when they are new, and none while they stay", async () => {
  const { line, client } = await connectLine([10]);
  line.valueAt = () => 1_000_007;
  expect(await settle(readInTurn(client, 3))).toEqual([7, 7, 7]);
  expect(client.counters.checks).toBe(2 * 2);
  expect(await settle(readInTurn(client, 3))).toEqual([7, 7, 7]);
  expect(client.counters.checks).toBe(2 * 2);
});

test("a value that changes all the time is read while a dead station owes an answer like it", async () => {
  const { line, client } = await connectLine([10]);
  line.valueAt = () => Math.floor(performance.now());
  await settle(client.forStation(11).read("R 0").catch(codeOf));
  const askedAt = performance.now();
  expect(await settle(client.read("R 0"))).toBeGreaterThan(askedAt);
  await pass(11_000);
  const { checks } = client.counters;
  await settle(client.read("R 0"));
  expect(client.counters.checks).toBe(checks);
});

/** Reads and writes at random. A register holds its station and address, so no other answer can pass. */
async function run({ line, client }, random, { stations, operations, writes, oneIn }) {
  const tally = { right: 0, wrong: 0, failed: 0 };
  const clients = stations.map((station) => client.forStation(station));
  line.requests = undefined;
  if (writes) {
    // The first copy on a line is a stated gap if it is an ACK, and the next write is lost as well.
    line.fate = () => ({ copyAfterMs: 0 });
    await client.read("R 0");
  }
  line.fate = () =>
    [{ isLost: true }, { isAnswerLost: true }, { stallMs: random(2500) }, { copyAfterMs: random(2) * random(300) }][
      random(4 * oneIn)
    ];
  for (let serial = 1; serial <= operations; serial++) {
    const target = clients[random(clients.length)];
    const [address, count] = [random(500), 1 + random(3)];
    const holds = (value, at) => value === line.valueAt(target.station, at);
    const work =
      writes && random(4) === 0
        ? target.write(`R ${address}`, serial).then(() => holds(serial, address))
        : target
            .readRange(`R ${address}`, count)
            .then((values) => values.every((value, i) => holds(value, address + i)));
    tally[
      await work.then(
        (isRight) => (isRight ? "right" : "wrong"),
        (error) => error.code && "failed",
      )
    ]++;
  }
  return tally;
}

/** Like `settle`, but without a turn of the event loop for each timer. */
async function race(work) {
  let isSettled = false;
  const result = work.finally(() => {
    isSettled = true;
  });
  while (!isSettled) {
    for (let tick = 0; tick < 30; tick++) await undefined;
    if (vi.getTimerCount() === 0) return settle(result);
    vi.advanceTimersToNextTimer();
  }
  return result;
}

test("no mix of stalls, losses and repeats gives a wrong value or a false success", async () => {
  const setting = fc.record({
    seed: fc.nat(),
    living: fc.constantFrom([10], [10, 11], [10, 11, 12]),
    sharesStalls: fc.boolean(),
    hasDeadStation: fc.boolean(),
    retries: fc.nat(2),
    oneIn: fc.constantFrom(10, 40),
  });
  const property = fc.asyncProperty(setting, async ({ seed, living, hasDeadStation, oneIn, ...options }) => {
    const stations = hasDeadStation ? [...living, ...living, 99] : living;
    const ends = await connectLine(living, options);
    // It is a stated gap that the lone ACK of a stalled neighbour can stand in for that of a lost write.
    const writes = options.sharesStalls || living.length === 1;
    const tally = await race(run(ends, seededRandom(seed), { stations, operations: 200, writes, oneIn }));
    expect(tally.wrong).toBe(0);
    expect(tally.right).toBeGreaterThan(20);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("100,000 reads with stalls, losses and repeats give no wrong value", async () => {
  const ends = await connectLine([10], { sharesStalls: true });
  const tally = await race(run(ends, seededRandom(3), { stations: [10], operations: 100_000, oneIn: 100 }));
  expect(tally.wrong).toBe(0);
  expect(tally.failed).toBeGreaterThan(100);
  expect(tally.right).toBeGreaterThan(97_000);
});
