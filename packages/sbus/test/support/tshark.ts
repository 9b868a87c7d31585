import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { systemProgram } from "../../../../test/support/system-program.ts";
import { temporaryFolder } from "../../../../test/support/temporary-folder.ts";

export const tshark = systemProgram("tshark");
const text2pcap = systemProgram("text2pcap");

/** Turns a client's trace into a capture file. */
export function writeCapture(trace, flags = ["-4", "127.0.0.1,127.0.0.2"]) {
  const lines = trace.map(
    ({ direction, bytes }) =>
      `${direction === "sent" ? "I" : "O"} 000000 ${Buffer.from(bytes).toString("hex").replace(/../g, "$& ")}\n`,
  );
  const folder = temporaryFolder({ "trace.txt": lines.join("") });
  execFileSync(text2pcap.path, ["-q", "-D", ...flags, "-u", "40000,5050", "trace.txt", "trace.pcap"], {
    cwd: folder,
    stdio: "ignore",
  });
  return join(folder, "trace.pcap");
}

/** What Wireshark reads in each frame of a trace: the `sbus.*` fields that it has, as text. */
export function dissect(trace, fields) {
  const columns = fields.flatMap((field) => ["-e", `sbus.${field}`]);
  const output = execFileSync(tshark.path, ["-n", "-r", writeCapture(trace), "-T", "fields", ...columns], {
    encoding: "utf8",
    stdio: "pipe",
  });
  const rows = output.split("\n").slice(0, -1);
  return rows.map((row) => Object.fromEntries(row.split("\t").flatMap((cell, i) => (cell ? [[fields[i], cell]] : []))));
}
