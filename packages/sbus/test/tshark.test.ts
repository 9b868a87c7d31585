import { buildSources } from "@pcd-sdk/build";
import { connect, createClock } from "@pcd-sdk/sbus";
import { serve, VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, test } from "vitest";
import { closing, servePlant } from "./support/plant.ts";
import { dissect, tshark } from "./support/tshark.ts";

const read = (type, address, count) => ({ command: "readMedia", type, address, count });
const write = (type, address, values) => ({ command: "writeMedia", type, address, values });
const BITS = [1, 0, 1, 1, 0, 0, 0, 1, 0, 1];
const ACK = { nakcode: "0x0000" };

// Each row: a request, what Wireshark must read in it, and what in its answer. It shows bits from the highest down.
const MEDIA = [
  ...[
    ["R", "0x0e", "0x06"],
    ["C", "0x0a", "0x00"],
    ["T", "0x0f", "0x07"],
  ].flatMap(([type, writeCode, readCode]) => [
    [write(type, 300, [7, 70_000]), { cmd: writeCode, addr_RTC: "300", data_rtc: "7,70000" }, ACK],
    [read(type, 300, 2), { cmd: readCode, addr_RTC: "300", rcount: "2" }, { data_rtc: "7,70000" }],
  ]),
  ...[
    ["F", "0x0b", "0x02"],
    ["O", "0x0d", "0x05"],
  ].flatMap(([type, writeCode, readCode]) => [
    [write(type, 8, BITS), { cmd: writeCode, addr_IOF: "8", fio_count: "10", data_iof: "10001101,10" }, ACK],
    [read(type, 8, 10), { cmd: readCode, addr_IOF: "8", rcount: "10" }, { data_iof: "10001101,10" }],
  ]),
  [read("I", 100, 3), { cmd: "0x03", addr_IOF: "100", rcount: "3" }, { data_iof: "0" }],
  [{ command: "readStatus", cpu: "own" }, { cmd: "0x1b" }, { CPU_status: "0x52" }],
  [{ command: "readStationNumber" }, { cmd: "0x1d" }, { address: "10" }],
  [{ command: "stop", cpu: "all" }, { cmd: "0x44" }, ACK],
  [{ command: "run", cpu: "own" }, { cmd: "0x2f" }, ACK],
];

const OTHERS = [
  [{ command: "readDisplay" }, { cmd: "0x01" }, { data_display_register: "4711" }],
  [
    { command: "writeClock", clock: createClock("2024-02-14T09:35:10") },
    { cmd: "0x0c", "rtc.date": "0x240214", "rtc.time": "0x093510" },
    ACK,
  ],
  [
    { command: "readClock" },
    { cmd: "0x04" },
    { "rtc.week_day": "0x0703", "rtc.date": "0x240214", "rtc.time": "0x093510" },
  ],
  ...[0, 1, 2, 3, 4, 5, 6].map((cpu) => [
    { command: "readStatus", cpu },
    { cmd: `0x${(0x14 + cpu).toString(16)}` },
    { CPU_status: cpu ? "0x44" : "0x52" },
  ]),
  [{ command: "readFirmware" }, { cmd: "0x20" }, { pcd_type: "MEDIA", fw_version: "100" }],
  [
    { command: "readUserMemory", line: 70_000, count: 2 },
    { cmd: "0x1e", addr_prog: "70000", rcount: "2" },
    { data_rtc: "70000,70001" },
  ],
  [{ command: "readProgramLines", line: 5, count: 1 }, { cmd: "0x1f", addr_prog: "5", rcount: "1" }, { data_rtc: "5" }],
  [
    { command: "writeUserMemory", line: 5, values: [8, 9] },
    { cmd: "0x23", addr_68k: "0x000005", data_rtc: "8,9" },
    ACK,
  ],
  [
    { command: "readStatusFlags" },
    { cmd: "0x46" },
    { "flags.accu": "1", "flags.error": "0", "flags.nflag": "1", "flags.zflag": "0" },
  ],
  [
    { command: "readBytes", address: 0x100020, count: 2 },
    { cmd: "0x47", addr_68k: "0x100020", rcount: "2" },
    { data_byte: "7,7" },
  ],
  [{ command: "readIndexRegister" }, { cmd: "0x49" }, { data_byte_hex: "0x02,0x01" }],
  [{ command: "readInstructionPointer" }, { cmd: "0x4a" }, { addr_prog: "70000" }],
  [{ command: "findHistory" }, { cmd: "0x4b" }, { addr_68k: "0xf00000", nbr_elements: "6" }],
  [
    { command: "readDataBlock", db: 4000, element: 3, count: 2 },
    { cmd: "0x96", addr_db: "4000", db_base_element: "3" },
    { data_rtc: "1003,1004" },
  ],
  [{ command: "readDataBlock", db: 1, element: 0, count: 1 }, { cmd: "0x96" }, { nakcode: "0x0001" }],
  [{ command: "readCurrentBlock" }, { cmd: "0x9d" }, { block_type: "0x01", block_nr: "16" }],
  [{ command: "readEeprom", address: 4, count: 1 }, { cmd: "0xa1", addr_EEPROM: "4", rcount: "1" }, { data_rtc: "4" }],
  [{ command: "readSystemInfo", number: 0 }, { cmd: "0xab", sysinfo: "0x00,0x00" }, { "sysinfo0.mem": "0" }],
  [
    { command: "multiMedia", parts: [read("R", 300, 2), read("F", 8, 8), write("R", 1, [9])] },
    { cmd: "0x13,0x06,0x02,0x0e", addr_RTC: "300,1", addr_IOF: "8", data_rtc: "9" },
    { data_rtc: "7,70000", data_iof: "10001101", ...ACK },
  ],
];

async function confirm(url, rows) {
  const trace = [];
  const client = closing(
    await connect(url, { timeoutMs: 30_000, experimental: true, onTrace: (event) => trace.push(event) }),
  );
  for (const [request] of rows) await client.send(request).catch((error) => expect(error.code).toBe("sbus/refused"));
  const expected = rows
    .flatMap(([, request, answer]) => [{ destination: "10", ...request }, answer])
    .map((frame) => ({ ...frame, "crc.status": "1" }));
  expect(dissect(trace, [...new Set(expected.flatMap(Object.keys))])).toMatchObject(expected);
}

describe.skipIf(tshark.missing)("Wireshark", () => {
  test("reads every command that it decodes in depth as we mean it", async () => {
    await confirm((await servePlant()).server.url, [...MEDIA, ...OTHERS]);
  });

  test("reads a conversation with the virtual PCD", async () => {
    const { program } = buildSources({ "main.src": "COB 0\n0\nECOB\n" });
    const server = closing(await serve(new VirtualPcd(program), "udp://127.0.0.1:0?station=10"));
    await confirm(server.url, MEDIA);
  });
});
