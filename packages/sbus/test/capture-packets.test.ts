import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { FRAMINGS, formatExchange, readCapture } from "@pcd-sdk/sbus";
import { describe, expect, test } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { pcapFile, udpPacket } from "./support/packets.ts";
import { bytes, hex } from "./support/plant.ts";
import { tshark } from "./support/tshark.ts";

const STATUS = "0000000d01000006000a1b850d";
const RUN = "0000000c000000060152a94d";
const [PC, PCD] = ["127.0.0.1:40000", "127.0.0.2:5050"];
const EXCHANGE = [udpPacket(PC, PCD, STATUS), udpPacket(PCD, PC, RUN)];
const MACS = "020000000001 020000000002";
const COOKED = "0000 0001 0006 0200000000010000";
const COOKED_2 = "0000 00000002 0001 00 06 0200000000010000";

const LINKS = [
  ["Ethernet", 1, `${MACS} 0800`],
  ["a VLAN", 1, `${MACS} 8100 0005 0800`],
  ["two VLAN tags", 1, `${MACS} 88a8 0005 8100 0006 0800`],
  ["the VLAN tag 9100h", 1, `${MACS} 9100 0005 8100 0006 0800`],
  ["Linux cooked", 113, `${COOKED} 0800`],
  ["a VLAN in Linux cooked", 113, `${COOKED} 8100 0005 0800`],
  ["Linux cooked 2", 276, `0800 ${COOKED_2}`],
  ["a VLAN in Linux cooked 2", 276, `8100 ${COOKED_2} 0005 0800`],
  ["loopback", 0, "00000002"],
  ...[12, 14, 101, 228].map((type) => [`raw IP as ${type}`, type, ""]),
];

const behind = (header, packets = EXCHANGE) => packets.map((packet) => header + packet);

function read(file) {
  const { exchanges, otherPackets, diagnostics } = readCapture(file, "a.pcap");
  const findings = diagnostics.map(({ code, line, message }) => `${code} ${line}: ${message}`);
  return { lines: exchanges.map(formatExchange), otherPackets, findings };
}

const CLEAN = { lines: ["station 10: read status -> run"], otherPackets: 0, findings: [] };

test.each(LINKS)("%s is read", (_, type, header) => {
  expect(read(pcapFile(type, behind(header)))).toEqual(CLEAN);
});

describe.skipIf(tshark.missing)("Wireshark", () => {
  const run = (file, ...args) => {
    const cwd = temporaryFolder({ "in.pcap": file });
    return { cwd, output: execFileSync(tshark.path, ["-n", "-r", "in.pcap", ...args], { cwd, stdio: "pipe" }) };
  };

  test("finds the same two telegrams on each of these links", () => {
    for (const [name, type, header] of LINKS) {
      const { output } = run(pcapFile(type, behind(header)), "-T", "fields", "-e", "sbus.crc.status");
      expect(`${name}: ${output}`).toBe(`${name}: 1\n1\n`);
    }
  });

  test("writes the modified pcap format, which is read", () => {
    const { cwd } = run(pcapFile(1, behind(`${MACS} 0800`)), "-F", "modpcap", "-w", "out.pcap");
    expect(read(readFileSync(join(cwd, "out.pcap")))).toEqual(CLEAN);
  });
});

test("IPv6 may have extension headers", () => {
  const loopback = "00".repeat(15).concat("01");
  const inIpv6 = (packet) => `60000000 0000 00 40 ${loopback} ${loopback} 1100 010400000000 ${packet.slice(40)}`;
  expect(read(pcapFile(229, EXCHANGE.map(inIpv6)))).toEqual(CLEAN);
});

test("other protocols are counted, and are no cause for a warning", () => {
  const arp = `${MACS} 0806 0001 0800 06 04 0001 020000000001 7f000001 000000000000 7f000002`;
  const lookalike = `${MACS} 88b5 ${EXCHANGE[0]}`;
  const tcp = EXCHANGE[0].replace("4011", "4006");
  const dns = udpPacket(PC, "127.0.0.3:53", "123401000001000000000000");
  const frames = [arp, lookalike, "0102", ...behind(`${MACS} 0800`, [tcp, EXCHANGE[0], dns, EXCHANGE[1]])];
  expect(read(pcapFile(1, frames))).toEqual({ ...CLEAN, otherPackets: 5 });
});

