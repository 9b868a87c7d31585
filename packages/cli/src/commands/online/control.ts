import type { ControlCommand } from "@pcd-sdk/online";
import type { Command } from "commander";
import type { CommandDefinition } from "../../command.ts";
import type { CliContext } from "../../context.ts";
import { withSourceOptions } from "../../load-program.ts";
import { formatTable } from "../../table.ts";
import { type ConnectionOptions, withClient } from "../sbus/connection.ts";
import { type TargetOptions, withTargets } from "./devices.ts";
import { addOnlineCommand, progressOf, requireVariable, withStation } from "./station.ts";

const DESCRIPTIONS = {
  check: "see whether each PCD answers, and in which status",
  run: "put each PCD in Run",
  stop: "put each PCD in Stop",
  "set-clock": "copy this computer's local time to each PCD",
} as const;

export const controlCommand: CommandDefinition = (pcd, context) => {
  const control = pcd.command("control").description("run, stop, restart or check a PCD, or all devices of a project");
  const add = (name: string, description: string): Command =>
    withSourceOptions(addOnlineCommand(control, `${name} <url-or-project>`, description));
  const carryOut = (target: string, command: ControlCommand, options: TargetOptions): Promise<void> =>
    withTargets(target, options, context, async (client, { controlStation }) => {
      const status = await controlStation(client, command, { signal: context.signal });
      return { data: { status }, text: command === "set-clock" ? "clock set" : status };
    });
  for (const [name, description] of Object.entries(DESCRIPTIONS)) {
    add(name, description).action((target: string, options: TargetOptions) =>
      carryOut(target, name as ControlCommand, options),
    );
  }
  add("restart", "start each PCD's program again, cold, and put it in Run")
    .option("--warm", "keep outputs, timers and volatile flags, and do not call XOB 16")
    .action((target: string, options: TargetOptions & { warm?: boolean }) =>
      carryOut(target, options.warm ? "restart-warm" : "restart-cold", options),
    );
  addFaultCommands(control, context);
  addLockCommands(control, context);
};

function addFaultCommands(control: Command, context: CliContext): void {
  const { output, fileSystem, signal } = context;
  addOnlineCommand(control, "history <url>", "list the faults that a PCD has recorded").action(
    (url: string, options: ConnectionOptions) =>
      withStation(url, options, context, async (client) => {
        const history = await client.readHistory({ signal });
        const table = formatTable(history.map(({ time, text, detail }) => [time, text, detail]));
        output.result({ history }, table || "The history is empty");
      }),
  );
  addOnlineCommand(control, "diagnose <url>", "print all that helps to find a fault")
    .option("--out <file>", "write it to a file instead")
    .action((url: string, options: ConnectionOptions & { readonly out?: string }) =>
      withStation(url, options, context, async (client, { readDiagnosis, writeDiagnosis }) => {
        const file = options.out;
        const sections = await readDiagnosis(client, progressOf(context));
        if (file !== undefined) fileSystem.writeFile(file, writeDiagnosis(sections));
        output.result({ sections, file }, file === undefined ? writeDiagnosis(sections) : `Wrote ${file}`);
      }),
    );
}

function addLockCommands(control: Command, context: CliContext): void {
  const { output, signal } = context;
  addOnlineCommand(control, "unlock <url>", "unlock a virtual PCD with the password in PCD_PASSWORD").action(
    (url: string, options: ConnectionOptions) => {
      const password = requireVariable("PCD_PASSWORD", context);
      return withClient(url, options, context, async (client) => {
        const { unlockStation } = await import("@pcd-sdk/online");
        const hasPassword = await unlockStation(client, password, { signal });
        output.result({ hasPassword }, hasPassword ? "Unlocked" : "The PCD has no password");
      });
    },
  );
  addOnlineCommand(control, "lock <url>", "lock a virtual PCD that has a password").action(
    (url: string, options: ConnectionOptions) =>
      withClient(url, options, context, async (client) => {
        const { lockStation } = await import("@pcd-sdk/online");
        await lockStation(client, { signal });
        output.result({}, "Locked, if the PCD has a password");
      }),
  );
}
