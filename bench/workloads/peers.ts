import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import {
  createMemoryBackend,
  createStation,
  encodeRequest,
  FRAMINGS,
  openListener,
  openServer,
  type StationBackend,
} from "@pcd-sdk/sbus";
import { JOB, repeat } from "../measure.ts";

// The other end of each client row, in a process of its own and on loopback.

export const LOOPBACK = "127.0.0.1";
export const STATION = 10;
export const SLOW_STATION_MS = 5;
export const SHORT_READ = 32;
const SEQUENCES = 0x10000;
const SEQUENCE_OFFSET = 6;
const SHORT_READ_BODY = encodeRequest({ command: "readMedia", type: "R", address: 0, count: SHORT_READ });
export const SHORT_READ_DATAGRAM: Uint8Array = FRAMINGS.ether.encodeRequest({
  station: STATION,
  body: SHORT_READ_BODY,
});
const ANY_PORT = `udp://${LOOPBACK}:0?station=${STATION}`;

/** Each register holds its address. */
function numberedBackend(): StationBackend {
  const backend = createMemoryBackend();
  for (const address of backend.media.R.keys()) backend.media.R[address] = address;
  return backend;
}

/** Each opens one socket, and returns its URL. */
const PEERS = {
  /** A bare socket, which has the answer to a short read ready for each sequence number. */
  async bare(): Promise<string> {
    const socket = createSocket("udp4");
    const telegram = { station: STATION, body: SHORT_READ_BODY };
    const reply = createStation(numberedBackend(), { station: STATION }).answer(telegram);
    if (!reply) throw new Error("The station did not answer");
    const answers = repeat(SEQUENCES, (sequence) => FRAMINGS.ether.encodeReply(reply, { ...telegram, sequence }));
    socket.on("message", (request, { port, address }) =>
      socket.send(answers[request.readUInt16BE(SEQUENCE_OFFSET)] ?? request, port, address),
    );
    await once(socket.bind(0, LOOPBACK), "listening");
    return `udp://${LOOPBACK}:${socket.address().port}?station=${STATION}`;
  },
  station: async (): Promise<string> => (await openServer(ANY_PORT, numberedBackend())).url,
  async slow(): Promise<string> {
    const station = createStation(numberedBackend(), { station: STATION });
    const listener = await openListener(ANY_PORT, { answer: (heard) => sleep(SLOW_STATION_MS, station.answer(heard)) });
    return listener.url;
  },
  /** A tenth of its values changes from one second to the next. */
  async changing(): Promise<string> {
    const backend: StationBackend = {
      readMedia({ type, address, count }) {
        const second = Math.floor(performance.now() / 1000);
        const limit = type === "R" ? 1000 : 2;
        const values: number[] = [];
        for (let n = 0; n < count; n++) values.push(Math.floor((second + address + n) / 10) % limit);
        return values;
      },
      writeMedia: () => false,
    };
    return (await openServer(ANY_PORT, backend)).url;
  },
};

type PeerKind = keyof typeof PEERS;

/** Serves until the process that started this one closes the pipe, or dies. */
export function servePeers(kinds: readonly string[]): Promise<string[]> {
  process.stdin.on("end", () => process.exit()).resume();
  return Promise.all(kinds.map((kind) => PEERS[kind as PeerKind]()));
}

export async function withPeers<Result>(
  kinds: readonly PeerKind[],
  work: (urls: [string, ...string[]]) => Promise<Result>,
): Promise<Result> {
  const peer = spawn(process.execPath, [JOB, "peer", ...kinds], { stdio: ["pipe", "pipe", "inherit"] });
  try {
    for await (const line of createInterface(peer.stdout)) return await work(JSON.parse(line));
    throw new Error("The peers did not start");
  } finally {
    peer.stdin.end();
  }
}
