import { CODES, type Code, isPcdError, PcdError, requireInteger } from "@pcd-sdk/core";
import { decodeUtf8, encodeUtf8 } from "@pcd-sdk/core/internal";
import { concat } from "./bytes.ts";
import type { Effect } from "./telegram.ts";

/** The most bytes that an extension sends or answers, so that it fits every transport. */
export const MAX_EXTENSION_BYTES = 224;

/** Turns a value into bytes and back. */
export interface PayloadCodec<Value> {
  encode(value: Value): Uint8Array;
  decode(bytes: Uint8Array): Value;
}

/** What a station needs to know to admit an extension. */
export interface ExtensionInfo {
  /** 0 to 255. */
  readonly operation: number;
  readonly name: string;
  readonly effect: Effect;
  /** `reduced` stays available while the station is locked. */
  readonly access: "full" | "reduced";
}

/** A command that only the virtual PCD answers. */
export interface Extension<Input, Output> extends ExtensionInfo {
  readonly input: PayloadCodec<Input>;
  readonly output: PayloadCodec<Output>;
}

/** The station's side of an extension. */
export interface ExtensionHandler extends ExtensionInfo {
  answer(payload: Uint8Array): Uint8Array;
}

const DONE = 0;
const FAILED = 1;

/** For a backend's `extensions`. A PcdError that `handler` throws reaches the caller with its code and message. */
export function handleExtension<Input, Output>(
  extension: Extension<Input, Output>,
  handler: (input: Input) => Output,
): ExtensionHandler {
  const { input, output, ...info } = extension;
  return {
    ...info,
    answer(payload) {
      try {
        return concat([DONE], checkPayload(output.encode(handler(input.decode(payload)))));
      } catch (error) {
        if (!isPcdError(error)) throw error;
        return concat([FAILED], encodeUtf8(`${error.code} ${error.message}`).subarray(0, MAX_EXTENSION_BYTES));
      }
    },
  };
}

export function checkPayload(payload: Uint8Array): Uint8Array {
  requireInteger("The size of an extension's payload", payload.length, 0, MAX_EXTENSION_BYTES);
  return payload;
}

export function decodeExtensionAnswer<Output>(output: PayloadCodec<Output>, answer: Uint8Array): Output {
  if (answer[0] === DONE) return output.decode(answer.subarray(1));
  const [code = "", ...words] = decodeUtf8(answer.subarray(1)).split(" ");
  throw new PcdError(Object.hasOwn(CODES, code) ? (code as Code) : "sbus/refused", words.join(" "));
}
