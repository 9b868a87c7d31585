import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseValue, R, T } from "@pcd-sdk/core";
import { writeProgram } from "@pcd-sdk/isa";
import { createMemoryBackend, openServer } from "@pcd-sdk/sbus";
import { serve, VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it, onTestFinished } from "vitest";
import { runPcd, startPcd } from "../../packages/cli/test/run-pcd.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { build, cob } from "./support.ts";

/** With a time base of 10 ms. */
const FORMS = [
  ["-12", -12],
  ["0FFH", 255],
  ["0fffffffeh", -2],
  ["-10H", -16],
  ["1010Q", 10],
  ["T#5s", 500],
  ["t#1m_30s", 9000],
  ["T#1MS", 1],
] as const;
const TEXTS = FORMS.map(([text]) => text);
const VALUES = FORMS.map(([, value]) => value);
const ASSIGNMENTS = TEXTS.map((text, index) => `R${index}=${text}`);
const SETS = ASSIGNMENTS.flatMap((assignment) => ["--set", assignment]);
const RANGE = `R0-R${FORMS.length - 1}`;
const PATIENT = ["--timeout", "10s"];

const program = build(`DEFTB 1 / A.Box.Delay PEQU R 100 / ${cob("NOP")}`);

function writeFile(name: string, content: string | Uint8Array): string {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}

async function startStation() {
  const plc = new VirtualPcd(program);
  const { url, close } = await serve(plc, "udp://127.0.0.1:0?station=10");
  onTestFinished(() => close());
  return { plc, url };
}

describe("a typed value means the same", () => {
  it("in IL", () => {
    const plc = new VirtualPcd(
      build(`DEFTB 1 / ${cob(TEXTS.map((text, index) => `LD R ${index} / ${text}`).join(" / "))}`),
    );
    plc.scan();
    expect(plc.readRange("R 0", FORMS.length)).toEqual(VALUES);
  });

  it.each([
    ["pcd write", (url) => ["write", url, ...ASSIGNMENTS]],
    ["pcd write, as a list", (url) => ["write", url, `${RANGE}=${TEXTS.join(",")}`]],
    ["pcd watch --set", (url) => ["watch", url, RANGE, "--once", ...SETS]],
    ["a data file", (url) => ["data", "restore", url, writeFile("a.dt5", `R0 ${TEXTS.join(" ")}`)]],
  ])("in %s", async (_, argumentsFor) => {
    const { plc, url } = await startStation();
    expect(await runPcd(...argumentsFor(url), ...PATIENT)).toMatchObject({ status: 0, stderr: "" });
    expect(plc.readRange("R 0", FORMS.length)).toEqual(VALUES);
  });

  it("in pcd adjust", async () => {
    const { plc, url } = await startStation();
    for (const [text, value] of FORMS) {
      await runPcd("adjust", url, `Box.Delay=${text}`, ...PATIENT);
      expect(plc.read("R 100")).toBe(value);
    }
  });

  it("in pcd run --set, whose --show takes the range too", async () => {
    const file = writeFile("a.pcdimg", writeProgram(program));
    const { stdout } = await runPcd("run", file, "--for", "T#1S", ...SETS, "--show", RANGE, "--json");
    expect(JSON.parse(stdout)).toMatchObject({
      timeMs: 1000,
      values: Object.fromEntries(VALUES.map((value, index) => [`R ${index}`, value])),
    });
  });

  it("on the live page, whose search takes the range too", async () => {
    const pcd = startPcd(["run", writeFile("a.pcdimg", writeProgram(program)), "--web"]);
    const [, url] = await pcd.waitFor(/Live page: (\S+)/);
    const headers = { "content-type": "application/json" };
    const call = async (name: string, body: object) =>
      (await fetch(url + name, { method: "POST", headers, body: JSON.stringify(body) })).json();
    const keys = (await call("search", { text: RANGE })).points.map(({ key }) => key);
    for (const [index, key] of keys.entries()) await call("write", { key, text: TEXTS[index] });
    expect(Object.values((await call("snapshot", { keys })).values)).toEqual(VALUES);
    expect((await call("write", { key: "R 0", text: "1,5" })).code).toBe("core/invalid-value");
  });
});

it("a time for a real PCD counts in the time base of its program file, or else says what is assumed", async () => {
  const backend = createMemoryBackend();
  const server = await openServer("udp://127.0.0.1:0?station=3", backend);
  onTestFinished(() => server.close());
  const write = (...rest: string[]) => runPcd("write", server.url, "R0=T#5s", ...rest, ...PATIENT);
  expect((await write()).stderr).toContain("default time base of 100 ms");
  expect(backend.media.R[0]).toBe(50);
  await write("--symbols", writeFile("a.pcdimg", writeProgram(program)));
  expect(backend.media.R[0]).toBe(500);
});

describe("parseValue", () => {
  it.each([
    ["0xFF", R(0), 255],
    ["FFH", R(0), 255],
    [" on ", undefined, true],
    ["FALSE", undefined, false],
    ["1e3", R(0), 1000],
    ["0FFFFFFFFH", { ...R(0), format: "uint32" }, 0xffff_ffff],
    ["0FFFFH", { ...R(0), half: "high" }, -1],
    ["100000000H", R(0), 2 ** 32],
    ["10H", { ...R(0), scale: 0.1 }, 16],
    ["1.5F", { ...R(0), format: "ffp" }, 1.5],
    ["T#5s", T(0), 50],
    ["T#5s", { ...T(0), scale: 0.1 }, 5],
  ])("reads %j for %j", (text, tag, value) => {
    expect(parseValue(text, tag)).toBe(value);
  });

  it.each([
    ["", R(0)],
    ["1,5", R(0)],
    ["1F", R(0)],
    ["T#5", R(0)],
    ["T#5s", { ...R(0), format: "ffp" }],
    ["T#100ms", { type: "F", address: 0 }],
  ])("refuses %j for %j", (text, tag) => {
    expect(() => parseValue(text, tag)).toThrow(expect.objectContaining({ code: "core/invalid-value" }));
  });
});
