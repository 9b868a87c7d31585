import type { CommandDefinition } from "../../command.ts";
import { buildCommand } from "./build.ts";
import { checkCommand } from "./check.ts";

export const PROJECT_COMMANDS: readonly CommandDefinition[] = [buildCommand, checkCommand];
