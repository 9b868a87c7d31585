#!/usr/bin/env node
import { runCli } from "./run-cli.ts";

const stop = new AbortController();
// `once`, so that a second Ctrl-C ends a command that does not react to the first.
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());

const { stdout, stderr, env } = process;

// The reader of a pipe may leave early, as `head` does.
stdout.on("error", (error: NodeJS.ErrnoException) => {
  stop.abort();
  if (error.code === "EPIPE") return;
  stderr.write(`error core/file-access: Cannot write the output: ${error.message}\n`);
  process.exit(1);
});
// Remarks that nobody reads are no reason to break off, and there is nowhere left to say so.
stderr.on("error", () => {});

process.exitCode = await runCli(process.argv.slice(2), { stdout, stderr, env, signal: stop.signal });
