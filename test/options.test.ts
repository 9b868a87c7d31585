// The calls are found by the compiler, so a new one is tested without a new row. It may need an argument below.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildProject, buildSources, initProject } from "@pcd-sdk/build";
import { decodeText, I, isPcdError } from "@pcd-sdk/core";
import { findCpu, renderRack } from "@pcd-sdk/device-catalog";
import { createFupla, fbox, readFupla } from "@pcd-sdk/fupla";
import { compileGraftec, createGraftec } from "@pcd-sdk/graftec";
import { link } from "@pcd-sdk/linker";
import { checkProject, openProject, resolveDevice } from "@pcd-sdk/model";
import { connect, createMemoryBackend } from "@pcd-sdk/sbus";
import { renderDocs } from "@pcd-sdk/viewer";
import { recordTrace, serve, VirtualNetwork, VirtualPcd } from "@pcd-sdk/vm";
import ts from "typescript";
import { afterAll, describe, expect, it } from "vitest";
import { readExports } from "../scripts/exports.ts";

/**
 * An error's constructor must not replace the error, and the second is the check itself. The last two are internal, and
 * read a part of the options that a template call has checked.
 */
const EXEMPT = ["PcdError", "checkOptions", "addressInCopy", "nameInCopies"];

const { checker, exports } = readExports();
const calls = exports.flatMap(({ specifier, name, symbol }) => {
  const type = symbol.flags & ts.SymbolFlags.Value ? checker.getTypeOfSymbol(symbol) : undefined;
  const own = [...(type?.getCallSignatures() ?? []), ...(type?.getConstructSignatures() ?? [])];
  const members =
    symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)
      ? checker.getDeclaredTypeOfSymbol(symbol).getProperties()
      : [];
  const methods = members
    .filter(({ name }) => !/^(__)?#/.test(name))
    .flatMap((member) =>
      checker
        .getTypeOfSymbol(member)
        .getCallSignatures()
        .map((each) => [each, member.name]),
    );
  return [...own.map((each) => [each]), ...methods].flatMap(([{ parameters }, method]) => {
    const at = parameters.findIndex((each) =>
      /options|Options$/.test(each.valueDeclaration?.getText().split(" = ")[0]),
    );
    if (at < 0 || EXEMPT.includes(name)) return [];
    const keys = checker.getTypeOfSymbol(parameters[at]).getNonNullableType().getProperties();
    const isRest = parameters[at].valueDeclaration.dotDotDotToken;
    const before = parameters.slice(0, at).map((each) => each.name);
    const title = method ? `${name}.${method}` : name;
    return [{ title, specifier, name, method, before, keys: isRest ? [] : keys.map((key) => key.name) }];
  });
});

const folder = mkdtempSync(join(tmpdir(), "pcd-options-"));
initProject(join(folder, "plant"));
const opened = openProject(join(folder, "plant"));
const build = buildProject(join(folder, "plant"));
const chartFile = createGraftec("a.chart.json")
  .chart("Main", (chart) => chart.initialStep("Idle").transition("Go").goTo("Idle"))
  .build();
const { program } = buildSources({ "a.src": compileGraftec(chartFile).il });
const plc = new VirtualPcd(program);
const server = await serve(new VirtualPcd(program), "udp://127.0.0.1:0?station=10");
const client = await connect(server.url);
const document = createFupla("a.fup")
  .page("Page", () => {})
  .build();
afterAll(async () => {
  await client.close();
  await server.close();
  rmSync(folder, { recursive: true });
});

/** Arguments by the name of the parameter, or of the call and the parameter. Any other is 1. */
const ARGUMENTS = {
  ...{ program, a: program, b: program, plc, client, document, template: document, build },
  ...{ project: opened.project, device: opened.project.devices[0], config: opened.project.devices[0] },
  ...{ content: "", fileName: "a.sy5", name: "Name", type: "PB", place: "F", query: "", text: "", password: "1" },
  ...{ path: folder, paths: folder, folder, archivePath: join(folder, "a.zip"), file: "a.fup" },
  ...{ endpoint: "udp://127.0.0.1:0", url: server.url, address: "127.0.0.1" },
  ...{ symbols: [], modules: [], sources: [], devices: [], diagnostics: [], entries: [], items: [], ranges: [] },
  ...{ reference: "R 0", first: "R 0", references: ["R 0"], values: [1], files: {}, routes: [] },
  ...{ draw: (from) => from, work() {}, hook() {}, onBuild() {}, condition: () => true, body: "" },
  ...{ time: "2024-02-14T09:35:10", kind: "cold", media: "all", xob: 17, request: { command: "readClock" } },
  ...{ telegram: { station: 10, body: new Uint8Array(1) }, backend: createMemoryBackend(), command: "run" },
  ...{ box: fbox.and, inputs: { in: [I(0), I(1)] }, chart: "Main", source: program },
  ...{ bytes: new Uint8Array(), data: { steps: [] }, site: renderDocs(build), trace: recordTrace(plc, ["F 0"]) },
  network: new VirtualNetwork([program]),
  "Charts.runTo element": "TR 0",
  "Client.readText text": 1,
  "Client.writeText text": 1,
  "serveModbus endpoint": "tcp://127.0.0.1:0",
  "compileGraftec document": chartFile,
  "checkGraftec document": chartFile,
  "renderChart chart": chartFile.charts[0],
  "ChartStart.initialStep name": "First",
};

