import { setTimeout as sleep } from "node:timers/promises";
import { connect } from "@pcd-sdk/sbus";
import { ensure, repeat } from "../measure.ts";
import { formatNumber, type Row } from "../table.ts";
import { withPeers } from "../workloads/peers.ts";

const FEW = 100;
const MANY = 1000;
const INTERVAL_MS = 1000;
const SETTLING_MS = 4500;
const POLLS = 15;
/** Scattered, so that a poll takes five telegrams. */
const TAGS = [...repeat(60, (n) => `R ${100 + 2 * n}`), ...repeat(40, (n) => `F ${3 * n}`)];

interface Polling {
  /** Polls that were left out, or gave a value that is not good, from the very first. */
  readonly missed: number;
  readonly cpuPercent: number;
  readonly megabytesBefore: number;
  readonly megabytesAfter: number;
}

function liveMegabytes(): number {
  globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

async function poll(urls: readonly string[]): Promise<Polling> {
  const clients = await Promise.all(urls.map((url) => connect(url)));
  const counts = { polls: 0, failed: 0, changes: 0 };
  const subscriptions = clients.map((client) =>
    client
      .subscribe(TAGS, { intervalMs: INTERVAL_MS })
      .on("change", () => counts.changes++)
      .on("poll", (samples) => counts[samples.every(({ quality }) => quality === "good") ? "polls" : "failed"]++),
  );
  await sleep(SETTLING_MS);
  const megabytesBefore = liveMegabytes();
  const cpuBefore = process.cpuUsage();
  await sleep(POLLS * INTERVAL_MS);
  const { user, system } = process.cpuUsage(cpuBefore);
  const megabytesAfter = liveMegabytes();
  const missed = subscriptions.reduce((sum, { missedPolls }) => sum + missedPolls, counts.failed);
  await Promise.all(clients.map((client) => client.close()));
  ensure(counts.polls + missed >= urls.length * POLLS, "The stations were not polled");
  ensure(counts.changes > urls.length * TAGS.length, "No change was reported");
  const cpuPercent = (100 * (user + system)) / 1000 / (POLLS * INTERVAL_MS);
  return { missed, cpuPercent, megabytesBefore, megabytesAfter };
}

export async function measurePolling(): Promise<Row[]> {
  // The many go first, so that warming up counts against them.
  const many = await withPeers(new Array(MANY).fill("changing"), poll);
  const few = await withPeers(new Array(FEW).fill("changing"), poll);
  const cpu = ({ cpuPercent }: Polling): string => `${formatNumber(cpuPercent)} % of a core`;
  return [
    {
      work: `${formatNumber(MANY)} stations, ${TAGS.length} tags each, every second`,
      ours: cpu(many),
      baseline: `${FEW} stations: ${cpu(few)}`,
      figure: many.cpuPercent / few.cpuPercent,
      unit: "× the CPU",
      reach: { atMost: 12 },
    },
    {
      work: "Missed or failed polls",
      ours: "",
      baseline: "",
      figure: many.missed,
      unit: "polls",
      reach: { atMost: 0 },
    },
    {
      work: `Live memory after ${POLLS} more polls of each`,
      ours: `${formatNumber(many.megabytesAfter)} MB`,
      baseline: `before: ${formatNumber(many.megabytesBefore)} MB`,
      figure: many.megabytesAfter / many.megabytesBefore,
      unit: "× the memory",
      reach: { atMost: 1.05 },
    },
  ];
}
