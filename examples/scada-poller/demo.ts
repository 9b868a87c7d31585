// After `npm run build`: npx tsx examples/scada-poller/demo.ts
import { setTimeout as delay } from "node:timers/promises";
import { startPlant } from "./plant.ts";
import { pollTank } from "./poller.ts";

const { servers, mapFile } = await startPlant([10, 11, 12]);
const clients = await Promise.all(servers.map((server) => pollTank(server.url, mapFile, console.log)));
await delay(1500);

console.log("Station 11 is switched off");
await servers[1]?.close();
await delay(1500);

await Promise.all([...clients, ...servers].map((each) => each.close()));
