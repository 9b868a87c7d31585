import { EventEmitter } from "node:events";
import { connect, parseUrl } from "@pcd-sdk/sbus";
import { createSerialLine } from "@pcd-sdk/sbus/serial";
import { beforeEach, expect, test, vi } from "vitest";
import { closing } from "./support/plant.ts";

const adapter = vi.hoisted(() => ({ log: [], hasSignals: true }));

/** Logs what reaches the adapter. As in serialport, a `set` that does not name RTS raises it. */
class FakePort extends EventEmitter {
  isOpen = true;
  constructor({ path }) {
    super();
    this.path = path;
  }
  #do(entry, done) {
    if (entry) adapter.log.push(entry);
    queueMicrotask(done);
  }
  open = (done) => this.#do(`open ${this.path}`, done);
  close = (done) => this.#do("close", done);
  write = (_, done) => this.#do("write", done);
  drain = (done) => this.#do(adapter.log.at(-1) === "write" && "drain", done);
  set = ({ rts = true, brk = false }, done) =>
    adapter.hasSignals ? this.#do(`${rts ? "high" : "low"}${brk ? " break" : ""}`, done) : done(new Error("no ioctl"));
}

vi.mock("serialport", () => ({ SerialPort: FakePort }));
beforeEach(() => void Object.assign(adapter, { log: [], hasSignals: true }));

test.each([
  ["", ["write"]],
  ["&rts=high", ["low", "high", "write", "drain", "low"]],
  ["&rts=low", ["high", "low", "write", "drain", "high"]],
  ["&rts=low&mode=break", ["high", "low", "low break", "low", "write", "drain", "high"]],
  ["&mode=break", ["high", "high break", "high", "write"]],
])("the signals around a telegram with '%s'", async (query, expected) => {
  const client = closing(await connect(`serial://COM1?station=255${query}`));
  await client.write("R 0", 1);
  await vi.waitFor(() => expect(adapter.log.slice(1, 1 + expected.length)).toEqual(expected), { timeout: 30_000 });
});

test("closing lets a broadcast leave first", async () => {
  const client = await connect("serial://COM1?station=255&rts=high&baud=1200");
  const writing = client.write("R 0", 1).catch(() => {});
  await vi.waitUntil(() => adapter.log.includes("write"), { interval: 1, timeout: 30_000 });
  await Promise.all([client.close(), writing]);
  expect(adapter.log.slice(-3)).toEqual(["drain", "low", "close"]);
});

test("RTS is refused where it cannot be switched", async () => {
  adapter.hasSignals = false;
  const fails = (endpoint, code, cause) =>
    expect(connect(endpoint)).rejects.toMatchObject({ code, message: expect.stringContaining(cause) });
  await fails("serial://COM1?station=1&rts=high", "sbus/open-failed", "cannot switch RTS");
  expect(adapter.log).toEqual(["open COM1", "close"]);
  await fails("serial://COM1?rts=1", "sbus/invalid-url", "high, low");
  await fails("tcp://127.0.0.1:1?rts=high", "sbus/invalid-url", 'no parameter "rts"');
  await fails({ line: createSerialLine("COM1"), rts: "high" }, "sbus/invalid-url", "createSerialLine");
});

test.each([
  "COM10",
  "/COM10",
  "COM10/",
  "COM10:",
  "\\\\.\\COM10",
  "/\\\\.\\COM10",
  "//./COM10",
  "%5C%5C.%5CCOM10",
  "\\\\%3F\\COM10",
])("serial://%s is the Windows port COM10", async (name) => {
  closing(await connect(`serial://${name}?station=1`));
  expect(adapter.log).toEqual(["open COM10"]);
});

test("other paths stay as they are", () => {
  expect(parseUrl("serial:///dev/COM1")).toEqual({ kind: "serial", path: "/dev/COM1" });
  expect(parseUrl("serial://\\\\.\\COM10?baud=1200")).toEqual({ kind: "serial", path: "\\\\.\\COM10", baud: 1200 });
});
