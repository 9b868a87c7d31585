// One process of the benchmark. Each group of rows has its own, so that none finds code that another has warmed up.
import type { GroupName, Row } from "./table.ts";

const GROUPS: Record<GroupName, () => Promise<Row[]>> = {
  "vm-logic": async () => (await import("./rows/vm.ts")).measureLogic(),
  "vm-fupla": async () => (await import("./rows/vm.ts")).measureFupla(),
  "build-full": async () => (await import("./rows/build.ts")).measureFullBuild(),
  "build-growth": async () => (await import("./rows/growth.ts")).measureGrowth(),
  "build-incremental": async () => (await import("./rows/build.ts")).measureRebuild(),
  "client-rate": async () => (await import("./rows/client.ts")).measureRate(),
  "client-window": async () => (await import("./rows/client.ts")).measureWindow(),
  "client-stations": async () => (await import("./rows/polling.ts")).measurePolling(),
};

/** What the groups start in further processes. */
const HELPERS: Record<string, (...parameters: string[]) => Promise<unknown>> = {
  "first-build": async (...files) => (await import("./rows/build.ts")).buildFiles(files),
  peer: async (...kinds) => (await import("./workloads/peers.ts")).servePeers(kinds),
};

const [name = "", ...parameters] = process.argv.slice(2);
const jobs: typeof HELPERS = { ...GROUPS, ...HELPERS };
console.log(JSON.stringify(await jobs[name]?.(...parameters)));
