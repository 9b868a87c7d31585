import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeFupla } from "@pcd-sdk/fupla";
import { describe, expect, it, vi } from "vitest";
import { stairway } from "../../../examples/stairway-page/stairway.ts";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { runPcd, startPcd } from "./run-pcd.ts";

const stairwayFile = () => join(temporaryFolder({ "Stairway.fup": writeFupla(stairway) }), "Stairway.fup");

const callsTo =
  (url: string) =>
  async (name: string, body = {}) => {
    const headers = { "content-type": "application/json" };
    return (await fetch(url + name, { method: "POST", headers, body: JSON.stringify(body) })).json();
  };

async function startPage(...args: string[]) {
  const pcd = startPcd([...args, "--web"]);
  const [, url] = await pcd.waitFor(/Live page: (\S+)/);
  return { ...pcd, url, call: callsTo(url) };
}

async function startStation(file: string) {
  const station = await startPage("run", file, "--serve", "udp://127.0.0.1:0?station=10", "--set", "Switch0=on");
  const [, url] = await station.waitFor(/on (udp:\S+)\. /);
  return [url, "--timeout", "5s"];
}

describe("pcd docs", () => {
  it("writes a site", async () => {
    const out = temporaryFolder();
    const { status, stdout } = await runPcd("docs", stairwayFile(), "--out", out, "--json");
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ devices: [{ name: "Stairway", built: true }] });
    expect(readFileSync(join(out, "stairway-fup-1.html"), "utf8")).toContain("Stairway light");
  });

  it("documents what does not build, and says so", async () => {
    const folder = temporaryFolder({ "a.src": "COB 0\n0\nSTH Nowhere\nECOB\n" });
    const { status, stderr } = await runPcd("docs", folder, "--out", join(folder, "site"));
    expect([status, stderr]).toEqual([0, expect.stringContaining("does not build")]);
    expect(readFileSync(join(folder, "site/index.html"), "utf8")).toContain("Nowhere");
  });

  it("fails and writes nothing where there is nothing to document", async () => {
    const folder = temporaryFolder();
    const { status, stderr } = await runPcd("docs", folder, "--out", join(folder, "site"));
    expect([status, stderr]).toEqual([1, expect.stringContaining("build/no-sources")]);
    expect(existsSync(join(folder, "site"))).toBe(false);
  });
});

describe("--web", () => {
  const wireIsHigh = ({ call }) =>
    vi.waitFor(
      async () => expect((await call("snapshot", { keys: [], picture: 0 })).picture.wires[4]).toBe(true),
      30_000,
    );

  it("runs a page with all its wires, until Ctrl-C", async () => {
    const page = await startPage("run", stairwayFile(), "--set", "Switch0=on", "--read-only");
    await wireIsHigh(page);
    expect((await page.call("control", { action: "stop" })).code).toBe("viewer/read-only");
    expect((await page.stop()).status).toBe(0);
    await expect(fetch(page.url)).rejects.toThrow("fetch failed");
  });

  it("gives each device of a network a page of its own", async () => {
    const project = fileURLToPath(new URL("../../../examples/three-stations", import.meta.url));
    const pcd = startPcd(["run", project, "--web"]);
    const pageOf = async (device: string) => callsTo((await pcd.waitFor(new RegExp(`of ${device}: (\\S+)`)))[1]);
    const [master, slave] = [await pageOf("MasterA"), await pageOf("SlaveC")];
    await slave("control", { action: "stop" });
    const statusOf = async (call) => (await call("snapshot", { keys: [] })).station.status;
    expect([await statusOf(master), await statusOf(slave)]).toEqual(["run", "stop"]);
    expect((await pcd.stop()).status).toBe(0);
  });

  it("watches a station read-only, with the pictures of its project", async () => {
    const file = stairwayFile();
    const page = await startPage("watch", ...(await startStation(file)), "--project", file);
    await wireIsHigh(page);
    expect((await page.call("write", { key: "R 5", value: 1 })).code).toBe("viewer/read-only");
  });

  it("lists the items first, and writes when allowed", async () => {
    const page = await startPage(
      "watch",
      ...(await startStation(stairwayFile())),
      "Light",
      "R5-6:float",
      "--allow-write",
    );
    const { points } = await page.call("search", { text: "" });
    expect(points.slice(0, 4).map(({ name, address }) => name || address)).toEqual(["Light", "R 5", "R 6", "Switch0"]);
    const { key } = points[1];
    await page.call("write", { key, value: 1.5 });
    expect((await page.call("snapshot", { keys: [key] })).values[key]).toBe(1.5);
  });

  it.each([
    [["run", "a.src", "--web", "--for", "1s"], "cannot be used with"],
    [["run", "a.src", "--web-port", "8080"], "need --web"],
    [["watch", "udp://127.0.0.1:9", "R1", "--allow-write"], "needs --web"],
    [["watch", "udp://127.0.0.1:9"], "Name something to watch"],
  ])("refuses %j", async (args, reason) => {
    const { status, stderr } = await runPcd(...args);
    expect(status).not.toBe(0);
    expect(stderr).toContain(reason);
  });
});
