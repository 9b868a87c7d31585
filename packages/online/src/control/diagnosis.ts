import { checkOptions, isPcdError, type ProgressOptions } from "@pcd-sdk/core";
import type { Client, HistoryLine } from "@pcd-sdk/sbus";
import { PROGRESS_TYPES, requireClient } from "../arguments.ts";
import { explainLock } from "../virtual-station.ts";

/** One part of a diagnostic file. */
export interface DiagnosisSection {
  readonly title: string;
  /** Names with their values. */
  readonly rows: readonly (readonly [string, string])[];
  /** Why the station did not tell. */
  readonly problem?: string;
}

type Rows = DiagnosisSection["rows"];

/** Reads all that helps to find a fault, and changes nothing. What the station will not tell is noted as a problem. */
export async function readDiagnosis(client: Client, options: ProgressOptions = {}): Promise<DiagnosisSection[]> {
  requireClient(client);
  checkOptions(options, PROGRESS_TYPES);
  const call = { signal: options.signal };
  const { firmware, identity, program, ...station } = await client.readInfo(call);
  const readers: Readonly<Record<string, () => Promise<Rows>>> = {
    Station: async () => rowsOf({ ...station, ...firmware, ...identity }),
    Program: async () => rowsOf({ ...program }),
    Clock: async () => rowsOf({ ...(await client.readClock(call)), computer: new Date().toISOString() }),
    "Halt reason": async () => [historyRow(await client.send({ command: "readHaltReason" }, call))],
    Processor: async () =>
      rowsOf({
        ...(await client.send({ command: "readStatusFlags" }, call)),
        index: await client.send({ command: "readIndexRegister" }, call),
        programLine: await client.send({ command: "readInstructionPointer" }, call),
      }),
    History: async () => (await client.readHistory(call)).map(historyRow),
    Connection: async () => rowsOf(client.counters),
  };
  const sections: DiagnosisSection[] = [];
  for (const [title, read] of Object.entries(readers)) {
    options.onProgress?.({ phase: "read", done: sections.length, total: Object.keys(readers).length, item: title });
    try {
      sections.push({ title, rows: await read() });
    } catch (cause) {
      const error = explainLock(client, cause);
      if (!isPcdError(error) || isPcdError(cause, "core/aborted", "sbus/closed")) throw error;
      sections.push({ title, rows: [], problem: error.message });
    }
  }
  return sections;
}

/** The diagnostic file, as text for people. */
export function writeDiagnosis(sections: readonly DiagnosisSection[]): string {
  const printable = (line: string): string => line.replace(/\p{Cc}/gu, " ");
  const linesOf = ({ title, rows, problem }: DiagnosisSection): string[] => [
    `[${title}]`,
    ...rows.map(([name, value]) => `${name}: ${value}`),
    ...(problem === undefined ? [] : [`Not available: ${problem}`]),
  ];
  return sections.map((section) => `${linesOf(section).map(printable).join("\n")}\n`).join("\n");
}

function rowsOf(fields: object): Rows {
  return Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)] as const],
  );
}

function historyRow({ time = "no time", text, detail }: HistoryLine): readonly [string, string] {
  return [time, `${text} (${detail})`];
}
