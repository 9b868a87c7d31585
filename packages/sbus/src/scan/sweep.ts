import { decodeMeterType, READ_METER_TYPE } from "../meters/meter-type.ts";
import { decodeAnswer } from "../protocol/codec.ts";
import type { CommandRequest } from "../protocol/messages.ts";
import type { Prober } from "./prober.ts";

/** One pass over the station numbers, at one baud rate. */
export interface Sweep {
  readonly stations: readonly number[];
  readonly timeoutMs: number;
  readonly retries: number;
  asking(station: number): void;
  found(station: number, type: string | undefined): void;
}

/** Reading registers is the one question that PCDs, meters and small devices all answer. */
const readRegisters = (count: number): CommandRequest => ({ command: "readMedia", type: "R", address: 0, count });

/**
 * Asks each number with a short timeout. An answer does not name its station and may be late, so whatever is heard
 * only makes suspects of the numbers that were asked lately. Those are then asked with a client's timeout.
 */
export async function sweep(prober: Prober, { stations, timeoutMs, retries, asking, found }: Sweep): Promise<void> {
  const patientMs = Math.max(prober.timeoutMs, timeoutMs);
  const mostSuspects = 1 + Math.ceil(patientMs / timeoutMs);
  let suspects: number[] = [];
  for (const [index, station] of stations.entries()) {
    asking(station);
    suspects = [...suspects, station].slice(-mostSuspects);
    const { heard } = prober;
    // Nothing follows the last number during which a late answer could be heard.
    const waitMs = index === stations.length - 1 ? patientMs : timeoutMs;
    for (let attempt = 0; attempt <= retries && prober.heard === heard; attempt++) {
      await prober.ask(station, readRegisters(1), waitMs);
    }
    if (prober.heard === heard) continue;
    for (const suspect of suspects.splice(0)) {
      if (await isPresent(prober, suspect, patientMs)) found(suspect, await readType(prober, suspect, patientMs));
    }
  }
}

/** Two answers of other lengths. The second is asked for only after the first, so no slow neighbour owes both. */
async function isPresent(prober: Prober, station: number, timeoutMs: number): Promise<boolean> {
  const answers = async (count: number): Promise<boolean> => {
    const ask = (): Promise<unknown> => prober.ask(station, readRegisters(count), timeoutMs);
    return Boolean((await ask()) ?? (await ask()));
  };
  return (await answers(2)) && (await answers(3));
}

async function readType(prober: Prober, station: number, timeoutMs: number): Promise<string | undefined> {
  const registers = await prober.ask(station, READ_METER_TYPE, timeoutMs);
  const meter = registers?.kind === "data" && decodeMeterType(decodeAnswer(READ_METER_TYPE, registers));
  if (meter) return meter;
  const request = { command: "readFirmware" } as const;
  const firmware = await prober.ask(station, request, timeoutMs);
  return firmware?.kind === "data" ? decodeAnswer(request, firmware).type : undefined;
}
