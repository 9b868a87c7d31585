import { checkOptions } from "@pcd-sdk/core";
import { type Endpoint, openServer, type Server } from "@pcd-sdk/sbus";
import { machineOf } from "../host/machine-of.ts";
import { REAL_TIME_OPTIONS, type RealTimeOptions, type RealTimeRunner, runInRealTime } from "../real-time.ts";
import type { VirtualPcd } from "../virtual-pcd.ts";
import { createPcdBackend } from "./backend.ts";

/** The options of {@link serve}. `onError` also hears of trouble with the port. */
export interface ServeOptions extends RealTimeOptions {
  /** Refuses every telegram that would change something. */
  readonly readOnly?: boolean;
}

/** A virtual PCD on a socket or port. */
export interface PcdServer extends Server {
  /** Changes the speed, or ends real time so that only the host advances the PCD. */
  readonly runner: RealTimeRunner;
}

/**
 * Answers S-Bus and runs the PCD in real time until closed. Port 0 picks a free one. A station number in the URL
 * becomes the PCD's own. S-Bus has no authentication: whoever reaches the port controls the PCD.
 */
export async function serve(
  plc: VirtualPcd,
  endpoint: Endpoint = "udp://127.0.0.1:5050",
  options: ServeOptions = {},
): Promise<PcdServer> {
  const machine = machineOf(plc);
  checkOptions(options, { ...REAL_TIME_OPTIONS, readOnly: "boolean" });
  const { readOnly, speed, onError } = options;
  const runner = runInRealTime(plc, { speed, onError });
  try {
    const server = await openServer(endpoint, createPcdBackend(plc), { readOnly, onError, station: plc.station });
    machine.state.station = server.station;
    const close = (): Promise<void> => {
      runner.stop();
      return server.close();
    };
    return { url: server.url, station: server.station, runner, close, [Symbol.asyncDispose]: close };
  } catch (error) {
    runner.stop();
    throw error;
  }
}
