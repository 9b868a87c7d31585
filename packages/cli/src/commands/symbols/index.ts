import type { CommandDefinition } from "../../command.ts";

export const SYMBOLS_COMMANDS: readonly CommandDefinition[] = [];
