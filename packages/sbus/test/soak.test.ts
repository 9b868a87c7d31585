import { EventEmitter } from "node:events";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { connect, createMemoryBackend, openServer } from "@pcd-sdk/sbus";
import { expect, test, vi } from "vitest";
import { closing, sequence } from "./support/plant.ts";
import { createWire, settle, useFakeClock } from "./support/wire.ts";

const network = vi.hoisted(() => ({ carry: undefined, sockets: new Map(), lastPort: 0 }));

vi.mock("node:dgram", () => ({
  createSocket() {
    const socket = new EventEmitter();
    const port = ++network.lastPort;
    const address = "127.0.0.1";
    let peer = 0;
    network.sockets.set(port, socket);
    return Object.assign(socket, {
      address: () => ({ address, port }),
      remoteAddress: () => ({ address, port: peer }),
      bind: () => queueMicrotask(() => socket.emit("listening")),
      connect(to) {
        peer = to;
        queueMicrotask(() => socket.emit("connect"));
      },
      // A connected socket is given no port, only a callback.
      send: (datagram, to) =>
        network.carry(datagram, (bytes, delayMs) =>
          setTimeout(() => network.sockets.get(peer || to)?.emit("message", bytes, { address, port }), delayMs),
        ),
      close(done) {
        network.sockets.delete(port);
        done();
      },
    });
  },
}));

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

function seededRandom(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** Loses, repeats and damages one frame in twenty each, and delays as many by up to `maxDelayMs`. */
function unreliable(random, maxDelayMs, firstCheckedByte) {
  return (frame, deliver) => {
    const fate = random(20);
    const bytes = Buffer.from(frame);
    if (fate === 1) bytes[firstCheckedByte + random(bytes.length - firstCheckedByte)] ^= 1 << random(8);
    if (fate !== 0) deliver(bytes, fate === 2 ? random(maxDelayMs) : 1);
    if (fate === 3) deliver(bytes, random(maxDelayMs));
  };
}

/** A register reads as its address and the time of the read, so another request's answer cannot pass. */
function createWitness() {
  const lastWritten = new Map();
  const stamp = () => Math.floor(performance.now()) % 2 ** 22;
  const backend = {
    ...createMemoryBackend(),
    readMedia: ({ address, count }) => sequence(count, (i) => stamp() * 512 + address + i),
    writeMedia: ({ address, values: [value] }) =>
      !!lastWritten.set(address, Math.max(value, lastWritten.get(address) ?? 0)),
  };
  async function operate(client, random, worker, serial) {
    if (random(4) === 0) return client.write(`R ${worker}`, serial).then(() => lastWritten.get(worker) === serial);
    const [address, askedAt] = [random(500), stamp()];
    const values = await client.readRange(`R ${address}`, 1 + random(2));
    const age = (time) => (stamp() - time + 2 ** 22) % 2 ** 22;
    return values.every((value, i) => value % 512 === address + i && age(value >> 9) <= age(askedAt));
  }
  return { backend, operate };
}

async function soak(client, operate, random, total) {
  const tally = { right: 0, wrong: 0, "sbus/timeout": 0, "sbus/outcome-unknown": 0 };
  let serial = 0;
  const heapAfter = async (count) => {
    const work = async (worker) => {
      while (serial < count) {
        const outcome = await operate(client, random, worker, ++serial).then(
          (isRight) => (isRight ? "right" : "wrong"),
          (error) => error.code,
        );
        tally[outcome]++;
      }
    };
    await settle(Promise.all(sequence(8, work)));
    collectGarbage();
    return process.memoryUsage().heapUsed;
  };
  const warm = await heapAfter(total / 5);
  expect((await heapAfter(total)) - warm).toBeLessThan(1_500_000);
  expect(tally.right + tally["sbus/timeout"] + tally["sbus/outcome-unknown"]).toBe(total);
  expect(tally.right).toBeGreaterThan(0.95 * total);
  expect(Math.min(client.counters.retries, client.counters.discarded)).toBeGreaterThan(total / 20);
}

test("100,000 operations over a bad network give no wrong value, in flat memory", async () => {
  useFakeClock();
  const random = seededRandom(1);
  const { backend, operate } = createWitness();
  network.carry = unreliable(random, 200, 0);
  const server = closing(await openServer("udp://127.0.0.1:0?station=10", backend));
  await soak(closing(await connect(server.url, { window: 3, timeoutMs: 50 })), operate, random, 100_000);
  expect(network.sockets.size).toBe(2);
});

test("10,000 operations over a bad line in secure mode give no wrong value", async () => {
  useFakeClock();
  const random = seededRandom(2);
  const { backend, operate } = createWitness();
  const wire = Object.assign(createWire({ pieceSize: 64 }), { log: undefined });
  const carry = unreliable(random, 200, 4);
  wire.carry = (_from, frame, deliver) => carry(frame, (bytes, delayMs) => deliver({ bytes, delayMs }));
  const settings = { mode: "secure", station: 10, baud: 115_200, turnaroundMs: 0 };
  closing(await openServer({ line: wire.port("pcd"), ...settings }, backend));
  await soak(
    closing(await connect({ line: wire.port("master"), ...settings }, { timeoutMs: 50 })),
    operate,
    random,
    10_000,
  );
});
