import type { CommandDefinition } from "../../command.ts";

export const IL_COMMANDS: readonly CommandDefinition[] = [];
