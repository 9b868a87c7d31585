import type { CommandDefinition } from "../../command.ts";

export const SBUS_COMMANDS: readonly CommandDefinition[] = [];
