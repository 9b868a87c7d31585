import { escapeCsv, type Tag, type Value } from "@pcd-sdk/core";
import { isBitTag } from "@pcd-sdk/core/internal";
import { requireList } from "../host/arguments.ts";
import type { Trace } from "./trace.ts";

// VCD names each signal by a word of printable ASCII characters.
const FIRST_CODE_CHARACTER = 33;
const CODE_CHARACTERS = 94;

/** One row for each change, with the virtual time in ms first and bits as 0 and 1. */
export function writeTraceCsv(trace: Trace): string {
  requireList("The samples of the trace", trace?.samples);
  const header = ["time_ms", ...trace.signals.map(({ name }) => escapeCsv(name))];
  const rows = trace.samples.map(({ timeMs, values }) => [timeMs, ...values.map(Number)]);
  return [header, ...rows].map((row) => `${row.join(",")}\n`).join("");
}

/** A Value Change Dump, which waveform viewers such as GTKWave read. */
export function writeTraceVcd(trace: Trace): string {
  requireList("The samples of the trace", trace?.samples);
  const { signals, samples, endMs } = trace;
  const lines = ["$timescale 1 us $end", "$scope module pcd $end"];
  for (const [position, signal] of signals.entries()) {
    lines.push(`$var ${vcdType(signal)} ${vcdCode(position)} ${signal.name.replace(/[^\w.]/g, "_")} $end`);
  }
  lines.push("$upscope $end", "$enddefinitions $end");
  for (const [row, { timeMs, values }] of samples.entries()) {
    lines.push(vcdTime(timeMs));
    for (const [position, signal] of signals.entries()) {
      const value = values[position] ?? 0;
      if (!Object.is(value, samples[row - 1]?.values[position]))
        lines.push(vcdValue(signal, value) + vcdCode(position));
    }
  }
  if (endMs > (samples.at(-1)?.timeMs ?? endMs)) lines.push(vcdTime(endMs));
  return `${lines.join("\n")}\n`;
}

function vcdType({ type, bit, format = "int32", scale, offset }: Tag): string {
  if (isBitTag({ type, bit })) return "wire 1";
  return format === "int32" && scale === undefined && offset === undefined ? "integer 32" : "real 64";
}

function vcdValue(signal: Tag, value: Value): string {
  if (typeof value === "boolean") return value ? "1" : "0";
  return vcdType(signal) === "real 64" ? `r${value} ` : `b${(value >>> 0).toString(2)} `;
}

function vcdTime(timeMs: number): string {
  return `#${Math.round(timeMs * 1000)}`;
}

function vcdCode(position: number): string {
  const last = String.fromCharCode(FIRST_CODE_CHARACTER + (position % CODE_CHARACTERS));
  return position < CODE_CHARACTERS ? last : vcdCode(Math.floor(position / CODE_CHARACTERS)) + last;
}
