import { concatBytes, crc32 } from "@pcd-sdk/core/internal";
import { type ExtensionHandler, handleExtension } from "../protocol/extension.ts";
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
import { PROCEDURES } from "./procedures.ts";

type Handler<Of> = Of extends Procedure<infer Input, infer Output> ? (input: Input) => Output : never;

/** The station's side of every procedure. Inputs come from the network, so a handler checks what it uses. @internal */
export type ProcedureHandlers = { readonly [Name in keyof typeof PROCEDURES]: Handler<(typeof PROCEDURES)[Name]> };

const MAX_STAGED_INPUTS = 4;
const MAX_KEPT_OUTPUTS = 16;

/** For a backend's `extensions`. @internal */
export function serveProcedures(handlers: ProcedureHandlers): ExtensionHandler[] {
  const transfers = new Transfers();
  const procedures = Object.entries(PROCEDURES).map(([name, procedure]) => {
    const handler = handlers[name as keyof ProcedureHandlers] as (input: object) => object;
    return handleExtension(toExtension(procedure), (call) =>
      transfers.call(call, handler, procedure.effect === "read"),
    );
  });
  return [
    handleExtension(STAGE, (piece) => transfers.stage(piece)),
    handleExtension(FETCH, (piece) => transfers.fetch(piece)),
    ...procedures,
  ];
}

class Transfers {
  readonly #inputs = new Map<bigint, { readonly pieces: Uint8Array[]; length: number }>();
  // Apart, so that no amount of reading makes the station forget that it has carried out a change.
  readonly #readOutputs = new Map<bigint, Uint8Array>();
  readonly #changeOutputs = new Map<bigint, Uint8Array>();

  stage(piece: Piece): Piece {
    const input = this.#inputs.get(piece.id) ?? { pieces: [], length: 0 };
    if (piece.position > input.length) throw brokenTransfer("the station no longer has its beginning");
    if (piece.position === input.length && piece.bytes.length > 0) {
      checkMessageSize(input.length + piece.bytes.length);
      input.pieces.push(piece.bytes);
      input.length += piece.bytes.length;
    }
    keep(this.#inputs, piece.id, input, MAX_STAGED_INPUTS);
    return { ...piece, bytes: NO_BYTES };
  }

  call(call: Piece, handler: (input: object) => object, isRead: boolean): Piece {
    const outputs = isRead ? this.#readOutputs : this.#changeOutputs;
    const output = outputs.get(call.id) ?? encodeMessage(handler(this.#inputOf(call)));
    this.#inputs.delete(call.id);
    keep(outputs, call.id, output, MAX_KEPT_OUTPUTS);
    return { id: call.id, position: output.length, crc: crc32(output), bytes: output.subarray(0, PIECE_BYTES) };
  }

  fetch(piece: Piece): Piece {
    const outputs = this.#readOutputs.has(piece.id) ? this.#readOutputs : this.#changeOutputs;
    const output = outputs.get(piece.id);
    if (!output) throw brokenTransfer("the station no longer has the answer");
    keep(outputs, piece.id, output, MAX_KEPT_OUTPUTS);
    return { ...piece, bytes: output.subarray(piece.position, piece.position + PIECE_BYTES) };
  }

  #inputOf({ id, position, crc, bytes }: Piece): object {
    const message = bytes.length > 0 ? bytes : concatBytes(this.#inputs.get(id)?.pieces ?? []);
    if (message.length !== position || crc32(message) !== crc) throw brokenTransfer("it arrived damaged or in part");
    return decodeMessage(message);
  }
}

/** Drops the entry that has been unused for longest. */
function keep<Value>(entries: Map<bigint, Value>, id: bigint, value: Value, most: number): void {
  entries.delete(id);
  entries.set(id, value);
  const [oldest = id] = entries.keys();
  if (entries.size > most) entries.delete(oldest);
}
