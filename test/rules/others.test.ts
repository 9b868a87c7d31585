import { encodeString } from "@pcd-sdk/core";
import { readProgramInfo } from "@pcd-sdk/isa";
import { connect, createClock } from "@pcd-sdk/sbus";
import { readSymbolFile } from "@pcd-sdk/symbols";
import { attachModbusSlave, serve, VirtualPcd } from "@pcd-sdk/vm";
import { expect, it, onTestFinished } from "vitest";
import { build, cob, errorsOf } from "./support.ts";

it.each([
  ["2021-01-03T23:59:00", 53, 7],
  ["2024-12-30T00:00:00", 1, 1],
])("S-Bus and RTIME put %s in ISO week %d, on day %d", (startTime, week, weekday) => {
  expect(createClock(startTime)).toMatchObject({ week, weekday });
  const plc = new VirtualPcd(build(cob("RTIME R 0")), { startTime });
  plc.scan();
  expect(Math.floor(plc.read("R 1") / 1_000_000)).toBe(10 * week + weekday);
});

it("a program file and the client read the program information in its own code page", async () => {
  const bytes = encodeString("[Program]\nANSICodePage=1251\nProjectName=Цех\n\0\0\0\0", 1251);
  const program = { ...build(cob("NOP")), extendedDataBlocks: [{ number: 6, bytes }] };
  expect(readProgramInfo(program).ProjectName).toBe("Цех");
  const server = await serve(new VirtualPcd(program), "udp://127.0.0.1:0?station=10");
  const client = await connect(server.url, { timeoutMs: 10_000 });
  onTestFinished(() => client.close().then(() => server.close()));
  expect((await client.readProgramInfo())?.ProjectName).toBe("Цех");
});

it("IL and a symbol file look a name up from the innermost group outward", () => {
  const inner = "$GROUP Pump / Near EQU Base+1 / Far EQU .Base+1 / $ENDGROUP";
  const text = `Base EQU R 10 / $GROUP Hall / Base EQU R 20 / ${inner} / $ENDGROUP`;
  const lists = [build(`${text} / ${cob("NOP")}`), readSymbolFile(text.replaceAll(" / ", "\n"), "a.sy5")];
  for (const { symbols } of lists) {
    const addresses = Object.fromEntries(symbols.map(({ name, address }) => [name, address]));
    expect(addresses).toMatchObject({ "Hall.Pump.Near": 21, "Hall.Pump.Far": 11 });
  }
});

it("an operand and a symbol have the same last PB", () => {
  expect(errorsOf(`Last EQU PB 999 / PB 999 / EPB / ${cob("NOP")}`)).toEqual([]);
  expect(errorsOf(`PB 1000 / EPB / ${cob("NOP")}`)).toEqual(["isa/operand-range 1"]);
  expect(errorsOf(`Last EQU PB 1000 / ${cob("NOP")}`)).toEqual(["link/beyond-cpu 1"]);
});

it.each([
  ["192.168.1.20", true],
  ["192.168.1.256", false],
  ["192.168.1", false],
])("name look-up and a Modbus slave agree on whether %s is an IP address", (ipAddress, isValid) => {
  const plc = new VirtualPcd(build(cob("NOP")));
  for (const use of [() => plc.ipServices.setHost("mail", ipAddress), () => attachModbusSlave(plc, { ipAddress })]) {
    if (isValid) expect(use).not.toThrow();
    else expect(use).toThrow(/must be an IPv4 address/);
  }
});
