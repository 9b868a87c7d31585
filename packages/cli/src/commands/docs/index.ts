import type { CommandDefinition } from "../../command.ts";

export const DOCS_COMMANDS: readonly CommandDefinition[] = [];
