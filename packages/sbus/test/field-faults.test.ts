import { connect, createStation, encodeRequest, FRAMINGS, openListener, openServer } from "@pcd-sdk/sbus";
import { describe, expect, test, vi } from "vitest";
import { DataModeReader } from "../src/framing/data-mode.ts";
import { dataLengthFor } from "../src/framing/reader.ts";
import { closing, createPlant, hex, sequence } from "./support/plant.ts";
import { createPtyPair, socat } from "./support/pty.ts";
import { scriptedStation } from "./support/scripted-station.ts";
import { createWire, pass, settle, useFakeClock } from "./support/wire.ts";

const readOf = (address) => encodeRequest({ command: "readMedia", type: "R", address, count: 1 });

/** Stations on a simulated line, whose R n holds n, with a client for the first. */
async function line(mode, { stations = [10], echo = false, ...options } = {}) {
  useFakeClock();
  const wire = createWire({ echo });
  const plant = createPlant();
  plant.media.R.set(sequence(1000));
  for (const station of stations) closing(await openServer({ line: wire.port(`pcd${station}`), mode, station }, plant));
  const port = wire.port("master");
  const client = closing(
    await connect({ line: port, mode, baud: 115_200, station: 10 }, { timeoutMs: 100, ...options }),
  );
  return { wire, plant, client, port };
}

describe("an answer that is late, repeated or out of order", () => {
  test("on UDP is matched by its sequence", async () => {
    const held = [];
    const { url } = await scriptedStation(({ send }) => {
      held.push(send);
      if (held.length % 3 === 0) for (const each of [...held, ...held].reverse()) each();
    });
    const client = closing(await connect(url, { window: 3, timeoutMs: 30_000 }));
    expect(await Promise.all(sequence(9, (i) => client.read(`R ${i}`)))).toEqual(sequence(9));
    expect(client.counters.discarded).toBeGreaterThan(0);
  });

  test("on UDP cannot come back when the sequence has wrapped", async () => {
    const firstLap = new Map();
    const { url, heard } = await scriptedStation(({ telegram, send, count }) => {
      if (count <= 20) firstLap.set(telegram.sequence, send);
      else firstLap.get(telegram.sequence)?.();
      send();
    });
    const client = closing(await connect(url, { window: 32, maxWords: 1, timeoutMs: 30_000 }));
    await client.readRange("R 100", 20);
    for (let lap = 0; lap < 4; lap++)
      expect((await client.readRange("R 0", 16_384)).every((value, i) => value === i)).toBe(true);
    expect(
      heard
        .slice(65_534, 65_537)
        .map((each) => each.sequence)
        .sort(),
    ).toEqual([0, 1, 65_535]);
  });

  test("in secure mode is not taken, even a whole lap later", async () => {
    const { wire, client } = await line("secure", { retries: 0 });
    let late: Uint8Array | undefined;
    wire.carry = (from, bytes, deliver) => {
      if (from === "master") deliver();
      else if (late) deliver({ bytes: Buffer.concat([late, bytes, bytes]) });
      else late = bytes;
    };
    await expect(settle(client.read("R 999"))).rejects.toMatchObject({ code: "sbus/timeout" });
    expect(await settle(Promise.all(sequence(600, (i) => client.read(`R ${i}`))))).toEqual(sequence(600));
  });

  test.each(["data", "parity"])("in %s mode is discarded during the guard time", async (mode) => {
    for (const retries of [0, 1]) {
      const { wire, client } = await line(mode, { retries });
      let slowAnswers = 1 + retries;
      wire.carry = (from, _bytes, deliver) =>
        deliver({ delayMs: from === "master" ? 1 : slowAnswers-- > 0 ? 150 : 80 });
      const [first, second] = await settle(Promise.allSettled([client.read("R 1"), client.read("R 2")]));
      expect([first.value ?? first.reason.code, second.value]).toEqual([retries ? 1 : "sbus/timeout", 2]);
    }
  });
});

