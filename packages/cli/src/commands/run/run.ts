import { setImmediate } from "node:timers/promises";
import type { BuiltDevice } from "@pcd-sdk/build";
import { PcdError } from "@pcd-sdk/core";
import type { VirtualPcd } from "@pcd-sdk/vm";
import { Option } from "commander";
import { parseAssignment } from "../../assignment.ts";
import { addCommand, type CommandDefinition, duration, repeatable, wholeNumber } from "../../command.ts";
import { type CliContext, untilStopped } from "../../context.ts";
import { loadPrograms, type SourceOptions, withSourceOptions } from "../../load-program.ts";
import { type WebOptions, withWebOptions } from "../../web.ts";
import { type NetworkOptions, needsNetwork, runNetwork, withNetworkOptions } from "./network.ts";
import { reportRun } from "./report.ts";
import { buildWithWires, openRunPage } from "./web.ts";

interface RunOptions extends SourceOptions, NetworkOptions, WebOptions {
  readonly serve?: string | true;
  readonly readOnly?: boolean;
  readonly for?: number;
  readonly speed?: number;
  readonly cycle?: number;
  readonly startTime?: string;
  readonly set?: readonly string[];
  readonly show?: readonly string[];
}

const DEFAULT_URL = "udp://127.0.0.1:5050";
const WEB_WITH_NETWORK = "--web shows one PCD without a network. Choose it with --device, or use pcd watch --web.";
/** Between two portions of virtual time, Ctrl-C is heard. */
const PORTION_MS = 10_000;

export const runCommand: CommandDefinition = (pcd, context) => {
  const command = withSourceOptions(
    addCommand(pcd, "run <paths...>", "run sources, a project or a program file in the virtual PCD, until Ctrl-C"),
  )
    .option("--serve [url]", `answer S-Bus, by default on ${DEFAULT_URL}`)
    .option("--read-only", "refuse every change, by telegram or from the live page")
    .addOption(
      new Option("--for <time>", "run this much virtual time at full speed and end, such as 5min")
        .argParser(duration)
        .conflicts(["serve", "speed"]),
    )
    .option("--speed <factor>", "run this many times as fast as real time", wholeNumber(1, 1_000_000))
    .option("--cycle <time>", "the shortest cycle (default: 10ms)", duration)
    .option(
      "--start-time <time>",
      "the clock at the start, such as 2024-02-14T09:35:10 (default: now, or 2024-01-01 with --for)",
    )
    .option("--set <ref=value>", "set an input or another value before the first cycle; repeatable", repeatable)
    .option("--show <ref>", "print this value at the end; repeatable", repeatable)
    .action(async (paths: string[], options: RunOptions) => {
      const programs = await loadPrograms(paths, options, context);
      const program = programs?.[0];
      if (!program) return;
      const { VirtualPcd } = await import("@pcd-sdk/vm");
      const startTime = options.startTime ?? (options.for === undefined ? localTime() : undefined);
      if (needsNetwork(programs, options)) {
        if (options.web) throw new PcdError("cli/invalid-argument", WEB_WITH_NETWORK);
        const serve = options.serve === true ? DEFAULT_URL : options.serve;
        return runNetwork(programs, { ...options, serve, startTime }, context);
      }
      const build = options.web ? await buildWithWires(paths, options, context) : undefined;
      const plc = new VirtualPcd(build?.program ?? program, { cycleMs: options.cycle, startTime });
      const shown = options.show ?? [];
      // A mistyped name fails now rather than after a long run.
      for (const reference of shown) plc.read(reference);
      for (const assignment of options.set ?? []) plc.write(...parseAssignment(assignment));
      if (options.for === undefined) await runLive(plc, build, options, context);
      else await runFor(plc, options.for, context);
      reportRun(plc, shown, context.output);
    });
  withNetworkOptions(command);
  withWebOptions(command, ["for"]);
};

function localTime(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

async function runFor(plc: VirtualPcd, totalMs: number, { signal }: CliContext): Promise<void> {
  for (let leftMs = totalMs; leftMs > 0 && plc.status === "run" && !signal.aborted; leftMs -= PORTION_MS) {
    plc.advance(Math.min(leftMs, PORTION_MS));
    await setImmediate();
  }
}

async function runLive(
  plc: VirtualPcd,
  build: BuiltDevice | undefined,
  options: RunOptions,
  context: CliContext,
): Promise<void> {
  const { serve: url, readOnly, speed } = options;
  const { runInRealTime, serve } = await import("@pcd-sdk/vm");
  const server =
    url === undefined ? undefined : await serve(plc, url === true ? DEFAULT_URL : url, { readOnly, speed });
  const runner = server?.runner ?? runInRealTime(plc, { speed });
  try {
    const page = options.web ? await openRunPage(plc, runner, build, options) : undefined;
    const running = `Running ${plc.program.name}${server ? ` on ${server.url}` : ""}. Ctrl-C ends it.`;
    context.output.result({ url: server?.url, page: page?.url }, page ? `${running}\nLive page: ${page.url}` : running);
    await untilStopped(context);
    await page?.close();
  } finally {
    runner.stop();
    await server?.close();
  }
}