test("S-Bus that cannot be read is told with its cause, on any port", () => {
  const other = "127.0.0.2:6000";
  const packets = [
    udpPacket(PC, PCD, "ff"),
    udpPacket(PC, other, STATUS.replace(/0d$/, "00")),
    udpPacket(PC, other, STATUS),
    udpPacket(other, PC, "ff"),
  ];
  expect(read(pcapFile(101, packets)).findings).toEqual([
    "sbus/skipped-packets 1: 3 left out as not intact S-Bus: packet 1, 2, 4",
  ]);
  expect(read(pcapFile(101, EXCHANGE, 38)).findings).toEqual([expect.stringMatching(/2 left out .* snapshot length/)]);
  expect(read(pcapFile(105, EXCHANGE)).findings).toEqual([expect.stringMatching(/2 left out .* link type 105/)]);
});

describe("a packed file", () => {
  const packed = gzipSync(pcapFile(101, EXCHANGE));

  test("is read if it is gzip", () => {
    expect([read(packed), read(gzipSync(`${STATUS}\n${RUN}`))]).toEqual([CLEAN, CLEAN]);
  });

  test("gives what it has if its end is missing", () => {
    expect(read(packed.subarray(0, -4))).toEqual({
      ...CLEAN,
      findings: ["sbus/bad-capture 1: The gzip file is cut short"],
    });
  });

  test.each([
    [Buffer.concat([packed.subarray(0, -8), Buffer.alloc(8)]), "gzip file is damaged"],
    [bytes("28b52ffd 0000"), "packed with zstd"],
  ])("is refused otherwise, case %#", (file, cause) => {
    expect(read(file).findings).toEqual([expect.stringMatching(`^sbus/bad-capture 1: .*${cause}`)]);
  });
});

describe("answers to a broadcast", () => {
  const question = { station: 255, body: bytes("1d"), sequence: 1 };
  const ask = hex(FRAMINGS.ether.encodeRequest(question));
  const tell = (station) => hex(FRAMINGS.ether.encodeReply({ kind: "data", data: Uint8Array.of(station) }, question));
  const from = (host) => udpPacket(`127.0.0.${host}:5050`, PC, tell(10 * host));

  test.each(["255.255.255.255", "127.255.255.255", "127.0.0.255", "127.0.0.7"])(
    "to %s each give an exchange",
    (host) => {
      const broadcast = `${host}:5050`;
      const packets = [udpPacket(PC, broadcast, ask), from(2), ...EXCHANGE, from(3), from(3)];
      expect(readCapture(pcapFile(101, packets), "a.pcap")).toMatchObject({
        exchanges: [
          { position: 1, broadcast, server: "127.0.0.2:5050", result: 20 },
          { position: 1, broadcast, server: "127.0.0.3:5050", result: 30 },
          { position: 3, result: "run" },
        ],
        diagnostics: [{ code: "sbus/skipped-packets", message: "1 left out as answers to no open request: packet 6" }],
      });
    },
  );

  test("do not include a stray answer with the sequence of a request to another host", () => {
    const { lines, findings } = read(pcapFile(101, [udpPacket(PC, "127.0.0.4:5050", STATUS), EXCHANGE[1]]));
    expect([lines, findings]).toEqual([["station 10: read status -> no answer"], [expect.stringContaining("no open")]]);
  });

  test("are found in hex too, and where none is due", () => {
    expect(read([ask, tell(7), tell(8)].join("\n")).lines.map((line) => line.at(-1))).toEqual(["7", "8"]);
    const write = { ...question, body: bytes("0e 05 0001 00000009") };
    const frames = [FRAMINGS.ether.encodeRequest(write), FRAMINGS.ether.encodeReply({ kind: "ack", code: 0 }, write)];
    expect(read(frames.map(hex).join("\n"))).toEqual({ ...CLEAN, lines: ["station 255: write R 1 = 9 -> ACK"] });
  });
});
