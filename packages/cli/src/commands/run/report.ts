import type { HistoryEntry, VirtualPcd } from "@pcd-sdk/vm";
import { formatCodePlace } from "../../code-place.ts";
import type { Output } from "../../output.ts";
import { formatTable } from "../../table.ts";
import { counted } from "../project/report.ts";

function describeEntry({ message, location, count }: HistoryEntry): string {
  const place = location && formatCodePlace(location).replace(/^program line/, "Program line");
  return `  ${place ? `${place}: ` : ""}${message}${count > 1 ? ` (${count} times)` : ""}`;
}

/** A PCD at the end of a run, and the values to print of it. */
interface Ended {
  readonly plc: VirtualPcd;
  readonly shown: readonly string[];
  /** In a network. */
  readonly name?: string;
}

/** Prints how a run has ended. A PCD in Halt makes the command fail. */
export function reportRun(ended: Ended, output: Output): void {
  const { data, text } = describeEnd(ended);
  output.failed ||= ended.plc.status === "halt";
  output.result(data, text);
}

/** The same for the devices of a network, as one result. */
export function reportNetworkRun(devices: readonly Ended[], output: Output): void {
  const ends = devices.map(describeEnd);
  output.failed ||= devices.some(({ plc }) => plc.status === "halt");
  output.result({ devices: ends.map(({ data }) => data) }, ends.map(({ text }) => text).join("\n"));
}

function describeEnd({ plc, shown, name: device }: Ended): { data: object; text: string } {
  const { status, haltReason, errorLed, timeMs, cycles, history } = plc;
  const values = Object.fromEntries(shown.map((reference) => [reference, plc.read(reference)]));
  const state = status === "halt" ? `Halted (${haltReason})` : `In ${status === "run" ? "Run" : "Stop"}`;
  const lines = [
    `${device === undefined ? "" : `${device}: `}${state} after ${timeMs / 1000} s and ${counted(cycles, "cycle")}${errorLed ? ", with the Error LED on" : ""}`,
    ...history.map(describeEntry),
    formatTable(Object.entries(values).map(([reference, value]) => [reference, String(Number(value))])),
  ];
  const data = { device, status, haltReason, errorLed, timeMs, cycles, history, values };
  return { data, text: lines.join("\n").trimEnd() };
}
