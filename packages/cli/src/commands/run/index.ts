import type { CommandDefinition } from "../../command.ts";
import { verifyCommand } from "../verify/verify.ts";
import { runCommand } from "./run.ts";

export const RUN_COMMANDS: readonly CommandDefinition[] = [runCommand, verifyCommand];
