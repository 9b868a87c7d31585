import type { CommandDefinition } from "../../command.ts";
import { docsCommand } from "./docs.ts";

export const DOCS_COMMANDS: readonly CommandDefinition[] = [docsCommand];
