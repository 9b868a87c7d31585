import { formatWatchCsv, openWatch, readWatchFile, type WatchRow, type WatchTable } from "@pcd-sdk/online";
import { describe, expect, it, vi } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { build, cob, failure, findings, openPcd } from "./support.ts";

const PROGRAM = build(`Temp EQU R FLOAT 5 := 21.3 | Table EQU R 6 [2] := -2, 16706 | Pump EQU F 1 | ${cob("NOP")}`);
const nextPoll = (watch: WatchTable) => new Promise<readonly WatchRow[]>((resolve) => watch.onPoll(resolve));
const WINDOW = `[Window]
Symbol Count=3
[Line 1]
Name=Pump
Address=F 9
Symbol Comment=Lüfter
Display Units=3
[Line 2]
Name=
Address=
[Line 3]
Name=Gone
Address=R 6
Display Units=0
`;

describe("a watch", () => {
  it("shows symbols, arrays and ranges in their formats", async () => {
    const { client } = await openPcd(PROGRAM);
    const items = ["Temp", "Table", "R6:hex", "R6:unsigned", "R7:binary", "R7:ascii", "R5:float", "F0-1"];
    const rows = await nextPoll(openWatch(client, items));
    expect(rows.map(({ name, text }) => `${name}=${text}`)).toEqual([
      ...["Temp=21.3", "Table[0]=-2", "Table[1]=16706", "R 6=0FFFFFFFEH", "R 6=4294967294"],
      ...["R 7=00000000 00000000 01000001 01000010", "R 7='<0><0>AB'", "R 5=21.3", "F 0=0", "F 1=0"],
    ]);
    expect(thrown(() => openWatch(client, ["Tmep"]))).toMatchObject({ code: "core/unknown-symbol" });
  });

  it("follows the symbols of its client, also when it writes", async () => {
    const { plc, client } = await openPcd(PROGRAM);
    const watch = openWatch(client, ["Temp", "Pump"]);
    client.rebind({ symbols: [{ name: "Temp", type: "R", address: 9 }] });
    await watch.set("Temp", "7");
    expect([plc.read("R 9"), watch.rows.map(({ address }) => address)]).toEqual([7, ["R 9", undefined]]);
    await expect(watch.set("Pump", "on")).rejects.toMatchObject({ code: "core/unknown-symbol" });
  });

  it("reads a new value in the format of its row", async () => {
    const { plc, client } = await openPcd(PROGRAM);
    const watch = openWatch(client, ["R0:hex", "R1:binary", "R2:ascii", "R3:ieee", "Temp", "Pump"]);
    for (const [row, text] of [
      [0, "10"],
      ["r1", "10"],
      [2, "'AB'"],
      [3, "1"],
      ["temp", "2.5"],
      ["Pump", "on"],
    ] as const)
      await watch.set(row, text);
    expect([...plc.readRange("R 0", 4), plc.read("Temp"), plc.read("Pump")]).toEqual([
      16,
      2,
      0x4142,
      0x3f800000,
      2.5,
      true,
    ]);
    for (const text of ["2,5", "", "0FFH"])
      expect((await failure(watch.set("Temp", text))).code).toBe("core/invalid-value");
  });

  it("shows and logs no value while the station is silent, and recovers", async () => {
    const { client, wire } = await openPcd(PROGRAM, { timeoutMs: 200, retries: 0, backOffMs: 10 });
    const watch = openWatch(client, ["Temp"], { intervalMs: 10, staleMs: 50 });
    const until = (text: RegExp) =>
      vi.waitFor(() => expect(watch.rows[0]?.text).toMatch(text), { timeout: 30_000, interval: 2 });
    await until(/21.3/);
    wire.pass = () => undefined;
    await until(/\(bad\)/);
    expect(watch.rows[0]?.value).toBeUndefined();
    expect(watch.rows.map(formatWatchCsv).join("")).toMatch(/Z,Temp,R 5,,bad\r\n$/);
    wire.pass = (answer) => answer();
    await until(/21.3/);
    watch.close();
    expect(watch.rows[0]).toMatchObject({ quality: "stale", text: "(stale)", value: undefined });
  });

  it("keeps a name from being a formula in the log", () => {
    const row = {
      index: 0,
      name: "=A1,2",
      display: "auto",
      writable: true,
      quality: "good",
      text: "-5",
      time: 0,
    } as const;
    expect(formatWatchCsv(row)).toBe(`1970-01-01T00:00:00.000Z,"'=A1,2",,-5,good\r\n`);
  });
});

describe("a watch file", () => {
  it("goes by name, and by the saved address only on request", async () => {
    const { client } = await openPcd(PROGRAM);
    const { entries, diagnostics } = readWatchFile(Buffer.from(WINDOW, "latin1"), "a.5ww");
    expect(diagnostics).toEqual([]);
    expect(await nextPoll(openWatch(client, entries))).toMatchObject([
      { name: "Pump", address: "F 1", comment: "Lüfter", text: "0" },
      { name: "Gone", quality: "bad", writable: false },
    ]);
    const byAddress = await nextPoll(openWatch(client, entries, { byAddress: true }));
    expect(byAddress).toMatchObject([{ address: "F 9" }, { name: "Gone", text: "-2" }]);
  });

  it.each([
    ["R0 1", "online/invalid-watch-file 1:1"],
    ["[Window]\nwhat", "online/invalid-watch-file 2:1"],
    [WINDOW.replace("Count=3", "Count=4"), "online/watch-file-incomplete 1:1"],
    [WINDOW.replace("Units=0", "Units=8"), "online/unknown-display 11:1"],
  ])("reports what is wrong (%#)", (text, finding) => {
    expect(findings(readWatchFile(text, "a.5ww"))).toEqual([finding]);
  });
});
