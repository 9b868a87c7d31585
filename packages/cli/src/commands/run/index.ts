import type { CommandDefinition } from "../../command.ts";

export const RUN_COMMANDS: readonly CommandDefinition[] = [];
