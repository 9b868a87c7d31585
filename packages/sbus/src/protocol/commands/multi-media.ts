import { invalidArgument, requireArray, requireInteger, requireOneOf } from "@pcd-sdk/core";
import { viewOf } from "@pcd-sdk/core/internal";
import { concat, NO_BYTES } from "../bytes.ts";
import type { MultiMediaPart, MultiMediaResult } from "../messages.ts";
import { DATA_COMMANDS } from "./data.ts";
import { type CommandDefinition, type Form, withWriteCount, writeCountLength } from "./definition.ts";
import { createRequestCodec } from "./request-codec.ts";

const MAX_PARTS = 64;
const DATA = 1;
const ACK = 2;

const { readMedia, writeMedia, readDataBlock } = DATA_COMMANDS;
const PARTS = createRequestCodec<MultiMediaPart["command"]>({ readMedia, writeMedia, readDataBlock });

function answerForm(part: MultiMediaPart): Form<readonly number[] | true, MultiMediaPart> | undefined {
  return DATA_COMMANDS[part.command].answer;
}

function encodeParts({ parts }: { parts: readonly MultiMediaPart[] }): Uint8Array {
  requireInteger("The number of parts", requireArray("parts", parts).length, 1, MAX_PARTS);
  const bodies = parts.map((part) => PARTS.encode(part));
  const answerSize = parts.reduce((sum, part) => sum + 2 + (answerForm(part)?.length(NO_BYTES, part) ?? 2), 0);
  requireInteger("The size of the answer", answerSize, 1, 255);
  return withWriteCount(...bodies.flatMap((body) => [[body.length - 1], body]));
}

function decodeParts(bytes: Uint8Array): { parts: MultiMediaPart[] } {
  const parts: MultiMediaPart[] = [];
  for (let offset = 1; offset < bytes.length; ) {
    const end = offset + 2 + (bytes[offset] ?? 0);
    if (end > bytes.length) throw invalidArgument("The last part is cut short");
    parts.push(PARTS.decode(bytes.subarray(offset + 1, end)));
    offset = end;
  }
  // Refuses parts whose answer would not fit, before any of them is executed.
  encodeParts({ parts });
  return { parts };
}

/** The sizes in an answer may be off by one, so a part's extent follows from its request and its attribute. */
function partLength(part: MultiMediaPart, attribute: number | undefined): number {
  const dataLength = answerForm(part)?.length(NO_BYTES, part) ?? 2;
  return 2 + (attribute === ACK ? 2 : dataLength);
}

function encodeResult(part: MultiMediaPart, result: MultiMediaResult): Uint8Array {
  if (result === true) return concat([2, ACK, 0, 0]);
  if ("nak" in result) return concat([2, ACK, result.nak >> 8, result.nak & 255]);
  const data = answerForm(part)?.encode(result, part) ?? NO_BYTES;
  return concat([data.length, DATA], data);
}

function decodeResult(part: MultiMediaPart, bytes: Uint8Array): MultiMediaResult {
  const form = answerForm(part);
  if (requireOneOf("The attribute of a part", bytes[1], form ? [DATA, ACK] : [ACK]) === DATA && form) {
    return form.decode(bytes.subarray(2), part);
  }
  const nak = viewOf(bytes).getUint16(2);
  if (nak === 0 && form) throw invalidArgument("A read was answered with an ACK");
  return nak === 0 || { nak };
}

export const MULTI_MEDIA: CommandDefinition<"multiMedia"> = {
  codes: { 19: {} },
  effect: "write",
  experimental: true,
  parameters: { length: writeCountLength, encode: encodeParts, decode: decodeParts },
  answer: {
    length: (start, { parts }) => parts.reduce((offset, part) => offset + partLength(part, start[offset + 1]), 1),
    encode(results, { parts }) {
      const bytes = concat([0], ...parts.map((part, i) => encodeResult(part, results[i] ?? { nak: 1 })));
      bytes[0] = bytes.length - 1;
      return bytes;
    },
    decode(bytes, { parts }) {
      let offset = 1;
      return parts.map((part) => {
        const start = offset;
        offset += partLength(part, bytes[start + 1]);
        return decodeResult(part, bytes.subarray(start, offset));
      });
    },
  },
};
