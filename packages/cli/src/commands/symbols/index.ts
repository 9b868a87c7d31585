import type { CommandDefinition } from "../../command.ts";
import { symbolsCommand } from "./symbols.ts";
import { xrefCommand } from "./xref.ts";

export const SYMBOLS_COMMANDS: readonly CommandDefinition[] = [symbolsCommand, xrefCommand];
