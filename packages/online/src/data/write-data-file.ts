import { checkOptions, requireInteger, requireOneOf } from "@pcd-sdk/core";
import { requireDataSet } from "./check-data.ts";
import { formatPlace, formatRange, holdsWords } from "./ranges.ts";
import type { DataCommand, DataRun, DataSeparator, DataSet } from "./types.ts";
import { formatWord } from "./values.ts";

/** The layout of a data file, as PG5's Data Transfer tool has it. */
export interface WriteDataFileOptions {
  /** For R, T, C and DB: 1 to 256. Default 5. */
  readonly wordsPerLine?: number;
  /** For O, F and the characters of a text: 1 to 256. Default 10. */
  readonly bitsPerLine?: number;
  /** After the address. Default `tab`. */
  readonly addressSeparator?: DataSeparator;
  /** Between values. Default `tab`. */
  readonly dataSeparator?: DataSeparator;
}

export const DATA_FILE_VERSION = 1;
export const SEPARATORS: Readonly<Record<DataSeparator, string>> = { tab: "\t", space: " ", comma: ",", colon: ":" };
const MOST_PER_LINE = 256;

/** A data set as the text of a `.dt5` file. */
export function writeDataFile(data: DataSet, options: WriteDataFileOptions = {}): string {
  requireDataSet(data);
  const layout = completeLayout(options);
  const header = [`$DT5 ${DATA_FILE_VERSION} ${layout.dataSeparator.toUpperCase()}`];
  if (data.programId !== undefined) header.push(`$PROGRAM ${data.programId}`);
  const paragraphs = data.steps.map((step) => (step.kind === "data" ? formatRun(step, layout) : [formatCommand(step)]));
  return `${[header, ...paragraphs, ["END"]].map((lines) => lines.join("\r\n")).join("\r\n\r\n")}\r\n`;
}

function completeLayout(options: WriteDataFileOptions): Required<WriteDataFileOptions> {
  checkOptions(options, {
    wordsPerLine: "number",
    bitsPerLine: "number",
    addressSeparator: "string",
    dataSeparator: "string",
  });
  const separators = Object.keys(SEPARATORS) as DataSeparator[];
  return {
    wordsPerLine: requireInteger("wordsPerLine", options.wordsPerLine ?? 5, 1, MOST_PER_LINE),
    bitsPerLine: requireInteger("bitsPerLine", options.bitsPerLine ?? 10, 1, MOST_PER_LINE),
    addressSeparator: requireOneOf("addressSeparator", options.addressSeparator ?? "tab", separators),
    dataSeparator: requireOneOf("dataSeparator", options.dataSeparator ?? "tab", separators),
  };
}

function formatRun(run: DataRun, layout: Required<WriteDataFileOptions>): string[] {
  const perLine = holdsWords(run.type) ? layout.wordsPerLine : layout.bitsPerLine;
  const texts = run.values.map((value) => formatWord(value, holdsWords(run.type) ? run.unit : "decimal"));
  return Array.from({ length: Math.ceil(texts.length / perLine) }, (_, line) => {
    const values = texts.slice(line * perLine, (line + 1) * perLine).join(SEPARATORS[layout.dataSeparator]);
    return `${formatPlace(run, line * perLine)}${SEPARATORS[layout.addressSeparator]}${values}`;
  });
}

export function formatCommand(command: DataCommand): string {
  if (command.kind === "clear") return `CLEAR ${command.media.toUpperCase()}`;
  if (command.kind === "wait") return `WAIT ${command.ms}`;
  if (command.kind === "read") return `READ ${command.ranges.map(formatRange).join(" ")}`;
  return command.kind.toUpperCase().replace("-", " ");
}
