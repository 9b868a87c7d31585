import {
  checkOptions,
  invalidArgument,
  isBitMedium,
  isPcdError,
  MEDIUM_SIZES,
  type OptionKinds,
  requireInteger,
  requireOneOf,
} from "@pcd-sdk/core";
import { COMMANDS, decodeAnswer, effectOf, encodeAnswer, tryDecodeRequest } from "../protocol/codec.ts";
import type { ExtensionHandler } from "../protocol/extension.ts";
import type { CommandRequest, CommandResult, MultiMediaPart, MultiMediaResult } from "../protocol/messages.ts";
import { ACK_CODES, BROADCAST, expectsReply, MAX_WORDS, type Reply, type Telegram } from "../protocol/telegram.ts";
import type { StationBackend } from "./backend.ts";
import { describeStation } from "./description.ts";

/** The options of {@link createStation}. */
export interface StationOptions {
  /** 0 to 254. Default 0. */
  readonly station?: number;
  /** The reduced protocol has media, DBs, clock and status, but no control, texts or debugging. Default `full`. */
  readonly protocol?: "full" | "reduced";
  /** Refuses every command that changes something. */
  readonly readOnly?: boolean;
  /** Refuses larger telegrams, as small devices do. Default 32. */
  readonly maxWords?: number;
  /** Hears of a handler that threw something other than a PcdError, and of trouble with the port. */
  readonly onError?: (error: unknown) => void;
}

export const STATION_OPTION_TYPES: OptionKinds<StationOptions> = {
  station: "number",
  protocol: "string",
  readOnly: "boolean",
  maxWords: "number",
  onError: "function",
};

/** An S-Bus slave with no I/O. */
export interface Station {
  readonly station: number;
  /** Never throws. A telegram for another station, and a broadcast, get no reply. */
  answer(telegram: Telegram): Reply | undefined;
}

const nak = (code: number = ACK_CODES.refused): Reply => ({ kind: "ack", code });

/** A station that answers from `backend`. */
export function createStation(backend: StationBackend, options: StationOptions = {}): Station {
  checkOptions(options, STATION_OPTION_TYPES);
  if (typeof backend?.readMedia !== "function") throw invalidArgument("A backend needs readMedia and writeMedia");
  const station = requireInteger("station", options.station ?? 0, 0, BROADCAST - 1);
  const protocol = requireOneOf("protocol", options.protocol ?? "full", ["full", "reduced"]);
  const maxWords = requireInteger("maxWords", options.maxWords ?? MAX_WORDS, 1, MAX_WORDS);

  function objection(request: CommandRequest): number | undefined {
    const extension = request.command === "extension" ? findExtension(backend, request) : undefined;
    if (extension ? extension.access === "full" : COMMANDS[request.command].fullProtocol) {
      if (protocol === "reduced") return ACK_CODES.reducedProtocol;
      if (backend.isLocked?.()) return ACK_CODES.password;
    }
    if (options.readOnly && (extension?.effect ?? effectOf(request)) !== "read") return ACK_CODES.refused;
    return isWithinLimits(request, maxWords) ? undefined : ACK_CODES.refused;
  }

  function execute(request: CommandRequest): CommandResult | false | undefined {
    if (request.command === "readStationNumber") return station;
    if (request.command === "multiMedia") return request.parts.map(executePart);
    if (request.command === "extension") return findExtension(backend, request)?.answer(request.payload);
    const handler = backend[request.command] as
      | ((request: CommandRequest) => CommandResult | false | undefined)
      | undefined;
    return describeStation(backend, request) ?? handler?.call(backend, request);
  }

  function executePart(part: MultiMediaPart): MultiMediaResult {
    const reply = respond(part);
    return reply.kind === "ack" && reply.code !== ACK_CODES.done ? { nak: reply.code } : decodeAnswer(part, reply);
  }

  function respond(request: CommandRequest): Reply {
    try {
      const code = objection(request);
      if (code !== undefined) return nak(code);
      const result = execute(request);
      return result === undefined || result === false ? nak() : encodeAnswer(request, result);
    } catch (error) {
      if (!isPcdError(error)) options.onError?.(error);
      return nak();
    }
  }

  return {
    station,
    answer(telegram) {
      if (telegram.station !== station && telegram.station !== BROADCAST) return undefined;
      const request = tryDecodeRequest(telegram.body);
      const reply = request ? respond(request) : nak();
      return expectsReply(telegram) ? reply : undefined;
    },
  };
}

function findExtension(
  backend: StationBackend,
  { operation }: CommandRequest<"extension">,
): ExtensionHandler | undefined {
  return backend.extensions?.find((extension) => extension.operation === operation);
}

function isWithinLimits(request: CommandRequest, maxWords: number): boolean {
  if (request.command !== "readMedia" && request.command !== "writeMedia") return true;
  const { type, address } = request;
  const count = request.command === "readMedia" ? request.count : request.values.length;
  if (address + count > MEDIUM_SIZES[type] || (!isBitMedium(type) && count > maxWords)) return false;
  return request.command === "readMedia" || type === "R" || request.values.every((value) => value >= 0);
}
