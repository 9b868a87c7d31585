import { type DataSet, readDataFile, restoreData, saveData, saveDataImage, writeDataFile } from "@pcd-sdk/online";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { build, cob, commandsOf, failure, findings, openOtherPcd, openPcd } from "./support.ts";

// This CPU keeps its program in flash, so DB 5 cannot be written.
const PROGRAM = build(`DB 4000 [3] 1, 2, 3 | DB 5 [1] 9 | TEXT 4001 "a<128><255>" | ${cob("NOP")}`, {
  name: "Boiler",
  cpu: "PCD3.M5560",
});

function parse(text: string): DataSet {
  const result = readDataFile(text, "a.dt5");
  if (!result.ok) throw new Error(JSON.stringify(result.diagnostics));
  return result.data;
}
const valuesOf = ({ steps }: DataSet) => steps.flatMap((step) => (step.kind === "data" ? step.values : []));

describe("a data file", () => {
  it("gives back every word, in every unit and layout", () => {
    const separator = fc.constantFrom("tab", "space", "comma", "colon");
    const layout = fc.record({
      addressSeparator: separator,
      dataSeparator: separator,
      wordsPerLine: fc.integer({ min: 1, max: 9 }),
    });
    const unit = fc.constantFrom("decimal", "hex", "float", "ieee");
    fc.assert(
      fc.property(fc.array(fc.integer()), unit, layout, (values, unit, options) => {
        const text = writeDataFile({ steps: [{ kind: "data", type: "R", start: 7, values, unit }] }, options);
        expect(valuesOf(parse(text))).toEqual(values);
      }),
      { seed: 9, numRuns: 300 },
    );
  });

  it("may be written by hand", () => {
    expect(valuesOf(parse("; set\nr 5: 1, 0FFH, 0x10, 1.0, 1.0I, 4294967295 ; six"))).toEqual([
      1,
      255,
      16,
      0x80000041 | 0,
      0x3f800000,
      -1,
    ]);
  });

  it.each([
    ["$DT5 1 SPACE\nR0\t1 200\nEND", [1, 200]],
    ["$DT5 1 TAB\nR0 1 200\nEND", [1, 200]],
    ["R0 1.000F 0.500", [0x80000041 | 0, 0x80000040 | 0]],
  ])("sees no thousands separator in %j", (text, values) => {
    expect(valuesOf(parse(text))).toEqual(values);
  });

  it.each(["\t", ",", ";"])("may be saved again by a spreadsheet, with %j between the cells", (separator) => {
    const rows = ["$DT5 1 TAB|||", '"; Summer, hot"|||', "R0|1|2|3", "|||", '"R3"|"1.0F"||', "RUN|||", "END|||"];
    const data = parse(rows.join("\r\n").replaceAll("|", separator));
    expect(valuesOf(data)).toEqual([1, 2, 3, 0x80000041 | 0]);
    expect(data.steps.at(-1)?.kind).toBe("run");
  });

  it.each([
    ["R10 0 0 77\nR12 0FFH", ["online/value-overwritten 2:1"]],
    ["T5 1 1\n\nC5 2 2", ["online/value-overwritten 3:1"]],
    ["R10 0 0 255\nR12 0FFH", []],
    ["O0 1\nWAIT 500\nO0 0", []],
  ])("warns where a later line undoes a value: %j", (text, expected) => {
    const result = readDataFile(text, "a.dt5");
    expect([result.ok, findings(result)]).toEqual([true, expected]);
  });

  it.each([
    ["R0 1\nF3 0 2", "online/invalid-data 2:6"],
    ["R0 1,5 2", "online/invalid-data 1:7"],
    ["$DT5 1 TAB\nR0\t1,5\nEND", "online/invalid-data 2:5"],
    ["R0 21,5", "online/invalid-data 1:4"],
    ["R0,1,,3", "online/invalid-data 1:6"],
    ["R0 1;2", "online/invalid-data 1:5"],
    ['R0\t"1 200"', "online/invalid-data 1:4"],
    ["$DT5 1 TAB\nR0\t1 200\nEND", "online/invalid-data 2:4"],
    ["R0\t5\t-1 200\t6", "online/invalid-data 1:7"],
    ["R0 1\u00a0200", "online/invalid-data 1:4"],
    ["R0;5;1.200", "online/invalid-data 1:6"],
    ["R0 2.15E+09", "online/invalid-data 1:4"],
    ["R0;21,5", "online/invalid-data 1:6"],
    ["R0;1;;3", "online/invalid-data 1:6"],
    ["R0\t1\t\t3", "online/invalid-data 1:6"],
    ["R0\t\t2", "online/invalid-data 1:4"],
    ["R0", "online/invalid-data 1:3"],
    ["R16383 1 2", "online/invalid-data 1:1"],
    ["C5 -1", "online/invalid-data 1:4"],
    ["R0 4294967296", "online/invalid-data 1:4"],
    ["I0 1", "online/invalid-data 1:1"],
    ["  STPO", "online/invalid-data 1:3"],
    ["", "online/invalid-data 1:1"],
    ["$DT5 1 TAB\nR0\t12", "online/data-file-incomplete 2:1"],
    ["$DT5 2 MORE\nEND", "online/newer-format 1:1"],
  ])("refuses %j", (text, finding) => {
    expect(findings(readDataFile(text, "a.dt5"))).toEqual([finding]);
  });
});

