import { checkOptions, isPcdError, PcdError, type ProgressOptions, throwIfAborted } from "@pcd-sdk/core";
import { concatBytes, crc32, randomBytes, viewOf } from "@pcd-sdk/core/internal";
import type { Client } from "../client/client-interface.ts";
import {
  brokenTransfer,
  checkMessageSize,
  decodeMessage,
  encodeMessage,
  FETCH,
  NO_BYTES,
  PIECE_BYTES,
  type Piece,
  type Procedure,
  STAGE,
  toExtension,
} from "./envelope.ts";

/** Progress comes in the phases `send` and `receive`. */
export type CallProcedureOptions = ProgressOptions;

/** The station acts on one telegram, the call itself, and only if the whole input has arrived undamaged. */
export async function callProcedure<Input extends object, Output extends object>(
  client: Client,
  procedure: Procedure<Input, Output>,
  input: Input,
  options: CallProcedureOptions = {},
): Promise<Output> {
  checkOptions(options, ["onProgress", "signal"]);
  const id = viewOf(randomBytes(8)).getBigUint64(0);
  const message = encodeMessage(input);
  const isLong = message.length > PIECE_BYTES;
  if (isLong) await stage(client, id, message, options);
  throwIfAborted(options.signal);
  const call = { id, position: message.length, crc: crc32(message), bytes: isLong ? NO_BYTES : message };
  const first = await client.call(toExtension(procedure), call, { signal: options.signal });
  return decodeMessage(await fetchRest(client, { ...first, id }, options)) as Output;
}

async function stage(
  client: Client,
  id: bigint,
  message: Uint8Array,
  { signal, onProgress }: ProgressOptions,
): Promise<void> {
  try {
    for (let position = 0; position < message.length; position += PIECE_BYTES) {
      const bytes = message.subarray(position, position + PIECE_BYTES);
      await client.call(STAGE, { id, position, crc: 0, bytes }, { signal });
      onProgress?.({ phase: "send", done: position + bytes.length, total: message.length });
    }
  } catch (cause) {
    throwIfAborted(signal);
    // Whether or not a piece arrived, it has no effect without the call.
    if (!isPcdError(cause, "sbus/outcome-unknown")) throw cause;
    const reason = `Station ${client.station} stopped answering during the transfer. Nothing in it was changed`;
    throw new PcdError("online/broken-transfer", reason, { cause });
  }
}

async function fetchRest(client: Client, first: Piece, { signal, onProgress }: ProgressOptions): Promise<Uint8Array> {
  const { id, position: total, crc } = first;
  checkMessageSize(total);
  const pieces = [first.bytes];
  for (let done = first.bytes.length; done < total; ) {
    const { bytes } = await client.call(FETCH, { id, position: done, crc: 0, bytes: NO_BYTES }, { signal });
    if (bytes.length === 0) throw brokenTransfer("the answer ends early");
    pieces.push(bytes);
    done += bytes.length;
    onProgress?.({ phase: "receive", done, total });
  }
  const message = concatBytes(pieces);
  if (crc32(message) !== crc) throw brokenTransfer("the checksum of the answer is wrong");
  return message;
}
