import type { CommandDefinition } from "../../command.ts";
import { runCommand } from "./run.ts";

export const RUN_COMMANDS: readonly CommandDefinition[] = [runCommand];
