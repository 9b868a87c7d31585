import { onTestFinished, vi } from "vitest";
import { runCli } from "../src/run-cli.ts";

/** Starts `pcd` in this process, for a command that runs until Ctrl-C. It is stopped when the test ends. */
export function startPcd(args: string[], env: Record<string, string> = {}) {
  const printed = { stdout: "", stderr: "" };
  const stream = (name: keyof typeof printed) => ({
    write(text: string) {
      printed[name] += text;
    },
  });
  const interrupt = new AbortController();
  const host = { stdout: stream("stdout"), stderr: stream("stderr"), env, signal: interrupt.signal };
  const finished = runCli(args, host).then((status) => ({ status, ...printed }));
  const stop = () => {
    interrupt.abort();
    return finished;
  };
  onTestFinished(async () => void (await stop()));
  const waitFor = (pattern: RegExp) =>
    vi.waitFor(
      () => {
        const match = pattern.exec(printed.stdout + printed.stderr);
        if (!match) throw new Error(`${pattern} is not in: ${printed.stdout}${printed.stderr}`);
        return match;
      },
      { timeout: 60_000, interval: 10 },
    );
  return { finished, stop, waitFor };
}

/** Runs `pcd` in this process and gives `{ status, stdout, stderr }`. */
export function runPcd(...args: string[]) {
  return startPcd(args).finished;
}
