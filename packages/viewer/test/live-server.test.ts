import { once } from "node:events";
import { request } from "node:http";
import { F, I } from "@pcd-sdk/core";
import { createFupla, defineSymbol, fbox, writeFupla } from "@pcd-sdk/fupla";
import { connect, createMemoryBackend, openServer } from "@pcd-sdk/sbus";
import { openLivePage, openStationPage } from "@pcd-sdk/viewer";
import { serve, VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it, onTestFinished } from "vitest";
import { buildFiles, deviceOf, PLANT, STAIRWAY } from "./support/programs.ts";

async function send(url: string, body?: unknown, headers = {}) {
  const method = body === undefined ? "GET" : "POST";
  const outgoing = request(url, { method, agent: false, headers: { "content-type": "application/json", ...headers } });
  const [response] = await once(outgoing.end(typeof body === "string" ? body : JSON.stringify(body)), "response");
  const text = Buffer.concat(await response.toArray()).toString();
  const isJson = response.headers["content-type"].includes("json");
  return { status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(text) : text };
}

const caller = (url: string) => async (name: string, body: unknown) => (await send(url + name, body)).body;

async function open(files = PLANT, options = {}, keepWires = true) {
  const build = deviceOf(buildFiles(files, { keepWires }));
  const plc = new VirtualPcd(build.program);
  const { url, close } = await openLivePage(plc, { build, ...options });
  onTestFinished(close);
  return { plc, url, call: caller(url) };
}

describe("who may use the page", () => {
  const WRITE = { key: "R 10", value: 5 };

  it("listens on loopback, with a new token for each start and a strict policy", async () => {
    const [one, other] = [await open(), await open()];
    expect(one.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{32}\/$/);
    const { status, headers } = await send(one.url);
    expect(status).toBe(200);
    expect(headers["content-security-policy"]).toMatch(/^default-src 'none'(?!.*unsafe).*frame-ancestors 'none'/);
    for (const path of ["/", "/live.js", "/write", new URL(other.url).pathname]) {
      expect(await send(new URL(path, one.url).href)).toMatchObject({
        status: 403,
        body: { code: "viewer/forbidden" },
      });
    }
  });

  it.each([
    [{ host: "other.example" }, "viewer/forbidden"],
    [{ host: "localhost.other.example" }, "viewer/forbidden"],
    [{ origin: "http://other.example" }, "viewer/forbidden"],
    [{ origin: "http://127.0.0.1:1" }, "viewer/forbidden"],
    [{ origin: "null" }, "viewer/forbidden"],
    [{ "content-type": "text/plain" }, "viewer/bad-request"],
    [{ "transfer-encoding": "chunked" }, "viewer/bad-request"],
  ])("refuses a write with %o", async (headers, code) => {
    const { plc, url } = await open();
    expect((await send(`${url}write`, WRITE, headers)).body.code).toBe(code);
    expect(plc.read("R 10")).toBe(0);
    await send(`${url}write`, WRITE, { host: "localhost:8080", origin: "http://localhost:8080" });
    expect(plc.read("R 10")).toBe(5);
  });

  it.each([
    ["write", "{"],
    ["write", "null"],
    ["write", { ...WRITE, value: "5" }],
    ["write", { ...WRITE, key: "R 99999" }],
    ["write", { ...WRITE, filler: "x".repeat(17_000) }],
    ["picture", { picture: 7 }],
    ["control", { action: "toString" }],
    ["speed", { speed: 2 }],
    ["constructor", {}],
  ])("refuses the malformed request %#", async (name, body) => {
    expect((await (await open()).call(name, body)).code).toBe("viewer/bad-request");
  });

  it("changes nothing when read-only", async () => {
    const { plc, call } = await open(PLANT, { readOnly: true });
    const changes = { write: WRITE, control: { action: "stop" }, speed: { speed: 2 } };
    for (const [name, body] of Object.entries(changes)) expect((await call(name, body)).code).toBe("viewer/read-only");
    expect([plc.read("R 10"), plc.status]).toEqual([0, "run"]);
  });

  it("says why it cannot start", async () => {
    const { plc, url } = await open();
    const port = Number(new URL(url).port);
    await expect(openLivePage(plc, { port })).rejects.toMatchObject({ code: "viewer/cannot-listen" });
    for (const options of [{ readonly: true }, { readOnly: "yes" }, { build: {} }, { port: -1 }, null]) {
      await expect(openLivePage(plc, options)).rejects.toMatchObject({ code: "core/invalid-argument" });
    }
  });

  it("keeps uPlot's licence with its code", async () => {
    expect((await send(`${(await open()).url}live.js`)).body).toMatch(/uPlot[\s\S]*Permission is hereby granted/);
  });
});

