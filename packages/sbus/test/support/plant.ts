import { connect, createClock, createMemoryBackend, openServer } from "@pcd-sdk/sbus";
import { onTestFinished } from "vitest";

export const hex = (bytes) => Buffer.from(bytes).toString("hex");
export const bytes = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
export const sequence = (length, value = (i) => i) => Array.from({ length }, (_, i) => value(i));

/** Closes `resource` when the test ends. */
export function closing(resource) {
  onTestFinished(() => resource.close());
  return resource;
}

/** A backend that answers every command. `requests` lists what it was asked, and `state` is what it holds. */
export function createPlant(overrides = {}) {
  const memory = createMemoryBackend();
  const state = {
    db: sequence(100, (i) => 1000 + i),
    text: Buffer.alloc(300, "."),
    clock: createClock("2003-02-14T10:06:58"),
    program: { ProjectName: "Büro", Padding: "x".repeat(300), ProgramID: "00AA11BB22CC33DD", ProgramCRC: "1234ABCD" },
  };
  const lines = ({ line, count }) => sequence(count, (i) => line + i);
  const handlers = {
    ...memory,
    readDataBlock: ({ db, element, count }) => db === 4000 && state.db.slice(element, element + count),
    writeDataBlock: ({ element, values }) => !!state.db.splice(element, values.length, ...values),
    readText: ({ position, count }) => state.text.subarray(position, position + count),
    writeText: ({ position, bytes }) => Buffer.from(bytes).copy(state.text, position) > 0,
    readClock: () => state.clock,
    writeClock: ({ clock }) => !!Object.assign(state, { clock }),
    readDisplay: () => 4711,
    readEeprom: ({ address, count }) => lines({ line: address, count }),
    readUserMemory: lines,
    readProgramLines: lines,
    readBytes: ({ count }) => new Uint8Array(count).fill(7),
    readBlockAddress: () => 968,
    readBlockSize: () => 26,
    readStatusFlags: () => ({ accu: true, error: false, negative: true, zero: false }),
    readHaltReason: () => ({ text: "HALT INSTRUCTION", detail: 12, time: "2024-02-29T23:59:59" }),
    readIndexRegister: () => 513,
    readInstructionPointer: () => 70_000,
    readCurrentBlock: () => ({ blockType: 1, block: 16 }),
    ...Object.fromEntries(
      ["run", "stop", "restart", "clear", "triggerXob", "writeUserMemory", "writeBytes"].map((name) => [
        name,
        () => true,
      ]),
    ),
    ...overrides,
  };
  const requests = [];
  const logged = (handler) => (request) => {
    if (request?.command) requests.push(request);
    return handler(request);
  };
  return {
    programInfo: () => state.program,
    identity: () => ({ product: "Test plant", firmware: "1.2.3", mac: "02:00:00:00:00:0a" }),
    history: () => sequence(6, (i) => ({ text: i < 5 ? `EVENT ${i}` : "", detail: i })),
    ...Object.fromEntries(
      Object.entries(handlers).map(([name, each]) => [name, each instanceof Function ? logged(each) : each]),
    ),
    requests,
    state,
  };
}

/** A plant on loopback UDP with a client. Nothing is lost there, so the timeout is only a guard. */
export async function servePlant(clientOptions = {}, serverOptions = {}, plant = createPlant()) {
  const server = closing(await openServer("udp://127.0.0.1:0?station=10", plant, serverOptions));
  const client = closing(await connect(server.url, { timeoutMs: 30_000, ...clientOptions }));
  return { plant, server, client };
}
