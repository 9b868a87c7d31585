import type { FirmwareLibrary } from "../../firmware/library.ts";
import { openChannel, sendReadRequest, sendWriteRequest } from "./client-functions.ts";
import { initSerialPort } from "./ports.ts";
import { initMap, initServer, initUnit } from "./server-functions.ts";

/** The Modbus library. */
export const MODBUS: FirmwareLibrary = {
  0: initServer,
  1: initUnit,
  2: initMap,
  3: initSerialPort,
  4: openChannel,
  5: sendReadRequest,
  6: sendWriteRequest,
};
