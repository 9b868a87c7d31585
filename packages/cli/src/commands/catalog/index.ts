import type { CommandDefinition } from "../../command.ts";
import { catalogCommand } from "./catalog.ts";
import { labelsCommand } from "./labels.ts";
import { rackCommand } from "./rack.ts";

export const CATALOG_COMMANDS: readonly CommandDefinition[] = [catalogCommand, rackCommand, labelsCommand];
