import type { CommandDefinition } from "../../command.ts";
import { backupCommand } from "./backup.ts";
import { buildCommand } from "./build.ts";
import { checkCommand } from "./check.ts";
import { exportCommand } from "./export.ts";
import { initCommand } from "./init.ts";
import { inspectCommand } from "./inspect.ts";
import { restoreCommand } from "./restore.ts";

export const PROJECT_COMMANDS: readonly CommandDefinition[] = [
  initCommand,
  buildCommand,
  checkCommand,
  inspectCommand,
  exportCommand,
  backupCommand,
  restoreCommand,
];
