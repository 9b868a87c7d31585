import { decodeString, encodeString, isPcdError } from "@pcd-sdk/core";
import { ACK_CODES, type CallOptions, type Client } from "@pcd-sdk/sbus";
import type { DataRun } from "./types.ts";

export type Place = Pick<DataRun, "type" | "block" | "start">;

/** Each byte is one character in it, whatever the PCD's code page. */
const BYTES = "latin1";

export async function readValues(
  client: Client,
  { type, block = 0, start }: Place,
  count: number,
  call: CallOptions,
): Promise<number[]> {
  if (count === 0) return [];
  if (type === "DB") return client.readDataBlock(block, start, count, call);
  if (type === "TEXT")
    return [...encodeString(await client.readText(block, start, count, { ...call, encoding: BYTES }), BYTES)];
  return (await client.readRange({ type, address: start }, count, call)).map(Number);
}

export function writeValues(
  client: Client,
  { type, block = 0, start, values }: DataRun,
  call: CallOptions,
): Promise<void> {
  if (type === "DB") return client.writeDataBlock(block, start, values, call);
  if (type !== "TEXT") return client.writeRange({ type, address: start }, values, call);
  return client.writeText(block, start, decodeString(Uint8Array.from(values), BYTES), { ...call, encoding: BYTES });
}

/** A plain NAK says that there is no such place. One for a password or the reduced protocol says nothing of the kind. */
export function isAbsent(error: unknown): boolean {
  return isPcdError(error, "sbus/refused") && error.details.nak === ACK_CODES.refused;
}

/** The number of elements that the station has at a place, found by trial: no confirmed command tells it. */
export async function measure(
  client: Client,
  place: Omit<Place, "start">,
  most: number,
  call: CallOptions,
): Promise<number> {
  const exists = (start: number): Promise<boolean> =>
    readValues(client, { ...place, start }, 1, call).then(
      () => true,
      (error: unknown) => (isAbsent(error) ? false : Promise.reject(error)),
    );
  if (!(await exists(0))) return 0;
  let [present, absent] = [0, most];
  while (absent - present > 1) {
    const middle = Math.floor((present + absent) / 2);
    if (await exists(middle)) present = middle;
    else absent = middle;
  }
  return absent;
}
