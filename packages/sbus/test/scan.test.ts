import { FRAMINGS, scanLine } from "@pcd-sdk/sbus";
import { expect, test } from "vitest";
import { bytes, sequence, servePlant } from "./support/plant.ts";
import { settle, useFakeClock } from "./support/wire.ts";

const ALE3 = Buffer.from("\0".repeat(20).concat("ALE3D5FS10C3A00 "));

/** A line with stations that share no code with ours but the framing. Each hears only its own baud rate. */
function createLine(stations, { echo = false } = {}) {
  useFakeClock();
  const line = { name: "line", asked: [], isOpen: false };
  function answer({ kind = "pcd" }, [command, count, , address]) {
    if (kind === "refusing") return { kind: "ack", code: 1 };
    const memory = kind === "meter" ? ALE3 : Buffer.alloc(0);
    if (command === 6)
      return { kind: "data", data: Buffer.concat([memory.subarray(4 * address), Buffer.alloc(128)], 4 * count + 4) };
    return kind === "pcd" ? { kind: "data", data: Buffer.from("D2M48020\0") } : undefined;
  }
  line.open = async (events, { baud }) => {
    if (line.isOpen) throw new Error("the port is locked");
    Object.assign(line, { isOpen: true, unplug: () => events.lost("unplugged") });
    async function write(frame) {
      if (echo) events.data(frame);
      const telegram = FRAMINGS.data.decodeRequest(frame);
      line.asked.push({ baud, station: telegram.station, command: telegram.body[0] });
      const station = stations[telegram.station];
      if (!station || (station.baud ?? baud) !== baud || station.deafFor-- > 0) return;
      const reply = answer(station, telegram.body);
      if (reply)
        setTimeout(events.data, station.delayMs ?? 20, station.noise ?? FRAMINGS.data.encodeReply(reply, telegram));
    }
    return { write, close: async () => void Object.assign(line, { isOpen: false }) };
  };
  return line;
}

const numbers = async (line, options) =>
  (await settle(scanLine({ line, baud: 9600 }, options))).map(({ station }) => station);

test.each([false, true])("finds each station at its baud rate, by reading alone (echo: %s)", async (echo) => {
  const stations = {
    0: { baud: 4800 },
    7: { baud: 9600, kind: "meter", delayMs: 60 },
    8: { baud: 9600, kind: "refusing" },
    254: { baud: 115_200, kind: "plain" },
  };
  const line = createLine(stations, { echo });
  const progress = [];
  expect(await settle(scanLine({ line }, { onProgress: (step) => progress.push(step) }))).toEqual([
    { station: 7, baud: 9600, type: "ALE3D5FS10C3A00", url: "line" },
    { station: 8, baud: 9600, url: "line" },
    { station: 254, baud: 115_200, url: "line" },
    { station: 0, baud: 4800, type: "D2M48", url: "line" },
  ]);
  expect(progress.map(({ done }) => done)).toEqual(sequence(6 * 255 + 1));
  expect(progress[256]).toEqual({ phase: "scan", done: 256, total: 1530, item: "station 1 at 38400 baud" });
  expect(new Set(line.asked.map(({ command }) => command))).toEqual(new Set([0x06, 0x20]));
  expect(line.isOpen).toBe(false);
});

test("a silent number costs one telegram and one timeout", async () => {
  const line = createLine({});
  const start = performance.now();
  expect(await numbers(line)).toEqual([]);
  expect(line.asked).toHaveLength(255);
  expect(performance.now() - start).toBeLessThan(255 * 130);
});

test("a slow station is found under its own number, or not at all", async () => {
  for (let delayMs = 100; delayMs < 2500; delayMs += 23) {
    const found = await numbers(createLine({ 3: { delayMs }, 5: {}, 19: { delayMs } }), { stations: sequence(20) });
    expect(found, `${delayMs} ms`).toEqual(delayMs < 390 ? [3, 5, 19] : expect.arrayContaining([5]));
    expect([3, 5, 19], `${delayMs} ms`).toEqual(expect.arrayContaining(found));
  }
});

test("damaged answers make no station, and retries find one that misses a telegram", async () => {
  const stations = () => ({ 1: { noise: bytes("b501 00000000 0000") }, 9: { deafFor: 1 } });
  expect(await numbers(createLine(stations()), { stations: sequence(20) })).toEqual([]);
  expect(await numbers(createLine(stations()), { stations: sequence(20), retries: 1 })).toEqual([9]);
});

test.each(["core/aborted", "sbus/disconnected"])(
  "%s frees the port, and what was found has been told",
  async (code) => {
    const line = createLine({ 2: {} });
    const stop = new AbortController();
    const found = [];
    const onProgress = ({ done }) =>
      done === 5 && setTimeout(() => (code === "core/aborted" ? stop.abort() : line.unplug()), 50);
    const scanning = numbers(line, { signal: stop.signal, onProgress, onFound: ({ station }) => found.push(station) });
    await expect(scanning).rejects.toMatchObject({ code });
    expect([found, line.asked.at(-1).station, line.isOpen]).toEqual([[2], 5, false]);
  },
);

test("a UDP link is scanned too", async () => {
  const { server } = await servePlant();
  expect(await scanLine(server.url, { timeoutMs: 30_000 })).toEqual([{ station: 10, type: "MEDIA", url: server.url }]);
});

test.each([
  ["serial://none", { stations: [255] }, "core/invalid-argument", "0 to 254"],
  ["serial://none", { stations: [] }, "core/invalid-argument", "empty"],
  ["serial://none", { bauds: [96] }, "sbus/invalid-url", "baud must be"],
  ["serial://none?baud=9600", { bauds: [4800] }, "core/invalid-argument", "not both"],
  ["tcp://127.0.0.1:1", { bauds: [4800] }, "core/invalid-argument", "cannot be changed"],
  ["profi://none", {}, "core/invalid-argument", "Profi-S-Bus"],
])("%s with %j is refused before anything is opened", async (url, options, code, cause) => {
  await expect(scanLine(url, options)).rejects.toMatchObject({ code, message: expect.stringContaining(cause) });
});
