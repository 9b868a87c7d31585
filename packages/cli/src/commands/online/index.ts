import type { CommandDefinition } from "../../command.ts";
import { adjustCommand } from "./adjust.ts";
import { compareCommand } from "./compare.ts";
import { controlCommand } from "./control.ts";
import { dataCommand } from "./data.ts";
import { debugCommand } from "./debug.ts";
import { downloadCommand } from "./download.ts";
import { flashCommand } from "./flash.ts";
import { packageCommand } from "./package.ts";
import { uploadCommand } from "./upload.ts";
import { watchCommand } from "./watch.ts";

export const ONLINE_COMMANDS: readonly CommandDefinition[] = [
  watchCommand,
  downloadCommand,
  uploadCommand,
  compareCommand,
  packageCommand,
  controlCommand,
  adjustCommand,
  dataCommand,
  flashCommand,
  debugCommand,
];
