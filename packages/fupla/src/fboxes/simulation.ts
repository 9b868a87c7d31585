import type { FBoxCode } from "./definition.ts";

// The virtual PCD answers these calls. A real PCD has no such library, and sets its Error flag.
const SIMULATION_LIBRARY = 999;
const FUNCTIONS = { readRaw: 0, readScaled: 1, write: 2, readFaults: 3, readOverrides: 4, readIpAddress: 5 } as const;

export function callSimulation(name: keyof typeof FUNCTIONS, ...parameters: readonly string[]): FBoxCode {
  return `CSF ${[SIMULATION_LIBRARY, FUNCTIONS[name], ...parameters].join(", ")}`;
}
