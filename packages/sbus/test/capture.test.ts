import { readFileSync } from "node:fs";
import { formatExchange, readCapture } from "@pcd-sdk/sbus";
import { describe, expect, test } from "vitest";
import { servePlant } from "./support/plant.ts";
import { tshark, writeCapture } from "./support/tshark.ts";

const lines = (content) => readCapture(content, "trace").exchanges.map(formatExchange);
const STATUS = "0000000d01000006000a1b850d";
const RUN = "0000000c000000060152a94d";

test.each([
  `${STATUS}\n${RUN}`,
  `\ufeff# status\r\n\r\nI 000000 ${STATUS.replace(/../g, "$& ")}\r\nO 000000 ${RUN.replace(/../g, "$& ").toUpperCase()}\r\n`,
  `> ${STATUS.replace(/../g, "0x$&, ")}\n< ${RUN.replace(/..(?!$)/g, "$&:")}`,
  Buffer.from(`\ufeff${STATUS}\r\n${RUN}`, "utf16le"),
])("Ether-S-Bus in hex, form %#", (content) => {
  expect(lines(content)).toEqual(["station 10: read status -> run"]);
});

test("serial bytes may be broken into lines anywhere", () => {
  const stream =
    "b5000a06000076f4c500 b5000a06000076f4c500 b510 1107 b5000a0e0500c5\n0000c50000c5016642 b502\n000133d5";
  expect(lines(stream)).toEqual([
    "station 10: read R 118 -> no answer (sent 2 times)",
    "station 10: write R 181 = 11862213 -> NAK 1",
  ]);
});

test("what is left out is named, and what is not hex is an error", () => {
  expect(readCapture(`${STATUS}\n${RUN}\n${RUN}\n${STATUS.slice(0, -2)}00`, "a.hex").diagnostics).toMatchObject([
    { code: "sbus/skipped-packets", line: 3, message: "1 left out as answers to no open request: line 3" },
    { code: "sbus/skipped-packets", line: 4, message: "1 left out as not intact S-Bus: line 4" },
  ]);
  expect(readCapture(`${STATUS}\n00 0g`, "a.hex").diagnostics).toMatchObject([
    { code: "sbus/bad-capture", line: 2, column: 4 },
  ]);
});

describe.skipIf(tshark.missing)("files of Wireshark's tools", () => {
  test.each([
    ["-F pcap -4 127.0.0.1,127.0.0.2", /^127\.0\.0\.\d:5050$/],
    ["-F nsecpcap -l 101 -4 127.0.0.1,127.0.0.2", /^127\.0\.0\.\d:5050$/],
    ["-F pcapng -6 ::1,::1", /^\[::1\]:5050$/],
  ])("%s", async (flags, server) => {
    const trace = [];
    const { client } = await servePlant({ onTrace: (event) => trace.push(event) });
    await client.writeRange("R 1", [5, -6]);
    await client.readRange("R 0", 3);
    const file = readFileSync(writeCapture(trace, flags.split(" ")));
    expect(lines(file)).toEqual(["station 10: write R 1..2 = 5 -6 -> ACK", "station 10: read R 0..2 -> 0 5 -6"]);
    const cut = readCapture(file.subarray(0, -9), "cut.pcap");
    expect(cut).toMatchObject({
      exchanges: [{ server: expect.stringMatching(server) }, { position: 3 }],
      diagnostics: [{ code: "sbus/bad-capture", line: 1 }],
    });
    expect(Math.abs(cut.exchanges[0].time - Date.now())).toBeLessThan(86_400_000);
  });
});
