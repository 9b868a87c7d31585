// A procedure is an extension without the size limit. A long input is first staged in pieces, and the rest of a long
// output is fetched afterwards. Each call has a random id, by which the station knows a repeated telegram.

import { PcdError } from "@pcd-sdk/core";
import { decodeUtf8, encodeUtf8, viewOf } from "@pcd-sdk/core/internal";
import { concat, encodeWords } from "../protocol/bytes.ts";
import { type Extension, type ExtensionInfo, MAX_EXTENSION_BYTES, type PayloadCodec } from "../protocol/extension.ts";

/** Input and output are JSON objects, which may have bytes in `attachment`. */
export interface Procedure<Input extends object, Output extends object> extends ExtensionInfo {
  /** Only for the compiler. */
  readonly types?: { readonly input: Input; readonly output: Output };
}

/** The payload of every telegram, both ways. */
export interface Piece {
  readonly id: bigint;
  /** The offset of `bytes` when staging and fetching. In a call and its answer, the length of the whole message. */
  readonly position: number;
  /** In a call and its answer, the CRC-32 of the whole message. */
  readonly crc: number;
  readonly bytes: Uint8Array;
}

const ID_BYTES = 8;
const HEADER_BYTES = 16;
const LENGTH_BYTES = 4;
export const PIECE_BYTES: number = MAX_EXTENSION_BYTES - HEADER_BYTES;
const MAX_MESSAGE_BYTES: number = 64 * 1024 * 1024;
export const NO_BYTES: Uint8Array = new Uint8Array();

const PIECE: PayloadCodec<Piece> = {
  encode({ id, position, crc, bytes }) {
    const header = concat(new Uint8Array(ID_BYTES), encodeWords([position, crc]));
    viewOf(header).setBigUint64(0, id);
    return concat(header, bytes);
  },
  decode(payload) {
    if (payload.length < HEADER_BYTES) throw brokenTransfer("a telegram is too short");
    const view = viewOf(payload);
    const bytes = Uint8Array.from(payload.subarray(HEADER_BYTES));
    return { id: view.getBigUint64(0), position: view.getUint32(8), crc: view.getUint32(12), bytes };
  },
};

export function toExtension({ operation, name, effect, access }: ExtensionInfo): Extension<Piece, Piece> {
  return { operation, name, effect, access, input: PIECE, output: PIECE };
}

export const STAGE: Extension<Piece, Piece> = toExtension({
  operation: 1,
  name: "stage",
  effect: "write",
  access: "full",
});
export const FETCH: Extension<Piece, Piece> = toExtension({
  operation: 2,
  name: "fetch",
  effect: "read",
  access: "reduced",
});

export function encodeMessage({ attachment = NO_BYTES, ...fields }: { readonly attachment?: Uint8Array }): Uint8Array {
  const json = encodeUtf8(JSON.stringify(fields));
  checkMessageSize(LENGTH_BYTES + json.length + attachment.length);
  return concat(encodeWords([json.length]), json, attachment);
}

export function decodeMessage(message: Uint8Array): object {
  try {
    const end = LENGTH_BYTES + viewOf(message).getUint32(0);
    const fields: object = { ...JSON.parse(decodeUtf8(message.subarray(LENGTH_BYTES, end))) };
    return end < message.length ? { ...fields, attachment: message.subarray(end) } : fields;
  } catch {
    throw brokenTransfer("the message cannot be read");
  }
}

export function checkMessageSize(bytes: number): void {
  if (bytes > MAX_MESSAGE_BYTES) throw brokenTransfer(`it has more than ${MAX_MESSAGE_BYTES} bytes`);
}

export function brokenTransfer(reason: string): PcdError {
  return new PcdError("online/broken-transfer", `The transfer failed: ${reason}`);
}
