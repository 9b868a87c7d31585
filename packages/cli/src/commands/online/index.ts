import type { CommandDefinition } from "../../command.ts";

export const ONLINE_COMMANDS: readonly CommandDefinition[] = [];
