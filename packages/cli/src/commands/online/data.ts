import { decodeText, PcdError } from "@pcd-sdk/core";
import { parseRange } from "@pcd-sdk/core/internal";
import type { RestoreDataResult, WriteDataFileOptions } from "@pcd-sdk/online";
import { type Command, Option } from "commander";
import { type CommandDefinition, wholeNumber } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { findTimeBase } from "../../running-program.ts";
import { formatTable } from "../../table.ts";
import { counted } from "../project/report.ts";
import type { ConnectionOptions } from "../sbus/connection.ts";
import { addOnlineCommand, progressOf, withStation } from "./station.ts";

interface SaveOptions extends ConnectionOptions, WriteDataFileOptions {
  readonly all?: boolean;
}

interface RestoreOptions extends ConnectionOptions {
  readonly dryRun?: boolean;
  readonly anyProgram?: boolean;
  readonly out?: string;
}

const RANGE_HELP = `
A range is a type (R, T, C, O, F, DB or TEXT), a number or two, and for words a unit: R0-99 R12H R55F F0-999 DB4000.
The units are D for decimal, H for hex, F for the PCD's float and I for an IEEE float.
The switches of PG5 may follow the ranges in place of the options: /R=5 /I=10 /A=TAB /D=COMMA.`;
const SWITCH_OPTIONS: Readonly<Record<string, string>> = {
  r: "--words-per-line",
  i: "--bits-per-line",
  a: "--address-separator",
  d: "--data-separator",
};

export const dataCommand: CommandDefinition = (pcd, context) => {
  const data = pcd.command("data").description("save a PCD's data in a .dt5 file, and restore it");
  addSave(data, context);
  addRestore(data, context);
};

function addSave(data: Command, context: CliContext): void {
  const separator = (flag: string, where: string): Option =>
    new Option(`${flag} <name>`, `what stands ${where} (default: tab)`).choices(["tab", "space", "comma", "colon"]);
  addOnlineCommand(data, "save <url> <file> [ranges...]", "read ranges, or a full image, into a file")
    .option("--all", "a full image: all R, F, T and C, and the writable texts and DBs")
    .option("--words-per-line <count>", "for R, T, C and DB (default: 5)", wholeNumber(1, 256))
    .option("--bits-per-line <count>", "for O and F (default: 10)", wholeNumber(1, 256))
    .addOption(separator("--address-separator", "after the address"))
    .addOption(separator("--data-separator", "between values"))
    .addHelpText("after", RANGE_HELP)
    .action((url: string, file: string, words: string[], options: SaveOptions, command: Command) => {
      const ranges = applySwitches(words, command);
      const { all = false, wordsPerLine, bitsPerLine, addressSeparator, dataSeparator } = command.opts<SaveOptions>();
      if (all === ranges.length > 0 || parseRange(file.replace(/[DHFI]$/i, "")))
        throw new PcdError("cli/invalid-argument", "Give a file, and then either ranges such as R0-99 or --all");
      return withStation(url, options, context, async (client, { saveData, saveDataImage, writeDataFile }) => {
        const saved = await (all
          ? saveDataImage(client, progressOf(context))
          : saveData(client, ranges, progressOf(context)));
        context.fileSystem.writeFile(
          file,
          writeDataFile(saved, { wordsPerLine, bitsPerLine, addressSeparator, dataSeparator }),
        );
        const values = saved.steps.reduce((sum, step) => sum + (step.kind === "data" ? step.values.length : 0), 0);
        context.output.result({ file, values }, `Saved ${counted(values, "value")} in ${file}`);
      });
    });
}

/** Sets the options that PG5's switches such as `/R005` stand for, and returns the other words. */
function applySwitches(words: readonly string[], command: Command): string[] {
  const asOption = (word: string): string[] => {
    const [, letter = "", value = ""] = /^\/([riad])=?(.+)$/.exec(word.toLowerCase()) ?? [];
    return letter ? [`${SWITCH_OPTIONS[letter]}=${value}`] : [];
  };
  command.parseOptions(words.flatMap(asOption));
  return words.filter((word) => asOption(word).length === 0);
}

function addRestore(data: Command, context: CliContext): void {
  const { output, fileSystem } = context;
  addOnlineCommand(data, "restore <url> <file>", "check a data file or script as a whole, and then carry it out")
    .option("--dry-run", "only show what would change")
    .option("--any-program", "restore an image although the PCD holds another program")
    .option("--out <file>", "where the values of READ commands go (default: print them)")
    .action(async (url: string, file: string, options: RestoreOptions) => {
      const { readDataFile, restoreData, writeDataFile } = await import("@pcd-sdk/online");
      const bytes = fileSystem.readFile(file);
      const result = readDataFile(bytes, file);
      output.report(result.diagnostics);
      if (!result.ok) return;
      const { dryRun, anyProgram, out } = options;
      await withStation(url, options, context, async (client) => {
        const timeBaseMs = await findTimeBase([decodeText(bytes, file).text], client, {}, context);
        const timed = timeBaseMs === undefined ? result : readDataFile(bytes, file, { timeBaseMs });
        if (!timed.ok) return void output.report(timed.diagnostics);
        const report = await restoreData(client, timed.data, { dryRun, anyProgram, ...progressOf(context) });
        const read = report.read.steps.length > 0 ? writeDataFile(report.read) : "";
        if (read && out !== undefined) fileSystem.writeFile(out, read);
        const summary = `Wrote ${counted(report.values, "value")}, of which ${report.changes.length} differed`;
        output.result(
          { ...report, dryRun },
          dryRun ? formatPreview(report) : `${out === undefined ? read : ""}${summary}`,
        );
      });
    });
}

function formatPreview({ values, changes, commands }: RestoreDataResult): string {
  const lines = [
    formatTable(changes.map(({ place, from, to }) => [place, from, "->", to])),
    commands.length > 0 && `Commands: ${commands.join(", ")}`,
    `${changes.length} of ${counted(values, "value")} would change. Nothing was written`,
  ];
  return lines.filter(Boolean).join("\n");
}
