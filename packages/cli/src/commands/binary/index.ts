import type { CommandDefinition } from "../../command.ts";

export const BINARY_COMMANDS: readonly CommandDefinition[] = [];
