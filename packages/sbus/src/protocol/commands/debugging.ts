import { decodeLatin1, encodeLatin1, viewOf } from "@pcd-sdk/core/internal";
import { concat, encodeWords, layout } from "../bytes.ts";
import { decodeTime, encodeTime } from "../clock.ts";
import type { HistoryLine, StatusFlags } from "../messages.ts";
import { MAX_WORDS } from "../telegram.ts";
import {
  bytesAnswer,
  type CommandTable,
  type Form,
  fields,
  MAX_BYTES,
  prefixed,
  readForm,
  unsigned,
  WORDS_ANSWER,
  writeBytesForm,
  writeWordsForm,
} from "./definition.ts";

export const HISTORY_ENTRY_SIZE = 26;

export function encodeHistoryEntry({ text, detail, time }: HistoryLine): Uint8Array {
  const label = encodeLatin1(text.slice(0, 16).padEnd(16));
  return concat(label, encodeWords([detail]), time === undefined ? new Uint8Array(6) : encodeTime(time));
}

export function decodeHistoryEntry(bytes: Uint8Array): HistoryLine {
  const time = decodeTime(bytes.subarray(20, HISTORY_ENTRY_SIZE));
  const text = decodeLatin1(bytes.subarray(0, 16)).replace(/[\0 ]+$/, "");
  return { text, detail: viewOf(bytes).getUint32(16), ...(time && { time }) };
}

const STATUS_FLAGS: Form<StatusFlags> = {
  length: () => 1,
  encode: ({ accu, error, negative, zero }) => concat([+accu | (+error << 1) | (+negative << 2) | (+zero << 3)]),
  decode: ([bits = 0]) => ({ accu: !!(bits & 1), error: !!(bits & 2), negative: !!(bits & 4), zero: !!(bits & 8) }),
};

const LINE = layout({ line: 3 });
const BYTE_ADDRESS = layout({ address: 3 });
const BLOCK = fields(layout({ blockType: 1, block: 2 }));
const READ = { effect: "read", fullProtocol: true } as const;
const WRITE = { effect: "write", fullProtocol: true } as const;

type Memory = `${"read" | "write"}${"UserMemory" | "Bytes"}` | `read${"ProgramLines" | "BlockAddress" | "BlockSize"}`;
type State = `read${"StatusFlags" | "HaltReason" | "IndexRegister" | "InstructionPointer" | "CurrentBlock"}`;

export const DEBUGGING_COMMANDS: CommandTable<Memory | State | "findHistory"> = {
  readBlockAddress: { codes: { 155: {} }, effect: "read", parameters: prefixed(0, BLOCK), answer: unsigned(3) },
  readBlockSize: { codes: { 156: {} }, effect: "read", parameters: prefixed(0, BLOCK), answer: unsigned(3) },
  readUserMemory: { codes: { 30: {} }, ...READ, parameters: readForm(LINE, MAX_WORDS), answer: WORDS_ANSWER },
  readProgramLines: { codes: { 31: {} }, ...READ, parameters: readForm(LINE, MAX_WORDS), answer: WORDS_ANSWER },
  writeUserMemory: { codes: { 35: {} }, ...WRITE, experimental: true, parameters: writeWordsForm(LINE) },
  readBytes: { codes: { 71: {} }, ...READ, parameters: readForm(BYTE_ADDRESS, MAX_BYTES), answer: bytesAnswer(1) },
  writeBytes: { codes: { 81: {} }, ...WRITE, parameters: writeBytesForm(BYTE_ADDRESS) },
  readStatusFlags: { codes: { 70: {} }, ...READ, answer: STATUS_FLAGS },
  readHaltReason: {
    codes: { 72: {} },
    ...READ,
    answer: { length: () => HISTORY_ENTRY_SIZE, encode: encodeHistoryEntry, decode: decodeHistoryEntry },
  },
  readIndexRegister: { codes: { 73: {} }, ...READ, answer: unsigned(2) },
  readInstructionPointer: { codes: { 74: {} }, ...READ, answer: unsigned(3) },
  findHistory: { codes: { 75: {} }, ...READ, answer: fields(layout({ address: 3, entries: 2 })) },
  readCurrentBlock: { codes: { 157: {} }, ...READ, answer: BLOCK },
};
