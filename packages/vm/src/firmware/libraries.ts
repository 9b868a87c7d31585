import { SIMULATION_LIBRARY } from "@pcd-sdk/core/internal";
import { registerSystemFunction } from "../host/system-calls.ts";
import type { Machine } from "../machine/machine.ts";
import { MODBUS } from "../modbus/library/index.ts";
import { MODBUS_LIBRARY } from "../modbus/link.ts";
import { SIMULATION } from "../modules/fbox-calls.ts";
import { ALARMING } from "./alarming.ts";
import { TEXTS } from "./copy-text.ts";
import { IP_SERVICES, OPEN_DATA_MODE } from "./ip-services.ts";
import type { FirmwareLibrary } from "./library.ts";

/** The built-in system functions, by the number of their library. */
const LIBRARIES: Readonly<Record<number, FirmwareLibrary>> = {
  [MODBUS_LIBRARY]: MODBUS,
  0: OPEN_DATA_MODE,
  6: TEXTS,
  9: IP_SERVICES,
  10: ALARMING,
  [SIMULATION_LIBRARY]: SIMULATION,
};

/** A handler that the host registers later replaces the built-in one. */
export function installFirmware(machine: Machine): void {
  for (const [library, functions] of Object.entries(LIBRARIES)) {
    for (const [number, handler] of Object.entries(functions)) {
      registerSystemFunction(machine, Number(library), Number(number), (call) => handler(machine, call));
    }
  }
}
