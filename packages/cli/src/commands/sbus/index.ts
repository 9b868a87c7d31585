import type { CommandDefinition } from "../../command.ts";
import { clockCommand } from "./clock.ts";
import { decodeCommand } from "./decode.ts";
import { gatewayCommand } from "./gateway.ts";
import { infoCommand } from "./info.ts";
import { meterCommand } from "./meter.ts";
import { readCommand } from "./read.ts";
import { scanCommand } from "./scan.ts";
import { writeCommand } from "./write.ts";

export const SBUS_COMMANDS: readonly CommandDefinition[] = [
  readCommand,
  writeCommand,
  infoCommand,
  clockCommand,
  meterCommand,
  scanCommand,
  decodeCommand,
  gatewayCommand,
];
