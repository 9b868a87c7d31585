import { type Origin, PcdError } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import type { VerifyOptions, VerifyResult } from "@pcd-sdk/vm";
import { Option } from "commander";
import { addCommand, type CommandDefinition, duration, repeatable, wholeNumber } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { type SourceOptions, toBuildOptions, withSourceOptions } from "../../load-program.ts";
import { formatVerification } from "./report.ts";

interface VerifyCommandOptions extends SourceOptions {
  readonly cycles?: number;
  readonly seed?: number;
  readonly tolerance?: number;
  readonly cycle?: number;
  readonly wait?: number;
  readonly by?: VerifyOptions["by"];
  readonly only?: readonly string[];
  readonly ignore?: readonly string[];
  readonly stimulate?: readonly string[];
  readonly vcd?: string;
}

/** Our boxes and PG5's are written apart, so some take a cycle or two more than the other. */
const PG5_TOLERANCE_CYCLES = 2;

export const verifyCommand: CommandDefinition = (pcd, context) => {
  const description = "test whether two programs behave alike, or our build of a PG5 project and PG5's own";
  withSourceOptions(addCommand(pcd, "verify <a> [b]", description))
    .option(
      "--cycles <count>",
      "how many cycles to stimulate and compare (default: 6000, more for a small program)",
      wholeNumber(1, 10_000_000),
    )
    .option("--seed <number>", "another number gives other stimuli (default: 1)", wholeNumber(0, 2 ** 32 - 1))
    .option(
      "--tolerance <cycles>",
      `how much earlier or later a value may come (default: 0, or ${PG5_TOLERANCE_CYCLES} for a PG5 project alone)`,
      wholeNumber(0, 100),
    )
    .option("--cycle <time>", "the cycle time (default: 10ms, or more if the programs need it)", duration)
    .option("--wait <time>", "how much virtual time may pass besides the cycles, for timers to run out", duration)
    .addOption(
      new Option("--by <part>", "compare each Fupla page or box by itself").choices(["program", "page", "box"]),
    )
    .option(
      "--only <pattern>",
      "only the pages or boxes with this page name or number, or box type; repeatable",
      repeatable,
    )
    .option("--ignore <pattern>", "leave out the values with such a name, with * and ?; repeatable", repeatable)
    .option("--stimulate <pattern>", "change these values too, although a program writes them; repeatable", repeatable)
    .option("--vcd <file>", "write the first difference, or else the whole test, for a waveform viewer")
    .action(async (a: string, b: string | undefined, options: VerifyCommandOptions) => {
      const { output, fileSystem } = context;
      const first = await open(a, false, options, context);
      const second = first && (await open(b ?? a, b === undefined, options, context));
      if (!first || !second) return;
      const { verifyPrograms, writeTraceVcd } = await import("@pcd-sdk/vm");
      const toleranceCycles = options.tolerance ?? (b === undefined ? PG5_TOLERANCE_CYCLES : 0);
      const result = verifyPrograms(first, second, { ...(await toVerifyOptions(options, context)), toleranceCycles });
      const { trace } = result.runs.find(({ difference }) => difference) ?? result.runs[0] ?? {};
      if (options.vcd !== undefined && trace) fileSystem.writeFile(options.vcd, writeTraceVcd(trace));
      output.failed ||= !result.alike;
      const names = b === undefined ? (["our build", "PG5's build"] as const) : ([a, b] as const);
      output.result({ ...withoutTraces(result), toleranceCycles }, formatVerification(result, names, toleranceCycles));
    });
};

/** Undefined if it has reported errors. The warnings of a build are those of `pcd check`, and would bury the result. */
async function open(
  path: string,
  pg5Build: boolean,
  options: SourceOptions,
  context: CliContext,
): Promise<Program | undefined> {
  const { openProgram } = await import("@pcd-sdk/build");
  const result = openProgram(path, { ...toBuildOptions(options, context), pg5Build, mapWires: true });
  const advised = result.diagnostics.map((found) =>
    found.code === "build/no-pg5-build" ? { ...found, advice: "Give a second program to compare with." } : found,
  );
  context.output.report(
    advised.filter(({ severity, code }) => severity === "error" || code === "build/program-incomplete"),
  );
  return result.ok ? result.program : undefined;
}

async function toVerifyOptions(options: VerifyCommandOptions, { signal, output }: CliContext): Promise<VerifyOptions> {
  const { findSymbols } = await import("@pcd-sdk/symbols");
  const { cycles, seed, cycle: cycleMs, wait: waitMs, by, only, ignore = [], stimulate = [], vcd } = options;
  if (only && by === "program") throw new PcdError("cli/invalid-argument", "--only needs --by page or --by box");
  // An element of an array goes by the array's name too.
  const matches = (patterns: readonly string[], name: string): boolean =>
    patterns.some((pattern) => findSymbols([{ name }, { name: name.replace(/\[\d+\]$/, "") }], pattern).length > 0);
  const isChosen = ({ pageName, page, boxType }: Origin): boolean =>
    [pageName, page, boxType].some((name) => name !== undefined && matches(only ?? [], String(name)));
  return {
    cycles,
    seed,
    cycleMs,
    waitMs,
    by,
    only: only && isChosen,
    ignore: (name) => matches(ignore, name),
    stimulate: (name) => matches(stimulate, name),
    trace: vcd !== undefined,
    signal,
    onProgress: output.progress,
  };
}

function withoutTraces(result: VerifyResult): VerifyResult {
  return { ...result, runs: result.runs.map(({ trace: _, ...run }) => run) };
}
