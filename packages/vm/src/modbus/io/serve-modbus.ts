import { checkOptions, invalidArgument } from "@pcd-sdk/core";
import { machineOf } from "../../host/machine-of.ts";
import { REAL_TIME_OPTIONS, type RealTimeRunner, runInRealTime } from "../../real-time.ts";
import type { ServeOptions } from "../../station/serve.ts";
import type { VirtualPcd } from "../../virtual-pcd.ts";
import { listenForModbus, runStartUp } from "./bindings.ts";

/** The Modbus server of a virtual PCD, on a socket or port. */
export interface ModbusServer extends AsyncDisposable {
  /** With the port that was chosen. */
  readonly url: string;
  /** Changes the speed, or ends real time so that only the host advances the PCD. */
  readonly runner: RealTimeRunner;
  close(): Promise<void>;
}

/**
 * Answers Modbus with the units and mappings that the program defines, and runs the PCD in real time until closed.
 * Port 0 picks a free one. Modbus has no authentication: whoever reaches the port can write what is mapped.
 */
export async function serveModbus(
  plc: VirtualPcd,
  endpoint: string | URL = "tcp://127.0.0.1:5020",
  options: ServeOptions = {},
): Promise<ModbusServer> {
  const machine = machineOf(plc);
  checkOptions(options, { ...REAL_TIME_OPTIONS, readOnly: "boolean" });
  if (typeof endpoint !== "string" && !(endpoint instanceof URL)) {
    throw invalidArgument("The endpoint must be a URL, such as tcp://127.0.0.1:5020");
  }
  const runner = runInRealTime(plc, { speed: options.speed, onError: options.onError });
  try {
    if (runner.speed > 0) runStartUp([machine], plc);
    const listener = await listenForModbus(machine, String(endpoint), options);
    const close = (): Promise<void> => {
      runner.stop();
      return listener.close();
    };
    return { url: listener.url, runner, close, [Symbol.asyncDispose]: close };
  } catch (error) {
    runner.stop();
    throw error;
  }
}
