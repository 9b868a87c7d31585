import type { BuiltDevice } from "@pcd-sdk/build";
import type { Program } from "@pcd-sdk/isa";
import { Option } from "commander";
import { addCommand, type CommandDefinition, duration, repeatable, wholeNumber } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { loadPrograms, withSourceOptions } from "../../load-program.ts";
import { withWebOptions } from "../../web.ts";
import { needsNetwork, runNetwork, withNetworkOptions } from "./network.ts";
import type { RunOptions } from "./options.ts";
import { reportRun } from "./report.ts";
import { runFor } from "./run-for.ts";
import { listShown, setValues } from "./values.ts";
import { buildWithWires, type RunningDevice, showUntilStopped } from "./web.ts";

const DEFAULT_URL = "udp://127.0.0.1:5050";

export const runCommand: CommandDefinition = (pcd, context) => {
  const command = withSourceOptions(
    addCommand(pcd, "run <paths...>", "run sources, a project or a program file in the virtual PCD, until Ctrl-C"),
  )
    .addOption(new Option("--serve [url]", "answer S-Bus").preset(DEFAULT_URL))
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
    .action(async (paths: string[], given: RunOptions) => {
      const loaded = await loadPrograms(paths, given, context);
      if (!loaded) return;
      const startTime = given.startTime ?? (given.for === undefined ? await localTime() : undefined);
      const options = { ...given, startTime };
      const builds = options.web ? await buildWithWires(paths, options, context) : [];
      const programs = builds.length > 0 ? builds.map(({ program }) => program) : loaded;
      if (needsNetwork(programs, options)) await runNetwork(programs, builds, options, context);
      else if (programs[0]) await runAlone(programs[0], builds[0], options, context);
    });
  withNetworkOptions(command);
  withWebOptions(command, ["for"]);
};

async function localTime(): Promise<string> {
  const { createClock } = await import("@pcd-sdk/sbus");
  return createClock(new Date()).time;
}

async function runAlone(
  program: Program,
  build: BuiltDevice | undefined,
  options: RunOptions,
  context: CliContext,
): Promise<void> {
  const { VirtualPcd } = await import("@pcd-sdk/vm");
  const plc = new VirtualPcd(program, { cycleMs: options.cycle, startTime: options.startTime });
  const shown = (options.show ?? []).flatMap((reference) => listShown(plc, reference));
  for (const assignment of options.set ?? []) await setValues(plc, assignment);
  if (options.for === undefined) await runLive({ plc, build, shown }, options, context);
  else await runFor(plc, options.for, context);
  reportRun({ plc, shown }, context.output);
}

async function runLive(device: RunningDevice, options: RunOptions, context: CliContext): Promise<void> {
  const { plc } = device;
  const { serve: url, readOnly, speed } = options;
  const { runInRealTime, serve } = await import("@pcd-sdk/vm");
  const server = url === undefined ? undefined : await serve(plc, url, { readOnly, speed });
  const runner = server?.runner ?? runInRealTime(plc, { speed });
  const running = `Running ${plc.program.name}${server ? ` on ${server.url}` : ""}. Ctrl-C ends it.`;
  try {
    await showUntilStopped([device], runner, options, context, ([page]) =>
      context.output.result({ url: server?.url, page }, page ? `${running}\nLive page: ${page}` : running),
    );
  } finally {
    runner.stop();
    await server?.close();
  }
}
