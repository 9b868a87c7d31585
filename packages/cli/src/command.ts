import { parseTime } from "@pcd-sdk/core/internal";
import { type Command, InvalidArgumentError } from "commander";
import type { CliContext } from "./context.ts";

/** Adds one command to `pcd`. It loads the packages that it needs inside its action, so that `--help` stays quick. */
export type CommandDefinition = (pcd: Command, context: CliContext) => void;

/** A sub-command with the options that all have. `usage` is its name and arguments: `read <url> <refs...>`. */
export function addCommand(parent: Command, usage: string, description: string): Command {
  return parent.command(usage).description(description).option("--json", "print JSON, one object a line");
}

/** For a command that reads text files and builds nothing. */
export function withEncoding(command: Command): Command {
  return command.option("--encoding <name>", "the code page of files that are not Unicode (default: 1252)");
}

/** Parses an option's value as a whole number in a range. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^-?\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** Collects an option that may be given several times. */
export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

const UNIT_MS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  min: 60_000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

/** Parses an option's value such as `250ms`, `5min` or `T#1H30M` into milliseconds. */
export function duration(text: string): number {
  const milliseconds = parseTime(text);
  if (milliseconds !== undefined) return milliseconds;
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([a-z]+)$/.exec(text.toLowerCase()) ?? [];
  const unitMs = Object.hasOwn(UNIT_MS, unit) ? UNIT_MS[unit] : undefined;
  if (unitMs === undefined) throw new InvalidArgumentError("Give a time with its unit: 250ms, 10s, 5min, 2h or 1d.");
  return Math.round(Number(amount) * unitMs);
}
