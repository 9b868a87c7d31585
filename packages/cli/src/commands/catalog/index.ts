import type { CommandDefinition } from "../../command.ts";

export const CATALOG_COMMANDS: readonly CommandDefinition[] = [];
