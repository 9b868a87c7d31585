import { F, PcdError, R } from "@pcd-sdk/core";
import { connect, discover, openServer } from "@pcd-sdk/sbus";
import { VIRTUAL_FIRMWARE } from "@pcd-sdk/sbus/virtual";
import { describe, expect, test, vi } from "vitest";
import { handleExtension } from "../src/protocol/extension.ts";
import { closing, createPlant, sequence, servePlant } from "./support/plant.ts";
import { scriptedStation } from "./support/scripted-station.ts";

const fails = (work, code, more = {}) => expect(work).rejects.toMatchObject({ code, ...more });
const commands = (plant) => plant.requests.map((request) => request.command);
const virtualPlant = (more = {}) => createPlant({ readFirmware: () => VIRTUAL_FIRMWARE, ...more });

describe("values", () => {
  test.each([
    [{ format: "uint32" }, 4_294_967_295, [-1]],
    [{ format: "ffp" }, 21.5, [0xac000045 | 0]],
    [{ format: "ieee" }, 21.5, [0x41ac0000]],
    [{ format: "double" }, 0.1, [0x3fb99999, 0x9999999a | 0]],
    [{ scale: 0.1 }, -21.5, [-215]],
    [{ bit: 31 }, true, [-(2 ** 31)]],
  ])("%j", async (how, value, words) => {
    const { client, plant } = await servePlant();
    await client.write({ ...R(4), ...how }, value);
    expect([...plant.media.R.subarray(4, 4 + words.length)]).toEqual(words);
    expect(await client.read({ ...R(4), ...how })).toBe(value);
  });

  test("symbols stand for addresses, and an array keeps its bounds", async () => {
    const { client } = await servePlant({
      symbols: [{ name: "Hall.Temps", type: "R", address: 10, count: 3, format: "ffp" }],
    });
    await client.writeRange("hall.temps", [0.5, 1, 2]);
    expect(await client.readRange("Hall.Temps")).toEqual([0.5, 1, 2]);
    expect(await client.readMany(["Hall.Temps[2]", "r11"])).toEqual([2, 0x80000041 | 0]);
    await fails(client.writeRange("Hall.Temps", [1, 2, 3, 4]), "core/invalid-address");
  });

  test("nothing is sent when any value or address of a call is wrong", async () => {
    const { client } = await servePlant({ experimental: true });
    for (const bad of [1.5, 2 ** 31, Number.NaN, "1", true, undefined]) {
      await fails(client.writeRange("R 0", [...sequence(40), bad]), "core/invalid-value");
    }
    await fails(client.write("T 0", -1), "core/invalid-value");
    await fails(
      client.writeMany([
        ["F 0", true],
        ["I 0", true],
      ]),
      "sbus/read-only",
    );
    await fails(client.writeRange("R 16383", [1, 2]), "core/invalid-address");
    await fails(client.readRange("F 16380", 5), "core/invalid-address");
    await fails(client.writeDataBlock(4000, 0, [...sequence(40), 0.5]), "core/invalid-argument");
    for (const call of [
      client.readRange("R 0", -1),
      client.readMany("R 0"),
      client.writeRange("R 0", 5),
      client.read("R 0", null),
    ]) {
      await fails(call, "core/invalid-argument");
    }
    await fails(client.forStation(255).read("R 0"), "core/invalid-argument");
    expect([await client.readMany([]), await client.readRange("R 0", 0), client.counters.requests]).toEqual([
      [],
      [],
      0,
    ]);
  });

  test("changes of several telegrams are not passed by later calls", async () => {
    const { client } = await servePlant({ window: 4 });
    const bits = sequence(4, (bit) => client.write({ ...R(200), bit }, true));
    const calls = [
      client.writeRange("R 0", sequence(100)),
      client.write("R 99", -1),
      client.readMany(["R 98", "R 99", "R 200"]),
    ];
    expect((await Promise.all([...bits, ...calls])).at(-1)).toEqual([98, -1, 15]);
  });

  test("a write that is refused half way says how far it came", async () => {
    const { client } = await servePlant({}, {}, createPlant({ writeMedia: ({ address }) => address < 64 }));
    await fails(client.writeRange("R 0", sequence(100)), "sbus/refused", { details: { written: 64, nak: 1 } });
  });
});

