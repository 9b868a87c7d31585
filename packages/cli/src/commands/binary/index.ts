import type { CommandDefinition } from "../../command.ts";
import { disasm } from "./disasm.ts";

export const BINARY_COMMANDS: readonly CommandDefinition[] = [disasm];