describe("serial bytes", () => {
  test("may be split and joined at every position, with B5 and C5 in every field and in the CRC", () => {
    const write = (address, value) => encodeRequest({ command: "writeMedia", type: "R", address, values: [value] });
    const endsEscaped = (at) => (body) => FRAMINGS.data.encodeRequest({ station: 0xb5, body }).at(at) === 0xc5;
    const candidates = sequence(2000, (i) => write(0xb5c5, 0xc5b5b500 + i));
    for (const body of [candidates.find(endsEscaped(-2)), candidates.find(endsEscaped(-3))]) {
      const telegram = { station: 0xb5, body, sequence: 0xc5 };
      const stream = Buffer.concat([
        FRAMINGS.secure.encodeRequest(telegram),
        FRAMINGS.data.encodeReply({ kind: "data", data: Uint8Array.of(0xc5, 0xb5, 0xc5, 0) }, {}),
        FRAMINGS.secure.encodeReply({ kind: "ack", code: 0xb5c5 }, { sequence: 0xb5 }),
      ]);
      for (let cut = 0; cut <= stream.length; cut++) {
        const frames = [];
        const reader = new DataModeReader((frame) =>
          frames.push([frame.sequence, frame.reply?.code ?? hex(frame.reply?.data ?? frame.telegram.body)]),
        );
        reader.dataLength = dataLengthFor({ body: readOf(0) });
        reader.push(stream.subarray(0, cut));
        reader.silence();
        reader.push(stream.subarray(cut));
        expect(frames).toEqual([
          [0xc5, hex(body)],
          [undefined, "c5b5c500"],
          [0xb5, 0xb5c5],
        ]);
      }
    }
  });

  test.each(["data", "secure", "parity"])("may pause in mid-frame in %s mode", async (mode) => {
    const { wire, client } = await line(mode, { retries: 0, timeoutMs: 200 });
    for (let cut = 1; cut < 14; cut++) {
      wire.carry = (_from, bytes, deliver) => {
        deliver({ bytes: bytes.subarray(0, cut) });
        deliver({ bytes: bytes.subarray(cut), delayMs: 150, isMarked: false });
      };
      expect(await settle(client.read("R 181"))).toBe(181);
    }
  });
});

describe("an old station", () => {
  const inPlainForm = (from, bytes, deliver) => deliver({ bytes: from === "master" ? bytes : bytes.subarray(4) });

  test("answers a secure request in plain form, and never sees the sequence B5 or C5", async () => {
    const { wire, client } = await line("secure");
    wire.carry = inPlainForm;
    expect(await settle(Promise.all(sequence(520, (i) => client.read(`R ${i}`))))).toEqual(sequence(520));
    const sequences = new Set(wire.log.filter((each) => each.from === "master").map((each) => each.bytes[3]));
    expect([sequences.size, sequences.has(0xb5), sequences.has(0xc5)]).toEqual([254, false, false]);
  });

  test("that replaces a new one is believed from the second request on", async () => {
    const { wire, client } = await line("secure");
    await settle(client.read("R 1"));
    wire.carry = inPlainForm;
    await expect(settle(client.read("R 2"))).rejects.toMatchObject({ code: "sbus/timeout" });
    expect(await settle(client.read("R 3"))).toBe(3);
  });
});

test.each(["data", "secure", "parity", "break"])(
  "a read follows a broadcast at once on an echoing adapter in %s mode",
  async (mode) => {
    const { wire, client } = await line(mode, { echo: true, retries: 0 });
    wire.carry = (_from, _bytes, deliver) => deliver({ delayMs: 16 });
    const bits = sequence(40, (i) => i % 2 === 0);
    const [, read] = await settle(
      Promise.all([client.forStation(255).writeRange("F 0", bits), client.readRange("F 0", 40)]),
    );
    expect(read).toEqual(bits);
  },
);

describe("a port that vanishes in mid-request", () => {
  test.skipIf(socat.missing)("fails the calls on serialport, and both ends recover when it returns", async () => {
    const cable = await createPtyPair();
    const station = createStation(createPlant(), { station: 10 });
    let pulled: Promise<void> | undefined;
    const answer = (telegram) => {
      if (pulled) return station.answer(telegram);
      pulled = cable.unplug();
    };
    closing(await openListener(`serial://${cable.a}`, { answer }));
    const client = closing(await connect(`serial://${cable.b}?station=10&guardMs=0`, { timeoutMs: 1500 }));
    const calls = await Promise.allSettled([client.write("R 1", 5), client.read("R 1")]);
    expect(calls.map((call) => call.reason.code)).toEqual(["sbus/outcome-unknown", "sbus/disconnected"]);
    await pulled;
    await cable.plug();
    await vi.waitFor(async () => expect(await client.read("R 1")).toBe(0), { timeout: 60_000 });
  });
});

