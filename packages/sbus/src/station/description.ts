import { PROGRAM_INFO_DBX } from "@pcd-sdk/core/internal";
import { concat } from "../protocol/bytes.ts";
import { encodeHistoryEntry, HISTORY_ENTRY_SIZE } from "../protocol/commands/debugging.ts";
import { encodeIdentity, encodeProgramInfo, IDENTITY_INFO } from "../protocol/identity.ts";
import { BLOCK_TYPES, type CommandRequest, type CommandResult } from "../protocol/messages.ts";
import type { StationBackend } from "./backend.ts";

/** Where a PCD2.M480 keeps its history. */
const HISTORY_ADDRESS = 0xf00000;
const FEATURES_INFO = 0;

/** Answers from a backend's identity, program information and history. Undefined leaves the request to its handlers. */
export function describeStation(backend: StationBackend, request: CommandRequest): CommandResult | undefined {
  switch (request.command) {
    case "readSystemInfo":
      if (!backend.identity) return undefined;
      if (request.number === FEATURES_INFO) return Uint8Array.of(0);
      return request.number === IDENTITY_INFO ? encodeIdentity(backend.identity()) : undefined;
    case "readBlockSize":
      if (request.blockType !== BLOCK_TYPES.DBX || request.block !== PROGRAM_INFO_DBX) return undefined;
      return programBlock(backend)?.length;
    case "readExtendedDataBlock":
      if (request.dbx !== PROGRAM_INFO_DBX) return undefined;
      return slice(programBlock(backend), 4 * request.offset, 4 * request.count);
    case "findHistory":
      return backend.history && { address: HISTORY_ADDRESS, entries: backend.history().length };
    case "readBytes":
      return readHistory(backend, request.address - HISTORY_ADDRESS, request.count);
    default:
      return undefined;
  }
}

function programBlock(backend: StationBackend): Uint8Array | undefined {
  const info = backend.programInfo?.();
  return info && encodeProgramInfo(info);
}

function readHistory(backend: StationBackend, offset: number, count: number): Uint8Array | undefined {
  if (offset < 0 || !backend.history) return undefined;
  const entries = backend
    .history()
    .slice(Math.floor(offset / HISTORY_ENTRY_SIZE), Math.ceil((offset + count) / HISTORY_ENTRY_SIZE));
  return slice(concat(...entries.map(encodeHistoryEntry)), offset % HISTORY_ENTRY_SIZE, count);
}

function slice(bytes: Uint8Array | undefined, start: number, count: number): Uint8Array | undefined {
  return bytes && start + count <= bytes.length ? bytes.subarray(start, start + count) : undefined;
}
