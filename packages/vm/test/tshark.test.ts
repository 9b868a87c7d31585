import { execFileSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { join } from "node:path";
import { connect } from "@pcd-sdk/sbus";
import { serve } from "@pcd-sdk/vm";
import { describe, expect, it, onTestFinished } from "vitest";
import { systemProgram } from "../../../test/support/system-program.ts";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { cob, start } from "./support.ts";

const tshark = systemProgram("tshark");
const text2pcap = systemProgram("text2pcap");

const FIELDS = {
  crc: "sbus.crc.status",
  malformed: "_ws.malformed",
  station: "sbus.destination",
  command: "sbus.cmd",
  words: "sbus.addr_RTC",
  bits: "sbus.addr_IOF",
  values: "sbus.data_rtc",
  bitValues: "sbus.data_iof",
  status: "sbus.CPU_status",
  type: "sbus.pcd_type",
  number: "sbus.address",
  ack: "sbus.nakcode",
};

/** Passes datagrams between a client and the server, and notes each as a line for text2pcap. */
async function openRelay(serverPort: number) {
  const socket = createSocket("udp4");
  const lines: string[] = [];
  let clientPort = 0;
  socket.on("message", (datagram, { port }) => {
    if (port !== serverPort) clientPort = port;
    lines.push(`${port === serverPort ? "O" : "I"} 000000 ${datagram.toString("hex").replace(/../g, "$& ")}\n`);
    socket.send(datagram, port === serverPort ? clientPort : serverPort, "127.0.0.1");
  });
  await once(socket.bind(0, "127.0.0.1"), "listening");
  onTestFinished(() => void socket.close());
  return { port: socket.address().port, lines };
}

function dissect(lines: string[]) {
  const folder = temporaryFolder({ "frames.txt": lines.join("") });
  const [text, capture] = [join(folder, "frames.txt"), join(folder, "frames.pcap")];
  const run = (path: string, args: string[]) => execFileSync(path, args, { encoding: "utf8", stdio: "pipe" });
  run(text2pcap.path, ["-q", "-D", "-4", "127.0.0.1,127.0.0.2", "-u", "40000,5050", text, capture]);
  const table = run(tshark.path, [
    "-n",
    "-r",
    capture,
    "-T",
    "fields",
    ...Object.values(FIELDS).flatMap((field) => ["-e", field]),
  ]);
  return table
    .split("\n")
    .filter(Boolean)
    .map((row) =>
      Object.fromEntries(row.split("\t").flatMap((value, at) => (value ? [[Object.keys(FIELDS)[at], value]] : []))),
    );
}

describe.skipIf(tshark.missing || text2pcap.missing)("Wireshark", () => {
  it("reads a conversation of the client with the virtual PCD as it was meant", async () => {
    const plc = start(cob("ADD R 100, R 101, R 102 | STH F 8 | OUT O 33"));
    const server = await serve(plc, "udp://127.0.0.1:0?station=10", { speed: 0 });
    onTestFinished(() => server.close());
    const relay = await openRelay(Number(new URL(server.url).port));
    const client = await connect(`udp://127.0.0.1:${relay.port}?station=10`, { timeoutMs: 60_000, retries: 0 });
    onTestFinished(() => client.close());

    await client.writeRange("R 100", [12345, 55]);
    await client.writeRange("F 8", [true, false, true]);
    await client.write("O 35", true);
    await client.write("T 5", 600);
    await client.write("C 40", 8);
    plc.write("I 2", true);
    plc.scan();
    for (const first of ["R 101", "F 7", "O 32", "I 0", "T 4", "C 39"]) await client.readRange(first, 4);
    await client.readFirmware();
    await client.send({ command: "readStationNumber" });
    await client.stop();
    await client.readStatus();
    await client.run();
    await client.readStatus();

    const ask = (command: string, fields = {}) => ({ station: "10", command, ...fields });
    const done = { ack: "0x0000" };
    const frames = [
      [ask("0x0e", { words: "100", values: "12345,55" }), done],
      [ask("0x0b", { bits: "8", bitValues: "101" }), done],
      [ask("0x0d", { bits: "35", bitValues: "1" }), done],
      [ask("0x0f", { words: "5", values: "600" }), done],
      [ask("0x0a", { words: "40", values: "8" }), done],
      [ask("0x06", { words: "101" }), { values: "55,12400,0,0" }],
      [ask("0x02", { bits: "7" }), { bitValues: "1010" }],
      [ask("0x05", { bits: "32" }), { bitValues: "1010" }],
      [ask("0x03", { bits: "0" }), { bitValues: "100" }],
      [ask("0x07", { words: "4" }), { values: "0,600,0,0" }],
      [ask("0x00", { words: "39" }), { values: "0,8,0,0" }],
      [ask("0x20"), { type: "VIRTL" }],
      [ask("0x1d"), { number: "10" }],
      [ask("0x44"), done],
      [ask("0x1b"), { status: "0x53" }],
      [ask("0x30"), done],
      [ask("0x1b"), { status: "0x52" }],
    ];
    expect(dissect(relay.lines)).toEqual(frames.flat().map((frame) => ({ crc: "1", ...frame })));
  });
});
