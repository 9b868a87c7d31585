#!/usr/bin/env node
import { runCli } from "./run-cli.ts";

const stop = new AbortController();
// `once`, so that a second Ctrl-C ends a command that does not react to the first.
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());

// The reader of a pipe may leave early, as `head` does.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  stop.abort();
});

const { stdout, stderr, env } = process;
process.exitCode = await runCli(process.argv.slice(2), { stdout, stderr, env, signal: stop.signal });