describe("telegrams", () => {
  test("a range is split at the station's limits, but never inside a double", async () => {
    const { client, plant } = await servePlant({ maxWords: 5, maxWriteWords: 1 }, { maxWords: 5 });
    await client.readRange({ ...R(0), format: "double" }, 5);
    await client.readRange(F(3), 130);
    await client.writeRange("R 0", [1, 2]);
    expect(plant.requests.map((each) => [each.address, each.count])).toEqual(
      [[0, 4], [4, 4], [8, 2], [3, 128], [131, 2], [0], [1]].map(([a, n]) => [a, n]),
    );
  });

  test("a refused gap is read around", async () => {
    const readMedia = ({ address, count }) =>
      (address > 5 || address + count <= 5) && sequence(count, (i) => address + i);
    const { client } = await servePlant({}, {}, createPlant({ readMedia }));
    expect(await client.readMany(["R 9", "R 1", "R 4", "R 1"])).toEqual([9, 1, 4, 1]);
    await fails(client.readMany(["R 4", "R 5"]), "sbus/refused", { message: expect.stringContaining("read R 5 ") });
  });

  test("multi-media packs scattered values", async () => {
    const { client, plant } = await servePlant({ multiMedia: true, experimental: true });
    plant.media.R.set(sequence(16_384));
    expect(await client.readMany([...sequence(30, (i) => R(500 * i)), F(1)])).toEqual([
      ...sequence(30, (i) => 500 * i),
      false,
    ]);
    expect(client.counters.requests).toBe(1);
  });

  test("a retry keeps its sequence, and the next request takes the next", async () => {
    const { url, heard } = await scriptedStation(({ count, send }) => count > 2 && send());
    const trace = [];
    const client = closing(
      await connect(url, { timeoutMs: 20, retries: 1000, onTrace: (event) => trace.push(event.direction) }),
    );
    expect([await client.read("R 5"), await client.read("R 6")]).toEqual([5, 6]);
    expect([...heard.slice(0, 3), heard.at(-1)].map((each) => each.sequence)).toEqual([1, 1, 1, 2]);
    expect(trace.slice(0, 3)).toEqual(["sent", "sent", "sent"]);
  });

  test("restarts and XOB triggers are sent once", async () => {
    const { url, heard } = await scriptedStation(() => {});
    const client = closing(await connect(url, { timeoutMs: 5, experimental: true }));
    await fails(client.restart("cold"), "sbus/outcome-unknown", { details: { attempts: 1 } });
    await fails(client.triggerXob(17), "sbus/outcome-unknown", { details: { attempts: 1 } });
    await vi.waitFor(() => expect(heard.map((each) => each.body[0])).toEqual([0x39, 0x82]), { timeout: 30_000 });
  });

  test("an answer of the wrong kind or length is never a value or a success", async () => {
    const { url } = await scriptedStation(({ telegram, send, sendRaw }) => {
      sendRaw(Uint8Array.of(0, 0, 0));
      send({ kind: "data", data: new Uint8Array(2) });
      if (telegram.body[0] === 0x06) send({ kind: "ack", code: 0 });
      if (telegram.body[3] === 7) send();
    });
    const client = closing(await connect(url, { timeoutMs: 150 }));
    expect(await client.read("R 7")).toBe(7);
    await fails(client.read("R 8"), "sbus/bad-answer");
    await fails(client.write("R 8", 1), "sbus/outcome-unknown");
  });

  test("an abort ends waiting calls unsent, and leaves a sent write unknown", async () => {
    const { url } = await scriptedStation(() => {});
    const client = closing(await connect(url, { timeoutMs: 30_000 }));
    const abort = new AbortController();
    const { signal } = abort;
    const calls = [
      client.write("R 1", 1, { signal }),
      client.write("R 2", 1, { signal }),
      client.writeRange("R 0", sequence(40), { signal }),
      client.read("R 1", { signal }),
    ];
    abort.abort();
    const codes = (await Promise.allSettled(calls)).map((call) => call.reason.code);
    expect([codes, client.counters.requests]).toEqual([
      ["sbus/outcome-unknown", ...sequence(3, () => "core/aborted")],
      1,
    ]);
  });
});

