// Stations in data mode that share no code with the client: frames, CRC and commands are written from the protocol.
import { connect } from "@pcd-sdk/sbus";
import { closing } from "./plant.ts";
import { useFakeClock } from "./wire.ts";

const [START, ESCAPE] = [0xb5, 0xc5];
const [READ_REGISTERS, WRITE_REGISTERS, READ_STATUS] = [0x06, 0x0e, 0x1b];
const NAK = [2, 0, 1];

function crc(bytes) {
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) sum = ((sum << 1) ^ (sum & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return sum;
}

function toFrame(content) {
  const sum = crc([START, ...content]);
  const escaped = (byte) => (byte === START ? [ESCAPE, 0] : byte === ESCAPE ? [ESCAPE, 1] : [byte]);
  return Buffer.from([START, ...[...content, sum >> 8, sum & 255].flatMap(escaped)]);
}

function toRequest(frame) {
  const bytes = [];
  for (let at = 0; at < frame.length; at++) bytes.push(frame[at] === ESCAPE ? [START, ESCAPE][frame[++at]] : frame[at]);
  if (crc(bytes) !== 0) throw new Error("The client has sent a damaged frame");
  const data = Buffer.from(bytes);
  const [, , station, command, size] = bytes;
  return { station, command, size, address: data.length > 8 ? data.readUInt16BE(5) : undefined, data };
}

export function seededRandom(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/**
 * A line with the `living` stations. Each answers in order, 5 ms after a request. Set `fate` to return for a request:
 * `{ isLost }`, `{ isAnswerLost }`, `{ stallMs }` or `{ copyAfterMs }`. With `sharesStalls` a stall holds up all
 * stations, as that of a serial server does. Answers that are due together arrive in one chunk.
 */
export function createLineStations(living, { sharesStalls = false, isMeter = false } = {}) {
  const written = new Map();
  const busyUntil = new Map();
  const due = new Map();
  let events: { data(bytes: Uint8Array): void; lost(cause: unknown): void } | undefined;
  const line = {
    name: "the test line",
    living: new Set(living),
    isPlugged: true,
    opened: 0,
    status: "R",
    /** Set it to undefined for a long run. */
    requests: [],
    fate: (_request) => ({}),
    valueAt: (station, address) => written.get(`${station} ${address}`) ?? 100_000 * station + address,
    unplug() {
      line.isPlugged = false;
      events?.lost(new Error("unplugged"));
    },
    async open(given) {
      if (!line.isPlugged) throw new Error("no such port");
      events = given;
      line.opened++;
      return { write: async (frame) => receive(toRequest(frame)), close: async () => {} };
    },
  };

  function execute({ station, command, size, address, data }) {
    if (command === READ_STATUS && !isMeter) return [1, line.status.charCodeAt(0)];
    if (command === WRITE_REGISTERS) {
      for (let i = 0; i < (size - 1) / 4; i++) written.set(`${station} ${address + i}`, data.readInt32BE(7 + 4 * i));
      return [2, 0, 0];
    }
    if (command !== READ_REGISTERS) return isMeter ? undefined : NAK;
    if (isMeter && (size >= 10 || address + size > 40)) return NAK;
    const words = Buffer.alloc(4 * (size + 1));
    for (let i = 0; i <= size; i++) words.writeInt32BE(line.valueAt(station, address + i), 4 * i);
    return [1, ...words];
  }

  function receive(request) {
    line.requests?.push(request);
    if (!line.living.has(request.station)) return;
    const { isLost, isAnswerLost, stallMs = 0, copyAfterMs } = line.fate(request) ?? {};
    const answer = isLost ? undefined : execute(request);
    const queue = sharesStalls ? 0 : request.station;
    const at = Math.max(performance.now() + 5, busyUntil.get(queue) ?? 0) + stallMs;
    busyUntil.set(queue, at + (copyAfterMs ?? 0));
    if (!answer || isAnswerLost) return;
    deliver(toFrame(answer), at);
    if (copyAfterMs !== undefined) deliver(toFrame(answer), at + copyAfterMs);
  }

  function deliver(frame, at) {
    if (due.has(at)) return void due.get(at).push(frame);
    due.set(at, [frame]);
    setTimeout(() => {
      const chunk = Buffer.concat(due.get(at));
      due.delete(at);
      if (line.isPlugged) events?.data(chunk);
    }, at - performance.now());
  }

  return line;
}

/** A client for the first of the stations, on a fake clock. */
export async function connectLine(living, { sharesStalls, isMeter, ...options } = {}) {
  useFakeClock();
  const line = createLineStations(living, { sharesStalls, isMeter });
  const client = closing(await connect({ line, baud: 115_200, station: living[0] }, { timeoutMs: 200, ...options }));
  return { line, client };
}