describe("saving", () => {
  it("writes the ranges in their units", async () => {
    const { plc, client } = await openPcd(PROGRAM);
    plc.writeRange("R 0", [-1, 2, 3]);
    plc.write("R 12", 255);
    plc.write({ type: "R", address: 55, format: "ffp" }, 21.3);
    plc.write("F 1", true);
    const saved = await saveData(client, ["R0-2", "r12h", "R55F", "F0-2", "DB3999-4001"]);
    expect(
      writeDataFile(saved, { wordsPerLine: 2, addressSeparator: "colon", dataSeparator: "comma" }).split(/(?:\r\n)+/),
    ).toEqual([
      ...[
        "$DT5 1 COMMA",
        "R0:-1,2",
        "R2:3",
        "R12:000000FFH",
        "R55:21.3F",
        "F0:0,1,0",
        "DB4000.0:1,2",
        "DB4000.2:3",
        "END",
        "",
      ],
    ]);
  });

  it.each(["R9-1", "F0H", "R16384", "I0", "Pump", "DB77"])("refuses the range %s", async (range) => {
    const { client } = await openPcd(PROGRAM);
    expect(await failure(saveData(client, [range]))).toMatchObject({ code: "online/invalid-range" });
  });
});

describe("restoring", () => {
  it("shows the changes in a dry run, which sends no write and no command", async () => {
    const { plc, client } = await openPcd(PROGRAM);
    const before = plc.saveState();
    const report = await restoreData(client, parse("STOP\nR0 0 5\nDB4000.1 2 7"), { dryRun: true });
    expect(report).toMatchObject({ values: 4, commands: ["STOP"] });
    expect(report.changes).toEqual([
      { place: "R1", from: "0", to: "5" },
      { place: "DB4000.2", from: "3", to: "7" },
    ]);
    expect(plc.saveState()).toEqual(before);
  });

  it("shows each change in the unit of its own value", async () => {
    const { client } = await openPcd(PROGRAM);
    const { changes } = await restoreData(client, parse("R0 12 0FFH 21.5F -1.5I"), { dryRun: true });
    expect(changes.map(({ to }) => to)).toEqual(["12", "000000FFH", "21.5F", "-1.5I"]);
  });

  it("lists no change that a later line undoes", async () => {
    const { client } = await openPcd(PROGRAM);
    const { changes } = await restoreData(client, parse("R11 5 77 6\nR12 0H\nR13 7\nO0 1\nWAIT 1\nO0 0"));
    expect(changes.map(({ place, to }) => `${place} ${to}`)).toEqual(["R11 5", "R13 7", "O0 1"]);
  });

  it("runs a script in its order", async () => {
    const { plc, client } = await openPcd(PROGRAM);
    const report = await restoreData(
      client,
      parse("R0 1 2\nREAD R0-1\nCLEAR R\nR1 9\nWAIT 1\nRESTART WARM\nREAD R0-1\nSTOP"),
    );
    expect([valuesOf(report.read), plc.status]).toEqual([[1, 2, 0, 9], "stop"]);
  });

  it.each(["DB4000.2 1 1", "DB77 1", "DB5 1"])("writes nothing if the last line is %s", async (line) => {
    const { plc, client } = await openPcd(PROGRAM);
    const error = await failure(restoreData(client, parse(`STOP\nR0 1\n${line}`)));
    expect(error).toMatchObject({ code: "online/cannot-restore", details: { line: 3 } });
    expect([plc.status, plc.read("R 0")]).toEqual(["run", 0]);
  });

  const GUARDED = build(`DEFWPR F 10 | DEFWPH C 40 | ${cob("NOP")}`);

  it.each([
    ["R0 1\nF10 1 1", 2],
    ["R0 1\nCLEAR F", 2],
    ["R0 1\nSTOP\nC40 1", 3],
    ["STOP\nR0 1\nRESTART WARM\nF0 1", 4],
  ])("writes nothing if DEFWPR or DEFWPH guards a part of %j", async (text, line) => {
    const { plc, client } = await openPcd(GUARDED);
    const error = await failure(restoreData(client, parse(text)));
    expect(error).toMatchObject({ code: "online/cannot-restore", details: { line } });
    expect([plc.status, plc.read("R 0")]).toEqual(["run", 0]);
  });

  it("writes beside a guarded range, and into it in the other status", async () => {
    const { plc, client } = await openPcd(GUARDED);
    await restoreData(client, parse("F11 1\nC40 4\nSTOP\nF10 1\nC41 5"));
    expect(["F 10", "F 11", "C 40", "C 41"].map((place) => plc.read(place))).toEqual([true, true, 4, 5]);
  });

  it.each([
    [2, { code: "online/locked" }],
    [3, { code: "online/cannot-restore", details: { line: 2 } }],
  ])("writes nothing if the station would answer a command with NAK %i", async (code, expected) => {
    const { client, wire } = await openOtherPcd();
    const isReduced = () => /Media$|Firmware$/.test(wire.requests.at(-1)?.command ?? "");
    wire.pass = (answer) => (isReduced() ? answer() : { kind: "ack", code });
    expect(await failure(restoreData(client, parse("R0 1\nSTOP")))).toMatchObject(expected);
    expect(await client.read("R 0")).toBe(0);
  });

  it("writes to a device that ignores every command but those for media", async () => {
    const { client, wire } = await openOtherPcd({}, { timeoutMs: 300 });
    wire.pass = (answer) => (wire.requests.at(-1)?.command.endsWith("Media") ? answer() : undefined);
    await restoreData(client, parse("R0 7"));
    expect(await client.read("R 0")).toBe(7);
  });

  it("writes nothing to a real PCD if a DB needs the option experimental", async () => {
    const { client, wire } = await openOtherPcd({ readDataBlock: () => [0] });
    expect(await failure(restoreData(client, parse("R0 1\nDB4000 1")))).toMatchObject({
      code: "online/cannot-restore",
    });
    expect(commandsOf(wire.requests)).toEqual(["readMedia", "readDataBlock", "readFirmware"]);
  });

  it("tells where it broke off", async () => {
    const { client } = await openOtherPcd({ writeMedia: ({ type }) => type === "R" });
    const error = await failure(restoreData(client, parse("R0 1\nF0 1")));
    expect(error).toMatchObject({ code: "online/restore-incomplete", details: { line: 2 } });
  });
});