describe("commands", () => {
  test("data blocks, texts, clock, history and control", async () => {
    const { client, plant } = await servePlant({ experimental: true });
    await client.writeDataBlock(4000, 10, sequence(70));
    expect(await client.readDataBlock(4000, 9, 72)).toEqual([1009, ...sequence(70), 1080]);
    await client.writeText(1, 1, "€ü".repeat(100));
    expect(await client.readText(1, 0, 202)).toBe(`.${"€ü".repeat(100)}.`);
    await client.writeClock("2024-02-14T09:35:10");
    expect(await client.readClock()).toEqual({ time: "2024-02-14T09:35:10", week: 7, weekday: 3 });
    expect(await client.readHistory()).toEqual(sequence(5, (i) => ({ text: `EVENT ${i}`, detail: i })));
    expect(await client.send({ command: "readHaltReason" })).toEqual({
      text: "HALT INSTRUCTION",
      detail: 12,
      time: "2024-02-29T23:59:59",
    });
    await Promise.all([client.stop(), client.clear("R"), client.run()]);
    expect(commands(plant).slice(-3)).toEqual(["stop", "clear", "run"]);
  });

  test("unconfirmed commands go only to the virtual PCD", async () => {
    const real = await servePlant({ multiMedia: true });
    for (const call of [
      () => real.client.writeDataBlock(4000, 0, [1]),
      () => real.client.writeText(1, 0, "a"),
      () => real.client.triggerXob(18),
      () => real.client.readMany(["R 0", "F 0"]),
    ]) {
      await fails(call(), "sbus/experimental");
    }
    expect(new Set(commands(real.plant))).toEqual(new Set(["readFirmware"]));
    const { client, plant } = await servePlant({}, {}, virtualPlant());
    await Promise.all([client.triggerXob(18), client.writeDataBlock(4000, 0, [1]), client.read("R 0")]);
    expect(commands(plant)).toEqual(["readFirmware", "triggerXob", "writeDataBlock", "readMedia"]);
  });

  test("an extension carries values and errors, and reaches no real PCD", async () => {
    const text = { encode: (value) => Buffer.from(value), decode: (bytes) => Buffer.from(bytes).toString() };
    const shout = { operation: 9, name: "shout", effect: "read", access: "full", input: text, output: text };
    const extensions = [
      handleExtension(shout, (input) => {
        if (input === "") throw new PcdError("core/invalid-value", "Nothing to shout");
        return input.toUpperCase();
      }),
    ];
    const { client } = await servePlant({ readOnly: true }, { readOnly: true }, virtualPlant({ extensions }));
    expect(await client.call(shout, "a".repeat(224))).toBe("A".repeat(224));
    await fails(client.call(shout, ""), "core/invalid-value", { message: "Nothing to shout" });
    await fails(client.call(shout, "a".repeat(225)), "core/invalid-argument");
    const real = await servePlant({ experimental: true }, {}, createPlant({ extensions }));
    await fails(real.client.call(shout, "a"), "sbus/not-virtual");
    expect(real.client.counters.requests).toBe(1);
  });

  test("a read-only client sends no change, nor does one derived from it", async () => {
    const { client } = await servePlant({ readOnly: true });
    const calls = [
      client.write({ ...R(0), bit: 1 }, true),
      client.stop(),
      client.writeClock(new Date()),
      client.forStation(11, { readOnly: false }).write("F 0", true),
    ];
    await Promise.all(calls.map((call) => fails(call, "sbus/read-only")));
    expect(client.counters.requests).toBe(0);
  });
});

describe("a pinned program", () => {
  test.each([{ id: "00aa11bb22cc33dd" }, { crc: "1234ABCD" }])(
    "%j costs one telegram, and a change stops reads and writes",
    async (program) => {
      const { client, plant } = await servePlant({ program });
      await client.read("R 0");
      const before = client.counters.requests;
      await client.read("R 0");
      expect(client.counters.requests - before).toBe(2);
      const original = plant.state.program;
      plant.state.program = { ProgramID: "1", ProgramCRC: "2" };
      await fails(client.read("R 0"), "sbus/program-changed", { details: { id: "1", crc: "2" } });
      await fails(client.write("R 0", 1), "sbus/program-changed");
      plant.state.program = original;
      expect(await client.read("R 0")).toBe(0);
    },
  );

  test("is trusted for trustMs, and is never assumed where DBX 6 is missing", async () => {
    const { client, plant, server } = await servePlant({ program: { crc: "1234ABCD", trustMs: 3_600_000 } });
    await client.read("R 0");
    plant.state.program = undefined;
    expect(await client.read("R 0")).toBe(0);
    const bare = await servePlant(
      { program: { crc: "1234ABCD" } },
      {},
      { ...createPlant({ readBlockSize: () => 0 }), programInfo: undefined },
    );
    await fails(bare.client.read("R 0"), "sbus/program-changed");
    await fails(connect(server.url, { program: {} }), "core/invalid-argument");
  });
});

describe("connecting", () => {
  test("asks for the station number only where none is given", async () => {
    const { server, client } = await servePlant();
    expect(client.counters.requests).toBe(0);
    expect(closing(await connect(server.url.split("?")[0], { timeoutMs: 30_000 })).station).toBe(10);
    const silent = await scriptedStation(() => {});
    await fails(connect(silent.url.split("?")[0], { timeoutMs: 5 }), "sbus/timeout");
  });

  test.each([
    { timeoutMs: 0 },
    { retries: -1 },
    { window: 1.5 },
    { maxWords: 33 },
    { station: 2 },
    { readonly: true },
    { readOnly: "yes" },
    { symbols: {} },
    { signal: {} },
    null,
  ])("refuses the options %j", async (options) => {
    await fails(connect("udp://127.0.0.1:1?station=1", options), "core/invalid-argument");
  });

  test("a port that is taken cannot be opened", async () => {
    const { server } = await servePlant();
    await fails(openServer(server.url, createPlant()), "sbus/open-failed");
  });

  test("discovery lists each station once", async () => {
    const { server } = await servePlant();
    const port = Number(new URL(server.url).port);
    expect(await discover("127.0.0.1", { port, timeoutMs: 300 })).toEqual([
      { host: "127.0.0.1", port, station: 10, url: server.url },
    ]);
    await fails(discover("127.0.0"), "core/invalid-argument");
    await fails(discover("127.0.0.1", { port, signal: AbortSignal.timeout(1) }), "core/aborted");
  });
});