test.each(["data", "secure"])(
  "with one of three stations dead in %s mode, the others keep their rate",
  async (mode) => {
    const { client } = await line(mode, { stations: [10, 12] });
    const polls = [10, 11, 12].map((station) => {
      const good = [];
      client
        .forStation(station)
        .subscribe(["R 1", "R 500"], { intervalMs: 500 })
        .on("poll", ([sample]) => good.push(sample.quality === "good"));
      return good;
    });
    await pass(120_000);
    const [first, dead, third] = polls.map((good) => good.filter(Boolean).length);
    expect(dead).toBe(0);
    expect(Math.min(first, third)).toBeGreaterThanOrEqual(239);
    expect(client.counters.timeouts).toBeLessThan(10);
  },
);

test.each(["data", "secure", "parity"])(
  "a %s server hears a request for an absent station, then at once its own",
  async (mode) => {
    const { wire } = await line(mode);
    const own = { station: 10, body: readOf(7), sequence: 2 };
    const requests = [{ station: 11, body: readOf(1) }, { station: 11, body: Uint8Array.of(0xee, 1) }, own].map(
      FRAMINGS[mode].encodeRequest,
    );
    for (const chunk of mode === "parity" ? requests : [Buffer.concat(requests)])
      wire.inject(chunk, { isMarked: true });
    await pass(200);
    expect(wire.log.map((each) => hex(FRAMINGS[mode].decodeReply(each.bytes, own).data))).toEqual(["00000007"]);
  },
);

test("a PCD that is power-cycled during writes: success only follows an ACK", async () => {
  const { wire, plant, client } = await line("secure");
  const isOff = () => performance.now() % 1700 > 700;
  const acknowledged = new Set();
  wire.carry = (from, _bytes, deliver) => {
    if (isOff()) return;
    if (from !== "master") acknowledged.add(plant.requests.at(-1).values[0]);
    deliver({ delayMs: 9 });
  };
  const outcomes = await settle(Promise.allSettled(sequence(200, (i) => client.write("R 0", i))));
  expect(outcomes.map((outcome) => outcome.reason?.code)).toEqual(
    sequence(200, (i) => (acknowledged.has(i) ? undefined : "sbus/outcome-unknown")),
  );
  expect(acknowledged.size).toBeLessThan(200);
});

describe("close", () => {
  test("with a full queue and subscriptions settles every promise and leaves no timer", async () => {
    const { client, port } = await line("data", { stations: [], maxQueue: 50 });
    const subscription = client.subscribe(["R 1"]);
    const loop = (async () => {
      for await (const sample of subscription) expect(sample.quality).toBe("bad");
      return "ended";
    })();
    const calls = Promise.allSettled([client.write("R 1", 1), ...sequence(51, () => client.read("R 1"))]);
    await pass(5);
    await Promise.all([client.close(), client.close()]);
    expect((await calls).map((call) => call.reason.code)).toEqual([
      "sbus/outcome-unknown",
      ...sequence(50, () => "sbus/closed"),
      "sbus/queue-full",
    ]);
    expect([await loop, port.isOpen(), vi.getTimerCount()]).toEqual(["ended", false, 0]);
  });

  test("while the port is being opened again leaves it closed", async () => {
    const { client, port } = await line("data");
    port.unplug();
    port.isPlugged = true;
    const { open } = port;
    port.open = (events) => new Promise((resolve) => setTimeout(() => resolve(open(events)), 100));
    const call = client.read("R 1").catch((error) => error.code);
    await pass(10);
    await settle(client.close());
    expect([await call, port.isOpen(), vi.getTimerCount()]).toEqual(["sbus/closed", false, 0]);
  });

  test("by aborting connect leaves the port closed", async () => {
    const port = createWire().port("master");
    const abort = new AbortController();
    const connecting = connect({ line: port, station: 10 }, { signal: abort.signal });
    abort.abort();
    await expect(connecting).rejects.toMatchObject({ code: "core/aborted" });
    await new Promise(setImmediate);
    expect(port.isOpen()).toBe(false);
  });

  test.each(["udp", "tcp"])("on %s leaves nothing that keeps Node running", async (kind) => {
    const handles = () => process.getActiveResourcesInfo().filter((name) => /UDP|TCP/.test(name));
    const server = await openServer(`${kind}://127.0.0.1:0?station=10`, createPlant());
    const client = await connect(server.url, { timeoutMs: 30_000 });
    await client.read("R 1");
    expect(handles()).not.toEqual([]);
    await Promise.all([client.close(), server.close(), server.close()]);
    await vi.waitFor(() => expect(handles()).toEqual([]), { timeout: 30_000 });
  });
});
