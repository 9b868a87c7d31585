import type { CommandDefinition } from "../../command.ts";

export const PROJECT_COMMANDS: readonly CommandDefinition[] = [];
