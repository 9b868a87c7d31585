import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { type Client, connect } from "@pcd-sdk/sbus";
import { ensure, median, timeMsAsync } from "../measure.ts";
import { formatMs, formatNumber, type Row } from "../table.ts";
import { LOOPBACK, REQUEST_BYTES, SLOW_STATION_MS, withPeers } from "../workloads/peers.ts";

const BATCH_READS = 500;
const BATCHES = 200;
const REGISTERS = 32;
const LONG_READ = 10_000;
const LONG_READ_ROUNDS = 3;

async function readRegisters(client: Client, count: number): Promise<void> {
  const values = await client.readRange("R 0", count);
  ensure(values[count - 1] === count - 1, "The client read a wrong value");
}

async function readInSequence(client: Client): Promise<void> {
  for (let read = 0; read < BATCH_READS; read++) await readRegisters(client, REGISTERS);
}

/** Datagrams of the same sizes, with no promise, time-out or check for each. */
function pingPong(socket: Socket): Promise<void> {
  const request = Buffer.alloc(REQUEST_BYTES);
  let left = BATCH_READS;
  return new Promise((resolve) => {
    socket.removeAllListeners("message").on("message", () => (--left > 0 ? socket.send(request) : resolve()));
    socket.send(request);
  });
}

export function measureRate(): Promise<Row[]> {
  return withPeers("echo", 1, ([echo]) => withPeers("station", 1, ([station]) => compareRates(echo, station)));
}

async function compareRates(echoUrl: string, stationUrl: string): Promise<Row[]> {
  const client = await connect(stationUrl);
  const socket = createSocket("udp4");
  socket.connect(Number(new URL(echoUrl).port), LOOPBACK);
  await once(socket, "connect");
  const times: number[] = [];
  const bareTimes: number[] = [];
  for (let batch = 0; batch < BATCHES; batch++) {
    times.push(await timeMsAsync(() => readInSequence(client)));
    bareTimes.push(await timeMsAsync(() => pingPong(socket)));
  }
  socket.close();
  await client.close();
  const rate = (batchTimes: number[]): string => `${formatNumber((BATCH_READS * 1000) / median(batchTimes))} a second`;
  return [
    {
      work: `Client, sequential reads of ${REGISTERS} registers`,
      ours: rate(times),
      baseline: `bare dgram: ${rate(bareTimes)}`,
      figure: median(bareTimes) / median(times),
      unit: "× the rate",
      reach: { atLeast: 0.7 },
    },
  ];
}

export function measureWindow(): Promise<Row[]> {
  return withPeers("slow", 1, async ([url]) => {
    const narrowMs = await timeLongRead(url, 1);
    const wideMs = await timeLongRead(url, 3);
    return [
      {
        work: `${formatNumber(LONG_READ)} registers from a station that takes ${SLOW_STATION_MS} ms`,
        ours: `window 3: ${formatMs(wideMs)}`,
        baseline: `window 1: ${formatMs(narrowMs)}`,
        figure: narrowMs / wideMs,
        unit: "× the speed",
        reach: { atLeast: 2.5 },
      },
    ];
  });
}

async function timeLongRead(url: string, window: number): Promise<number> {
  const client = await connect(url, { window });
  const times: number[] = [];
  while (times.length < LONG_READ_ROUNDS) times.push(await timeMsAsync(() => readRegisters(client, LONG_READ)));
  await client.close();
  return Math.min(...times);
}
