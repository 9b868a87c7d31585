import { createMemoryFileSystem } from "@pcd-sdk/core";
import type { Command } from "commander";
import { Output } from "../../packages/cli/src/output.ts";
import { createPcdCommand } from "../../packages/cli/src/run-cli.ts";

const INTRODUCTION = `# Commands and flags

The help of every \`pcd\` command. [The pcd command](../cli.md) explains what they have in common.`;

function sectionsOf(command: Command, name: string): string[] {
  command.configureHelp({ helpWidth: 116 });
  return [
    `## ${name}\n\n\`\`\`text\n${command.helpInformation().trimEnd()}\n\`\`\``,
    ...command.commands.flatMap((child) => sectionsOf(child, `${name} ${child.name()}`)),
  ];
}

export function render(): string {
  const silent = { write: (): void => {} };
  const host = { stdout: silent, stderr: silent, env: {}, signal: new AbortController().signal };
  const pcd = createPcdCommand(host, new Output(silent, silent, createMemoryFileSystem()));
  return `${[INTRODUCTION, ...sectionsOf(pcd, "pcd")].join("\n\n")}\n`;
}