describe("an image", () => {
  it("carries all data to another PCD with the same program only", async () => {
    const [from, to, other] = [await openPcd(PROGRAM), await openPcd(PROGRAM), await openPcd(build(cob("INC R 0")))];
    for (const place of ["R 16383", "F 16383", "T 3", "C 1599", "O 5"]) from.plc.write(place, 1);
    from.plc.writeDataBlock(4000, 0, [-7]);
    to.plc.writeText(4001, "xyz");
    const image = parse(writeDataFile(await saveDataImage(from.client)));
    const { changes } = await restoreData(to.client, image);
    expect(changes.map(({ place }) => place).join(" ")).toBe(
      "R16383 F16383 C3 C1599 DB4000.0 TEXT4001.0 TEXT4001.1 TEXT4001.2",
    );
    expect([to.plc.read("T 3"), to.plc.readText(4001), to.plc.read("O 5")]).toEqual([1, "a€ÿ", false]);
    expect(await failure(restoreData(other.client, image))).toMatchObject({ code: "online/other-program" });
  });

  it("finds the sizes and the DBs of a real PCD by trial", async () => {
    const { client } = await openOtherPcd({
      readMedia: ({ address, count }) => address + count <= 100 && new Array(count).fill(1),
      readDataBlock: ({ db, element, count }) => db === 4500 && element + count <= 37 && new Array(count).fill(2),
    });
    const { steps } = await saveDataImage(client);
    expect(steps.map((step) => step.kind === "data" && `${step.type} ${step.values.length}`)).toEqual([
      "R 100",
      "F 100",
      "C 100",
      "DB 37",
    ]);
  });
});