const inChart = (start) => (use) => createGraftec("a.chart.json").chart("Main", (chart) => use(start(chart)));
/** Each hands `use` something of the type. */
const OWNERS = {
  Client: (use) => use(client),
  VirtualPcd: (use) => use(plc),
  VirtualNetwork: (use) => use(ARGUMENTS.network),
  Debugger: (use) => use(plc.debugger),
  Charts: (use) => use(plc.charts),
  FuplaBuilder: (use) => use(createFupla("a.fup")),
  PageBuilder: (use) => createFupla("a.fup").page("Page", use),
  GraftecBuilder: (use) => use(createGraftec("a.chart.json")),
  ChartStart: inChart((chart) => chart),
  AfterStep: inChart((chart) => chart.initialStep("First")),
  SequenceParts: inChart((chart) => chart.initialStep("First")),
  AfterTransition: inChart((chart) => chart.initialStep("First").transition("Go")),
};

async function refusal(work) {
  try {
    await work();
  } catch (error) {
    if (isPcdError(error, "core/invalid-argument") || isPcdError(error, "fupla/invalid-page")) return error.message;
    throw error;
  }
  return "nothing";
}
const unknown = (key) => new RegExp(`(no option|do not include) ${key}\\.`);

describe("a misspelt option is refused", () => {
  it("by more than 150 calls", () => expect(calls.length).toBeGreaterThan(150));

  it.each(calls)("by $title, which knows all its own", async ({ title, specifier, name, method, before, keys }) => {
    const given = before.map((each) => ARGUMENTS[`${title} ${each}`] ?? ARGUMENTS[each] ?? 1);
    const exported = (await import(specifier))[name];
    const call = (options) => {
      if (method) return OWNERS[name]((owner) => owner[method](...given, options));
      return /^[A-Z]/.test(name) ? new exported(...given, options) : exported(...given, options);
    };
    expect(await refusal(() => call({ misspelt: 1 }))).toMatch(unknown("misspelt"));
    for (const key of keys) expect(await refusal(() => call({ [key]: 1252, misspelt: 1 }))).not.toMatch(unknown(key));
  });

  it.each([
    ["lsat", () => link([], { dynamicRanges: { R: { first: 1, last: 2, lsat: 3 } } })],
    ["r", () => createFupla("a.fup").template(document, { addressStep: { r: 1 } })],
    ["r", () => OWNERS.AfterStep((step) => step.template({ draw: (from) => from }, { addressStep: { r: 1 } }))],
    ["evn", () => resolveDevice(opened.project, ARGUMENTS.device.name, { ...opened, evn: {} })],
  ])("within an option: %s", async (key, work) => {
    expect(await refusal(work)).toMatch(unknown(key));
  });

  it("with what was probably meant", async () => {
    expect(await refusal(() => link([], { lastTimers: 99 }))).toBe(
      "There is no option lastTimers. Did you mean lastTimer?",
    );
  });
});

describe("what is no misspelling goes through", () => {
  it("the further arguments of map, and null", () => {
    expect(["PCD3.M5540", "PCD3.M5540"].map(findCpu).map(({ type }) => type)).toEqual(["PCD3.M5540", "PCD3.M5540"]);
    expect(["a", "b"].map(decodeText).map(({ text }) => text)).toEqual(["a", "b"]);
    expect(readFupla("", "a.fup", null)).toEqual(readFupla("", "a.fup"));
  });

  it("an opened project in place of a catalogue", () => {
    expect(findCpu("PCD3.M5540", opened)?.type).toBe("PCD3.M5540");
    expect(checkProject(opened.project, opened)).toEqual([]);
    expect(renderRack(ARGUMENTS.device, { ...opened, title: "Cellar" })).toContain("Cellar");
  });

  it("an unknown encoding, which a reader reports as a diagnostic", () => {
    expect(decodeText("", "a.src", { encoding: "none" }).diagnostics).toMatchObject([
      { code: "core/unknown-encoding" },
    ]);
  });
});
