import { isPcdError, PcdError } from "@pcd-sdk/core";
import { decodeProgramInfo, PROGRAM_INFO_DBX } from "@pcd-sdk/core/internal";
import { concat } from "../protocol/bytes.ts";
import { decodeHistoryEntry, HISTORY_ENTRY_SIZE } from "../protocol/commands/debugging.ts";
import { MAX_BYTES } from "../protocol/commands/definition.ts";
import {
  decodeIdentity,
  IDENTITY_INFO,
  type Identity,
  type ProgramInfo,
  VIRTUAL_FIRMWARE,
} from "../protocol/identity.ts";
import { BLOCK_TYPES, type Firmware, type HistoryLine, type StationStatus } from "../protocol/messages.ts";
import type { CallOptions } from "./options.ts";
import { readInParts } from "./reading.ts";
import type { Session } from "./session.ts";

/** Real ones have about 400 bytes. */
const MAX_PROGRAM_INFO_BYTES = 65_536;

/** What a station tells about itself. What it refuses to tell is absent. */
export interface StationInfo {
  readonly station: number;
  readonly isVirtual: boolean;
  readonly status?: StationStatus;
  readonly firmware?: Firmware;
  readonly identity?: Identity;
  readonly program?: ProgramInfo;
}

function unlessRefused<Value>(work: Promise<Value>): Promise<Value | undefined> {
  return work.catch((error: unknown) => (isPcdError(error, "sbus/refused") ? undefined : Promise.reject(error)));
}

export async function readProgramWords(
  session: Session,
  first: number,
  words: number,
  options: CallOptions,
): Promise<Uint8Array> {
  const parts = await readInParts(session, words, session.settings.maxWords, (offset, count) =>
    session.send({ command: "readExtendedDataBlock", dbx: PROGRAM_INFO_DBX, offset: first + offset, count }, options),
  );
  return concat(...parts);
}

/** Empty where the station has no DBX 6. */
export async function readProgramBlock(session: Session, options: CallOptions): Promise<Uint8Array> {
  const request = { command: "readBlockSize", blockType: BLOCK_TYPES.DBX, block: PROGRAM_INFO_DBX } as const;
  const size = (await unlessRefused(session.send(request, options))) ?? 0;
  if (size > MAX_PROGRAM_INFO_BYTES) throw new PcdError("sbus/bad-answer", `DBX 6 cannot be ${size} bytes long`);
  return readProgramWords(session, 0, Math.ceil(size / 4), options);
}

export async function readProgramInfo(session: Session, options: CallOptions): Promise<ProgramInfo | undefined> {
  const block = await readProgramBlock(session, options);
  return block.length > 0 ? decodeProgramInfo(block) : undefined;
}

export async function readInfo(session: Session, options: CallOptions): Promise<StationInfo> {
  const status = await unlessRefused(session.send({ command: "readStatus", cpu: "own" }, options));
  const firmware = await unlessRefused(session.send({ command: "readFirmware" }, options));
  // Old and small stations ignore what they do not know.
  const unlessIgnored = (error: unknown): undefined => {
    if (!isPcdError(error, "sbus/refused", "sbus/timeout")) throw error;
  };
  const identity = await session
    .send({ command: "readSystemInfo", number: IDENTITY_INFO }, options)
    .then(decodeIdentity, unlessIgnored);
  const program = await readProgramInfo(session, options).catch(unlessIgnored);
  const isVirtual = firmware?.type === VIRTUAL_FIRMWARE.type;
  return { station: session.station, isVirtual, status, firmware, identity, program };
}

export async function readHistory(session: Session, options: CallOptions): Promise<HistoryLine[]> {
  const { address, entries } = await session.send({ command: "findHistory" }, options);
  // Whole entries in each telegram, so that one is never made of two moments.
  const most = MAX_BYTES - (MAX_BYTES % HISTORY_ENTRY_SIZE);
  const parts = await readInParts(session, entries * HISTORY_ENTRY_SIZE, most, (offset, count) =>
    session.send({ command: "readBytes", address: address + offset, count }, options),
  );
  const table = concat(...parts);
  const all = Array.from({ length: entries }, (_, i) => decodeHistoryEntry(table.subarray(i * HISTORY_ENTRY_SIZE)));
  return all.filter((entry) => entry.text !== "");
}
