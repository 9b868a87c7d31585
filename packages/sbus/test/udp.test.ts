import { Socket } from "node:dgram";
import dns from "node:dns";
import { isIP } from "node:net";
import { connect, createMemoryBackend, openServer } from "@pcd-sdk/sbus";
import { afterEach, describe, expect, test, vi } from "vitest";
import { closing, servePlant } from "./support/plant.ts";

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

/** Makes the next sends of a client, or of a server, fail as the system reports it: only to a callback. */
function failSends(code, times, side = "client") {
  const { send } = Socket.prototype;
  let left = times;
  return vi.spyOn(Socket.prototype, "send").mockImplementation(function (...args) {
    if ((typeof args[1] === "number") !== (side === "server") || left-- <= 0) return send.apply(this, args);
    const done = args.at(-1);
    if (done instanceof Function) process.nextTick(done, Object.assign(new Error(`send ${code}`), { code }));
  });
}

describe("a send that fails", () => {
  test("fails the call with its cause, and the next call has a new socket", async () => {
    const { client } = await servePlant();
    const send = failSends("ENETUNREACH", 4);
    await expect(client.read("R 0")).rejects.toMatchObject({
      code: "sbus/disconnected",
      message: expect.stringContaining("ENETUNREACH"),
      cause: { code: "ENETUNREACH" },
    });
    await expect(client.write("R 0", 1)).rejects.toMatchObject({
      code: "sbus/outcome-unknown",
      cause: { code: "sbus/disconnected" },
    });
    expect(await client.read("R 0")).toBe(0);
    expect(send.mock.contexts[4]).not.toBe(send.mock.contexts[0]);
  });

  test("with the error of an earlier datagram costs no attempt", async () => {
    const { client, plant } = await servePlant({ retries: 0 });
    failSends("ECONNREFUSED", 1);
    await client.write("R 0", 7);
    expect(plant.requests).toMatchObject([{ command: "writeMedia", values: [7] }]);
  });

  test("for lack of buffers is retried, and named in the timeout", async () => {
    const { client } = await servePlant({ timeoutMs: 1 });
    failSends("ENOBUFS", 100);
    await expect(client.read("R 0")).rejects.toMatchObject({
      code: "sbus/timeout",
      message: expect.stringMatching(/3 attempts.*ENOBUFS/),
    });
  });

  test("on a server goes to onError", async () => {
    const onError = vi.fn();
    const { client } = await servePlant({ timeoutMs: 20, retries: 1000 }, { onError });
    failSends("EPERM", 1, "server");
    await client.read("R 0");
    expect(onError.mock.calls).toMatchObject([[{ code: "EPERM" }]]);
  });
});

// Only Linux answers on all of 127.0.0.0/8.
describe.runIf(process.platform === "linux")("a host name", () => {
  /** Two stations that hold the last byte of their address in R 0, and a name server that never asks the system. */
  async function setUp(options) {
    const names = { addresses: ["127.0.0.1"], asked: 0 };
    vi.spyOn(dns, "lookup").mockImplementation((host, how, done) => {
      const found = (isIP(host) ? [host] : names.addresses).map((address) => ({ address, family: 4 }));
      if (!isIP(host)) names.asked++;
      if (found.length === 0) process.nextTick(done, new Error(`getaddrinfo EAI_AGAIN ${host}`));
      else process.nextTick(done, null, how.all ? found : found[0].address, 4);
    });
    const serve = async (byte, port) => {
      const backend = createMemoryBackend();
      backend.media.R[0] = byte;
      return closing(await openServer(`udp://127.0.0.${byte}:${port}?station=1`, backend));
    };
    const first = await serve(1, 0);
    const { port } = new URL(first.url);
    await serve(2, port);
    const client = closing(await connect(`udp://localhost:${port}?station=1`, options));
    return { names, first, client };
  }

  test("is looked up again when its host falls silent", async () => {
    const { names, first, client } = await setUp({ timeoutMs: 20, retries: 0 });
    await first.close();
    names.addresses = ["127.0.0.2"];
    await expect(client.read("R 0")).rejects.toMatchObject({ code: "sbus/timeout" });
    expect(await vi.waitFor(() => client.read("R 0"), { timeout: 30_000 })).toBe(2);
  });

  test.each([
    [["127.0.0.2"], 2],
    [["127.0.0.2", "127.0.0.1"], 1],
    [[], 1],
  ])("is looked up once a minute while it answers, and then stands for %j", async (addresses, expected) => {
    vi.useFakeTimers({ toFake: ["performance"] });
    const { names, client } = await setUp({ timeoutMs: 30_000 });
    names.addresses = addresses;
    expect([await client.read("R 0"), await client.read("R 0"), names.asked]).toEqual([1, 1, 1]);
    vi.advanceTimersByTime(60_000);
    await client.read("R 0");
    await new Promise(setImmediate);
    expect([await client.read("R 0"), names.asked]).toEqual([expected, 2]);
  });
});

describe("the receive buffer", () => {
  test.each([
    [8192, [[1_048_576], [1_048_576]]],
    [4_194_304, []],
  ])("of %d bytes is only ever raised, for server and client", async (size, calls) => {
    vi.spyOn(Socket.prototype, "getRecvBufferSize").mockReturnValue(size);
    const resize = vi.spyOn(Socket.prototype, "setRecvBufferSize");
    await servePlant({ window: 64 });
    expect(resize.mock.calls).toEqual(calls);
  });

  test("stays as it is where the system refuses", async () => {
    vi.spyOn(Socket.prototype, "setRecvBufferSize").mockImplementation(() => {
      throw new Error("ENOBUFS");
    });
    expect(await (await servePlant()).client.read("R 0")).toBe(0);
  });
});
