import type { HistoryEntry, VirtualPcd } from "@pcd-sdk/vm";
import type { Output } from "../../output.ts";
import { formatTable } from "../../table.ts";
import { counted } from "../project/report.ts";

function describeEntry({ message, location, count }: HistoryEntry): string {
  const place =
    location?.file === undefined ? `Program line ${location?.programLine}` : `${location.file}:${location.line}`;
  return `  ${location ? `${place}: ` : ""}${message}${count > 1 ? ` (${count} times)` : ""}`;
}

/** Prints how a run has ended. A PCD in Halt makes the command fail. */
export function reportRun(plc: VirtualPcd, references: readonly string[], output: Output, device?: string): void {
  const { status, haltReason, errorLed, timeMs, cycles, history } = plc;
  const values = Object.fromEntries(references.map((reference) => [reference, plc.read(reference)]));
  output.failed ||= status === "halt";
  const state = status === "halt" ? `Halted (${haltReason})` : `In ${status === "run" ? "Run" : "Stop"}`;
  const lines = [
    `${device === undefined ? "" : `${device}: `}${state} after ${timeMs / 1000} s and ${counted(cycles, "cycle")}${errorLed ? ", with the Error LED on" : ""}`,
    ...history.map(describeEntry),
    formatTable(Object.entries(values).map(([reference, value]) => [reference, String(Number(value))])),
  ];
  output.result({ device, status, haltReason, errorLed, timeMs, cycles, history, values }, lines.join("\n").trimEnd());
}
