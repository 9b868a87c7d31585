import { SIMULATION_LIBRARY } from "@pcd-sdk/core/internal";
import type { FBoxCode } from "./definition.ts";

const FUNCTIONS = { readRaw: 0, readScaled: 1, write: 2, readFaults: 3, readOverrides: 4, readIpAddress: 5 } as const;

export function callSimulation(name: keyof typeof FUNCTIONS, ...parameters: readonly string[]): FBoxCode {
  return `CSF ${[SIMULATION_LIBRARY, FUNCTIONS[name], ...parameters].join(", ")}`;
}
