// How Saia puts S-Bus into FDL is not public. Ours: `sequence:2 station body`, and `sequence:2 attribute payload` back.
import { requireInteger } from "@pcd-sdk/core";
import { ATTRIBUTES, decodePayload, type Framing, replyPayload } from "../framing/framing.ts";
import { concat, readUint16 } from "../protocol/bytes.ts";
import { ACK_CODES, expectsReply, type Reply, type Telegram } from "../protocol/telegram.ts";
import {
  CONTROL,
  decodeFdl,
  encodeFdl,
  FDL_BROADCAST,
  type FdlFrame,
  type FdlMessage,
  isRequest,
  MAX_FDL_DATA,
} from "./frames.ts";

export const DEFAULT_SAP = 20;

/** The two ends of a Profi-S-Bus exchange. @internal */
export interface FdlEnds {
  /** FDL addresses, 0 to 126. */
  readonly master: number;
  readonly slave: number;
  /** Default 20. */
  readonly sap?: number;
}

export function requestMessage(telegram: Telegram, { master, slave, sap = DEFAULT_SAP }: FdlEnds): FdlMessage {
  const { station, body, sequence = 0 } = telegram;
  requireInteger("The size of a Profi-S-Bus telegram", body.length, 1, MAX_FDL_DATA - 3);
  const service = expectsReply(telegram)
    ? { to: slave, control: CONTROL.sendAndRequest }
    : { to: FDL_BROADCAST, control: CONTROL.sendWithoutAck };
  const data = concat([sequence >> 8, sequence & 255, station], body);
  return { kind: "message", ...service, from: master, toSap: sap, fromSap: sap, data };
}

export function replyMessage(reply: Reply, telegram: Telegram, ends: FdlEnds): FdlMessage {
  const { master, slave, sap = DEFAULT_SAP } = ends;
  const { sequence = 0 } = telegram;
  const data = concat([sequence >> 8, sequence & 255, ATTRIBUTES[reply.kind]], replyPayload(reply));
  if (data.length > MAX_FDL_DATA) return replyMessage({ kind: "ack", code: ACK_CODES.refused }, telegram, ends);
  return { kind: "message", to: master, from: slave, control: CONTROL.data, toSap: sap, fromSap: sap, data };
}

export function telegramIn(frame: FdlFrame | undefined, sap: number = DEFAULT_SAP): Telegram | undefined {
  if (frame?.kind !== "message" || !isRequest(frame) || frame.toSap !== sap || frame.data.length < 4) return undefined;
  return decodePayload(ATTRIBUTES.request, frame.data.subarray(2), readUint16(frame.data, 0))?.telegram;
}

export function replyIn(frame: FdlFrame | undefined, { sequence = 0 }: Telegram, ends: FdlEnds): Reply | undefined {
  if (frame?.kind !== "message" || isRequest(frame) || frame.data.length < 4) return undefined;
  const isOurs = frame.to === ends.master && frame.from === ends.slave && frame.toSap === (ends.sap ?? DEFAULT_SAP);
  if (!isOurs || readUint16(frame.data, 0) !== sequence) return undefined;
  return decodePayload(frame.data[2], frame.data.subarray(3))?.reply;
}

/** S-Bus in the FDL frames between two stations. Experimental: only this SDK speaks this payload. @internal */
export function createFdlFraming(ends: FdlEnds): Framing {
  requireInteger("master", ends?.master, 0, FDL_BROADCAST - 1);
  requireInteger("slave", ends.slave, 0, FDL_BROADCAST - 1);
  requireInteger("sap", ends.sap ?? DEFAULT_SAP, 0, 62);
  return {
    encodeRequest: (telegram) => encodeFdl(requestMessage(telegram, ends)),
    decodeRequest: (bytes) => telegramIn(decodeFdl(bytes), ends.sap),
    encodeReply: (reply, telegram) => encodeFdl(replyMessage(reply, telegram, ends)),
    decodeReply: (bytes, telegram) => replyIn(decodeFdl(bytes), telegram, ends),
  };
}