describe("what the page is told", () => {
  const wiresOf = async ({ call }, picture = 0) => (await call("snapshot", { keys: [], picture })).picture.wires;

  it("leaves out a wire whose flag other wires share", async () => {
    const [kept, shared] = [await open(STAIRWAY), await open(STAIRWAY, {}, false)];
    for (const { plc } of [kept, shared]) {
      for (const level of [true, false, true]) {
        plc.write("Switch0", level);
        plc.scan();
      }
    }
    expect(await wiresOf(kept)).toMatchObject({ 0: true, 1: false, 4: true, 6: true, 7: 3000 });
    expect(Object.keys(await wiresOf(shared))).toEqual(["0", "1", "2", "3", "6", "7"]);
    expect((await shared.call("picture", { picture: 0 })).remark).toContain("no certain value");
  });

  it("never takes a wire's value from a flag that another box overwrites", async () => {
    const coil = defineSymbol("Coil", F(1));
    const pages = createFupla("Twice.fup")
      .page("First", (page) => page.write(coil, page.add(fbox.or, { in: [I(0), I(1)] }).out))
      .page("Second", (page) => page.write(coil, page.add(fbox.and, { in: [I(0), I(1)] }).out));
    const live = await open({ "Twice.fup": writeFupla(pages.build()) });
    live.plc.write("I 0", true);
    live.plc.scan();
    expect(live.plc.read("Coil")).toBe(false);
    expect(await wiresOf(live)).toEqual({ 0: true, 1: false });
  });

  it("reads a float wire as a float", async () => {
    const [a, b, sum] = ["First", "Second", "Total"].map((name) => defineSymbol(name, "R FLOAT"));
    const pages = createFupla("Sum.fup").page("Sum", (page) => {
      page.write(sum, page.add(fbox.floatAdd, { a, b }).out);
    });
    const live = await open({ "Sum.fup": writeFupla(pages.build()) });
    live.plc.write("First", 1.5);
    live.plc.write("Second", 0.25);
    live.plc.scan();
    expect(Object.values(await wiresOf(live))).toEqual([1.5, 0.25, 1.75]);
  });

  it("finds by name, comment and address, and hides the compiler's own symbols", async () => {
    const { call } = await open(STAIRWAY, { watch: ["Light", "F 9"] });
    const find = async (text) => (await call("search", { text })).points.map(({ name, address }) => name || address);
    expect(await find("")).toEqual(["Light", "F 9", "Switch0", "Switch1", "Switch2", "Switch3", "Remaining"]);
    expect(await find("SECOND tenths")).toEqual(["Remaining"]);
    expect(await find("o32")).toEqual(["Light", "O 32"]);
  });

  it("lists the user's names before those of the system", async () => {
    const { call } = await open({ "main.src": "IO.Slot0.Input0 EQU F 1\nPump EQU F 2\nCOB 0\n 0\nECOB" });
    const { points } = await call("search", { text: "" });
    expect(points.map(({ name }) => name)).toEqual(["Pump", "IO.Slot0.Input0"]);
  });

  it("reads only the user's own symbols from a PCD whose program cannot be checked", async () => {
    const server = await openServer("udp://127.0.0.1:0?station=10", createMemoryBackend());
    const client = await connect(server.url, { timeoutMs: 5000 });
    const page = await openStationPage(client, { build: deviceOf(buildFiles(STAIRWAY, { keepWires: true })) });
    onTestFinished(async () => void (await Promise.all([page.close(), client.close(), server.close()])));
    await client.write("O 32", true);
    expect(await caller(page.url)("snapshot", { keys: [], picture: 0 })).toMatchObject({
      station: { program: "unchecked" },
      picture: { wires: { 0: false, 4: null, 6: true } },
    });
  });

  it("shows the Error LED of a remote virtual PCD, also through a read-only client", async () => {
    const plc = new VirtualPcd(
      deviceOf(buildFiles({ "main.src": "COB 0\n 0\n DIV R 1\n R 2\n R 3\n R 4\nECOB" })).program,
    );
    plc.scan();
    const server = await serve(plc, "udp://127.0.0.1:0?station=10");
    const client = await connect(server.url, { timeoutMs: 5000, readOnly: true });
    const page = await openStationPage(client);
    onTestFinished(async () => void (await Promise.all([page.close(), client.close(), server.close()])));
    expect((await caller(page.url)("snapshot", { keys: [] })).station.errorLed).toBe(true);
  });

  it("neither shows nor writes symbols of a program that a remote station does not hold", async () => {
    const plc = new VirtualPcd(deviceOf(buildFiles(STAIRWAY)).program);
    const server = await serve(plc, "udp://127.0.0.1:0?station=10");
    const client = await connect(server.url, { timeoutMs: 5000 });
    const page = await openStationPage(client, { build: deviceOf(buildFiles(PLANT)), readOnly: false });
    onTestFinished(async () => void (await Promise.all([page.close(), client.close(), server.close()])));
    const call = caller(page.url);
    const [{ key }] = (await call("search", { text: "Setpoint" })).points;
    plc.write("R 10", 3);
    expect(await call("snapshot", { keys: [key, "R 10"] })).toMatchObject({
      station: { program: "other" },
      values: { [key]: null, "R 10": 3 },
    });
    expect((await call("write", { key, value: 4 })).code).toBe("viewer/other-program");
    expect(plc.read("R 10")).toBe(3);
  });
});
