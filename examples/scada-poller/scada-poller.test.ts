import { expect, onTestFinished, test, vi } from "vitest";
import { startPlant } from "./plant.ts";
import { pollTank } from "./poller.ts";

test("it follows each tank by name, and shows a lost station as bad", async () => {
  const { servers, mapFile } = await startPlant([10, 11]);
  const lines = [];
  const clients = await Promise.all(servers.map((server) => pollTank(server.url, mapFile, (line) => lines.push(line))));
  onTestFinished(() => Promise.all([...clients, ...servers].map((each) => each.close())));
  const see = (pattern) => vi.waitFor(() => expect(lines.join("\n")).toMatch(pattern), { timeout: 60_000 });

  await see(/station 11 {2}Level = [1-9]\d*0$/m);
  await servers[1].close();
  await see(/station 11 {2}Level is bad/);
  await see(/station 10 {2}Starts = [2-9]/);
});
