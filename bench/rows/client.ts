import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { type Client, connect } from "@pcd-sdk/sbus";
import { ensure, median, timeMsAsync } from "../measure.ts";
import { formatMs, formatNumber, type Row } from "../table.ts";
import { LOOPBACK, SHORT_READ, SHORT_READ_DATAGRAM, SLOW_STATION_MS, withPeers } from "../workloads/peers.ts";

const BATCH_READS = 250;
const BATCHES = 200;
const LONG_READ = 10_000;
const LONG_READ_ROUNDS = 3;

async function readRegisters(client: Client, count: number): Promise<void> {
  const values = await client.readRange("R 0", count);
  ensure(values[count - 1] === count - 1, "The client read a wrong value");
}

async function readInSequence(client: Client): Promise<void> {
  for (let read = 0; read < BATCH_READS; read++) await readRegisters(client, SHORT_READ);
}

/** The same datagrams, with no promise, time-out or check for each. */
function pingPong(socket: Socket): Promise<void> {
  let left = BATCH_READS;
  return new Promise((resolve) => {
    socket
      .removeAllListeners("message")
      .on("message", () => (--left > 0 ? socket.send(SHORT_READ_DATAGRAM) : resolve()));
    socket.send(SHORT_READ_DATAGRAM);
  });
}

export function measureRate(): Promise<Row[]> {
  // In one process: which core the other end runs on changes the rate more than its code does.
  return withPeers(["bare", "station"], ([bare, station = ""]) => compareRates(bare, station));
}

async function compareRates(bareUrl: string, stationUrl: string): Promise<Row[]> {
  const [toBare, toStation] = await Promise.all([connect(bareUrl), connect(stationUrl)]);
  const socket = createSocket("udp4");
  socket.connect(Number(new URL(bareUrl).port), LOOPBACK);
  await once(socket, "connect");
  const times = { bare: [] as number[], client: [] as number[], both: [] as number[] };
  for (let batch = 0; batch < BATCHES; batch++) {
    times.bare.push(await timeMsAsync(() => pingPong(socket)));
    times.client.push(await timeMsAsync(() => readInSequence(toBare)));
    times.both.push(await timeMsAsync(() => readInSequence(toStation)));
  }
  socket.close();
  await Promise.all([toBare.close(), toStation.close()]);
  const rate = (batchTimes: number[]): string => `${formatNumber((BATCH_READS * 1000) / median(batchTimes))} a second`;
  const row = (work: string, batchTimes: number[]): Row => ({
    work,
    ours: rate(batchTimes),
    baseline: `bare dgram: ${rate(times.bare)}`,
    figure: median(times.bare) / median(batchTimes),
    unit: "× the rate",
  });
  return [
    { ...row(`Client, sequential reads of ${SHORT_READ} registers`, times.client), reach: { atLeast: 0.7 } },
    row("The same, with our station at the other end", times.both),
  ];
}

export function measureWindow(): Promise<Row[]> {
  return withPeers(["slow"], async ([url]) => {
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
