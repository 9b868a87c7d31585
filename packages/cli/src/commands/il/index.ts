import type { CommandDefinition } from "../../command.ts";
import { fmt } from "./fmt.ts";

export const IL_COMMANDS: readonly CommandDefinition[] = [fmt];
